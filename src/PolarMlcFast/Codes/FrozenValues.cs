namespace PolarMlcFast;

/// <summary>The known values that the frozen channels carry. Shortened channels always carry 0.</summary>
public sealed class FrozenValues
{
    private readonly Func<int, byte[]> packedBits;

    private FrozenValues(Func<int, byte[]> packedBits) => this.packedBits = packedBits;

    /// <summary>All zeros. With more than two points this skews the symbols, and can ruin the error rate.</summary>
    public static FrozenValues Zero { get; } = new(bytes => new byte[bytes]);

    /// <summary>Pseudo-random values that depend on the seed and the channel index alone.</summary>
    public static FrozenValues Random(ulong seed) =>
        new(bytes => [.. Enumerable.Range(0, bytes).Select(i => (byte)(SplitMix.At(seed, (ulong)i / 8) >> (8 * (i % 8))))]);

    /// <summary>One packed bit for each of the code's bit channels. Those of data and shortened channels are ignored.</summary>
    public static FrozenValues FromBits(ReadOnlySpan<byte> packedBits)
    {
        byte[] copy = packedBits.ToArray();
        return new(bytes =>
        {
            Require.Input(copy.Length, bytes, "the frozen values");
            return [.. copy];
        });
    }

    /// <summary>A new array with one packed bit per channel.</summary>
    internal byte[] For(int channels) => packedBits(Bits.ByteCount(channels));
}
