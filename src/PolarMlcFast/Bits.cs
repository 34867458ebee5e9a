namespace PolarMlcFast;

/// <summary>Converts between packed bits and one byte per bit. Packed bit i is <c>(bytes[i / 8] &gt;&gt; (i % 8)) &amp; 1</c>.</summary>
public static class Bits
{
    /// <summary>The number of bytes that hold the given number of packed bits.</summary>
    public static int ByteCount(int bits)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(bits);
        return (int)(((uint)bits + 7) / 8);
    }

    /// <summary>Packs bytes that are each 0 or 1. The spare bits of the last byte become 0.</summary>
    public static void Pack(ReadOnlySpan<byte> bits, Span<byte> packed)
    {
        Require.Output(packed.Length, ByteCount(bits.Length), nameof(packed));
        Require.Apart(bits, packed[..ByteCount(bits.Length)], nameof(packed));
        int bad = bits.IndexOfAnyExcept((byte)0, (byte)1);
        if (bad >= 0)
        {
            throw new ArgumentException($"bits[{bad}] is {bits[bad]}, but a bit is 0 or 1.", nameof(bits));
        }

        for (int i = 0; i < bits.Length; i++)
        {
            packed[i / 8] = i % 8 == 0 ? bits[i] : (byte)(packed[i / 8] | (bits[i] << (i % 8)));
        }
    }

    /// <summary>Fills all of <paramref name="bits"/> with one byte, 0 or 1, per packed bit.</summary>
    public static void Unpack(ReadOnlySpan<byte> packed, Span<byte> bits)
    {
        Require.Output(packed.Length, ByteCount(bits.Length), nameof(packed));
        Require.Apart(packed[..ByteCount(bits.Length)], bits, nameof(bits));
        for (int i = 0; i < bits.Length; i++)
        {
            bits[i] = (byte)Get(packed, i);
        }
    }

    internal static int Get(ReadOnlySpan<byte> packed, int index) => (packed[index >> 3] >> (index & 7)) & 1;

    internal static void Set(Span<byte> packed, int index) => packed[index >> 3] |= (byte)(1 << (index & 7));

    /// <summary>Copies a run of bits into zeros; bit i of the copy is bit <c>order[i]</c> of the run, if there is an order.</summary>
    internal static void Place(ReadOnlySpan<byte> source, int from, int[]? order, Span<byte> target, int to, int count)
    {
        int i = order is null && ((from | to) & 7) == 0 ? count & ~7 : 0;
        source.Slice(from >> 3, i >> 3).CopyTo(target[(to >> 3)..]);
        for (; i < count; i++)
        {
            target[(to + i) >> 3] |= (byte)(Get(source, from + (order?[i] ?? i)) << ((to + i) & 7));
        }
    }

    /// <summary>The bits of the last byte that a run of the given length uses.</summary>
    internal static byte LastByteMask(int bits) => (byte)(0xFF >> (-bits & 7));
}
