using System.Runtime.CompilerServices;
using PolarMlcFast.Kernels;

namespace PolarMlcFast.Decoders;

/// <summary>For input that is LLRs already, up to a factor. In natural order the decoder reads the caller's own memory.</summary>
internal sealed class DirectFrontend(int length, CodewordOrder order, int capacity) : Frontend
{
    private readonly int[]? sendingOrder = BitReversal.SendingOrder(length, order);
    private float[] floats = [];
    private sbyte[] bytes = [];

    [MethodImpl(Kernel)]
    public override LlrFrames Demap(in Received input, int first, int frames, int level, AlignedBuffer<ulong> words) => input.Bytes.IsEmpty
        ? new LlrFrames(InNaturalOrder(input.Floats.Slice(first * length, frames * length), ref floats), frames, length, input.Scale)
        : new LlrFrames(InNaturalOrder(input.Bytes.Slice(first * length, frames * length), ref bytes), frames, length);

    [MethodImpl(Inline)]
    private ReadOnlySpan<T> InNaturalOrder<T>(ReadOnlySpan<T> sent, ref T[] buffer) => sendingOrder is null
        ? sent
        : Reorder(sent, ref buffer);

    private Span<T> Reorder<T>(ReadOnlySpan<T> sent, ref T[] buffer)
    {
        Span<T> natural = buffer.Length == 0 ? buffer = new T[capacity * length] : buffer;
        for (int start = 0; start < sent.Length; start += length)
        {
            BitReversal.ToNaturalOrder(sent.Slice(start, length), sendingOrder, natural[start..]);
        }

        return natural;
    }
}
