using System.Collections.Immutable;
using System.Numerics;

namespace PolarMlcFast.Design;

/// <summary>A code without its information set: its partition, and which label bit each code position is sent on.</summary>
/// <param name="Constellation">The labelled points.</param>
/// <param name="Scheme">One code for each label bit, or one for all.</param>
/// <param name="Symbols">The symbols sent.</param>
/// <param name="LabelBits">The label bit of each block of <paramref name="Symbols"/> sent code bits.</param>
internal sealed record CodeLayout(Constellation Constellation, Scheme Scheme, int Symbols, ImmutableArray<int> LabelBits)
{
    public CodeLayout(Constellation constellation, Scheme scheme, int symbols)
        : this(constellation, scheme, symbols, [.. Enumerable.Range(0, constellation.BitsPerSymbol)])
    {
    }

    public int Levels => Scheme == Scheme.Multilevel ? LabelBits.Length : 1;

    public int SentLength => Scheme == Scheme.Multilevel ? Symbols : Symbols * LabelBits.Length;

    public int MotherLength => (int)BitOperations.RoundUpToPowerOf2((uint)SentLength);

    public int Channels => Levels * MotherLength;

    /// <summary>Whether the first polar steps combine the bits of one symbol, which they do for 2^n symbols of BICM.</summary>
    public bool SymbolBitsMeet => Scheme == Scheme.Bicm && LabelBits.Length > 1 && BitOperations.IsPow2(Symbols);

    /// <summary>λ⊗π^n for a multilevel code, and π^n for BICM.</summary>
    public Partition Partition
    {
        get
        {
            Partition polarCode = Partition.Polar.Power(int.Log2(MotherLength));
            return Scheme == Scheme.Multilevel ? Partition.FromLabeling(Constellation).Times(polarCode) : polarCode;
        }
    }

    public static CodeLayout Of(BlockCode code) => code switch
    {
        BicmCode bicm => new(bicm.Constellation, Scheme.Bicm, bicm.Symbols, bicm.LabelBitOrder),
        ModulationCode multilevel => new(multilevel.Constellation, Scheme.Multilevel, multilevel.Symbols),
        _ => new(Constellation.Bpsk, Scheme.Multilevel, code.SentLength),
    };

    public bool IsUsable(int channel) => (channel & (MotherLength - 1)) < SentLength;

    /// <summary>Ranks the bit channels, given the channel of each label bit and that of a shortened position.</summary>
    public Ranking Rank<T>(IBitChannelModel<T> model, IReadOnlyList<T> labelBits, T known)
    {
        Run<T>[] shortened = SentLength < MotherLength ? [new(known, MotherLength)] : [];
        Run<T>[] Uses(int[] bits) => [.. bits.Select((bit, block) => new Run<T>(labelBits[bit], (block + 1) * Symbols)), .. shortened];
        return new(this, Partition.Polarize(model, [.. LabelBits.Chunk(LabelBits.Length / Levels).Select(Uses)]));
    }

    /// <summary>Ranks the bit channels where the symbol's bits meet, given the channels that the steps within a symbol make.</summary>
    public Ranking RankAfterSymbolSteps<T>(IBitChannelModel<T> model, IEnumerable<T> channels, T known)
    {
        IEnumerable<T> blocks = channels.Concat(Enumerable.Repeat(known, (MotherLength - SentLength) / Symbols));
        return new(this, Partition.Polarize(model, [.. blocks.Select(channel => new[] { new Run<T>(channel, Symbols) })]));
    }

    public ModulationCode CreateCode(int[] informationSet, CodeOptions options) => Scheme == Scheme.Multilevel
        ? new MultilevelCode(Constellation, Symbols, informationSet, options)
        : new BicmCode(Constellation, Symbols, informationSet, options, LabelBits.AsSpan());
}
