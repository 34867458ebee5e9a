namespace PolarMlcFast;

/// <summary>The known values that the frozen channels carry. Shortened channels always carry 0.</summary>
public sealed class FrozenValues : IEquatable<FrozenValues>
{
    // With neither, the values are zeros.
    private readonly ulong? seed;
    private readonly byte[]? given;

    private FrozenValues(ulong? seed, byte[]? given) => (this.seed, this.given) = (seed, given);

    /// <summary>All zeros. With more than two points this skews the symbols, and can ruin the error rate.</summary>
    public static FrozenValues Zero { get; } = new(null, null);

    /// <summary>Pseudo-random values that depend on the seed and the channel index alone.</summary>
    public static FrozenValues Random(ulong seed) => new(seed, null);

    /// <summary>One packed bit for each of the code's bit channels. Those of data and shortened channels are ignored.</summary>
    public static FrozenValues FromBits(ReadOnlySpan<byte> packedBits) => new(null, packedBits.ToArray());

    /// <inheritdoc/>
    public bool Equals(FrozenValues? other) =>
        other is not null && seed == other.seed && (given is null) == (other.given is null) && given.AsSpan().SequenceEqual(other.given);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as FrozenValues);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(seed, given?.Length);

    /// <summary>A new array with one packed bit per channel.</summary>
    internal byte[] For(int channels)
    {
        int bytes = Bits.ByteCount(channels);
        if (given is not null)
        {
            return given.Length == bytes
                ? [.. given]
                : throw new ArgumentException($"The length of the frozen values is {given.Length}, but must be exactly {bytes}.");
        }

        return seed is { } key
            ? [.. Enumerable.Range(0, bytes).Select(i => (byte)(SplitMix.At(key, (ulong)i / 8) >> (8 * (i % 8))))]
            : new byte[bytes];
    }
}
