namespace PolarMlcFast;

/// <summary>
/// A code with its constellation: messages in, symbols out. Either a <see cref="MultilevelCode"/> or a <see cref="BicmCode"/>.
/// </summary>
public abstract class ModulationCode : BlockCode
{
    private protected ModulationCode(
        Constellation constellation, int symbols, int levels, ReadOnlySpan<int> informationSet, CodeOptions? options)
        : base(
            levels,
            LevelShape.Checked(LabelBits(constellation) / levels, symbols, "The number of symbols", nameof(symbols)),
            informationSet,
            options,
            constellation.BitsPerSymbol > 1 ? FrozenValues.Random(0) : FrozenValues.Zero)
    {
        (Constellation, Symbols, SamplesPerFrame) = (constellation, symbols, symbols * constellation.Dimensions);
    }

    /// <summary>The labelled points.</summary>
    public Constellation Constellation { get; }

    /// <summary>The number of symbols sent per frame.</summary>
    public int Symbols { get; }

    /// <summary>Floats per frame: one per real symbol, two per complex symbol.</summary>
    public int SamplesPerFrame { get; }

    /// <summary>Message bits per sent symbol.</summary>
    public double Rate => (double)MessageBits / Symbols;

    /// <summary>The size of one frame's packed label bits, as <see cref="ModulationEncoder.EncodeBits"/> writes them.</summary>
    public int CodewordBytes => Bits.ByteCount(Symbols * Constellation.BitsPerSymbol);

    /// <summary>Makes an encoder for one thread.</summary>
    public ModulationEncoder CreateEncoder() => new(this, Simd.Tier);

    /// <summary>Makes a decoder for one thread.</summary>
    public ModulationDecoder CreateDecoder(DecoderOptions? options = null) => new(this, options ?? new DecoderOptions());

    /// <summary>The same code without its two points, to be decoded from LLRs.</summary>
    /// <exception cref="InvalidOperationException">The constellation has more than two points.</exception>
    public PolarCode ToBinary() => Constellation.BitsPerSymbol == 1
        ? new PolarCode(Symbols, InformationSet.AsSpan(), Options)
        : throw new InvalidOperationException($"Only a code on two points is binary, and this one has {Constellation.Points.Length}.");

    /// <summary>Where a label bit's run of <see cref="Symbols"/> code bits starts in a frame's words.</summary>
    internal abstract int FirstCodeBit(int labelBit);

    private protected static int LabelBits(Constellation constellation)
    {
        ArgumentNullException.ThrowIfNull(constellation);
        return constellation.BitsPerSymbol;
    }
}
