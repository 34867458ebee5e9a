using System.Collections.Immutable;

namespace PolarMlcFast;

/// <summary>
/// What all codes share: one or more polar codes of the same length, the levels, that carry one message. Bit channel
/// <c>MotherLength·i + j</c> is channel j of level i. Codes are immutable and thread-safe.
/// </summary>
public abstract class BlockCode
{
    private protected BlockCode(
        int levels, LevelShape shape, ReadOnlySpan<int> informationSet, CodeOptions? options, FrozenValues defaultValues)
    {
        Options = options ?? new CodeOptions();
        Require.Defined(Options.Placement, nameof(options));
        Require.Defined(Options.Order, nameof(options));
        (Levels, Shape, MotherLength) = (levels, shape, shape.MotherLength);

        bool[] isData = MarkDataChannels(informationSet);
        InformationSet = [.. Enumerable.Range(0, isData.Length).Where(channel => isData[channel])];
        MessageBits = InformationSet.Length - (Options.Crc?.Width ?? 0);
        if (MessageBits < 0)
        {
            throw new ArgumentException(
                $"A CRC of {Options.Crc?.Width} bits does not fit a code with {InformationSet.Length} data channels.", nameof(options));
        }

        MessageBytes = Bits.ByteCount(MessageBits);
        DataBitsPerLevel = [.. Enumerable.Range(0, levels).Select(level => isData.AsSpan(level * MotherLength, MotherLength).Count(true))];
        FrozenBits = KeepFrozen((Options.FrozenValues ?? defaultValues).For(isData.Length), isData);
    }

    /// <summary>The options that the code was made with.</summary>
    public CodeOptions Options { get; }

    /// <summary>
    /// The length of each level's transform, a power of two. Positions that are not sent are shortened: they are frozen to 0,
    /// like the channels of the same index. For binary and multilevel codes those are the last ones.
    /// </summary>
    public int MotherLength { get; }

    /// <summary>The bit channels that carry the message and then its CRC, in rising order.</summary>
    public ImmutableArray<int> InformationSet { get; }

    /// <summary>How many channels of the information set each level has. Binary and BICM codes have one level.</summary>
    public ImmutableArray<int> DataBitsPerLevel { get; }

    /// <summary>One packed bit per bit channel: its frozen value, or 0 for a data channel.</summary>
    public ImmutableArray<byte> FrozenBits { get; }

    /// <summary>K, the number of message bits. It never counts the CRC.</summary>
    public int MessageBits { get; }

    /// <summary>The size of one packed message. In a batch each message starts on a byte.</summary>
    public int MessageBytes { get; }

    internal int Levels { get; }

    internal LevelShape Shape { get; }

    internal CodeLayout Layout => field ??= new CodeLayout(this);

    private bool[] MarkDataChannels(ReadOnlySpan<int> informationSet)
    {
        var isData = new bool[Levels * MotherLength];
        foreach (int channel in informationSet)
        {
            Require.InRange(channel, 0, isData.Length - 1, "An index of the information set", nameof(informationSet));
            if (isData[channel])
            {
                throw new ArgumentException($"The information set has a duplicate index, {channel}.", nameof(informationSet));
            }

            if (!Shape.IsSent(channel))
            {
                throw new ArgumentException(
                    $"Channel {channel} is shortened and cannot carry data: a level sends the first {Shape.SentPerBlock} "
                    + $"of every {Shape.BlockLength} positions, up to position {Shape.Extent - 1}.",
                    nameof(informationSet));
            }

            isData[channel] = true;
        }

        return isData;
    }

    private ImmutableArray<byte> KeepFrozen(byte[] values, bool[] isData)
    {
        var kept = new byte[values.Length];
        for (int channel = 0; channel < isData.Length; channel++)
        {
            if (!isData[channel] && Bits.Get(values, channel) == 1 && Shape.IsSent(channel))
            {
                Bits.Set(kept, channel);
            }
        }

        return [.. kept];
    }
}
