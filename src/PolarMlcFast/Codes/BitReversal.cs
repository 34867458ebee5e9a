using System.Numerics;

namespace PolarMlcFast;

internal static class BitReversal
{
    public static uint Reverse(uint value, int width)
    {
        uint reversed = 0;
        for (int i = 0; i < width; i++, value >>= 1)
        {
            reversed = (reversed << 1) | (value & 1);
        }

        return reversed;
    }

    /// <summary>The natural position of each sent position, or null where they agree. Shortened positions are skipped.</summary>
    public static int[]? SendingOrder(int length, CodewordOrder order)
    {
        if (order == CodewordOrder.Natural)
        {
            return null;
        }

        int mother = (int)BitOperations.RoundUpToPowerOf2((uint)length);
        int width = BitOperations.Log2((uint)mother);
        return [.. Enumerable.Range(0, mother).Select(i => (int)Reverse((uint)i, width)).Where(position => position < length)];
    }

    /// <summary>Copies one frame, of one or two values per position, from its sending order.</summary>
    public static void ToNaturalOrder<T>(ReadOnlySpan<T> sent, int[]? sendingOrder, Span<T> natural)
    {
        if (sendingOrder is null)
        {
            sent.CopyTo(natural);
            return;
        }

        int pair = sent.Length > sendingOrder.Length ? 1 : 0;
        for (int i = 0; i < sent.Length; i++)
        {
            natural[(sendingOrder[i >> pair] << pair) | (i & pair)] = sent[i];
        }
    }
}
