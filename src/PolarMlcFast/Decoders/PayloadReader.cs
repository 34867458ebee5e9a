using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PolarMlcFast.Kernels;

namespace PolarMlcFast.Decoders;

/// <summary>Takes the messages out of decoded codewords, and checks their CRCs.</summary>
internal sealed class PayloadReader(CodeLayout layout, SimdTier tier, int capacity)
{
    private readonly int stride = layout.PayloadWords * sizeof(ulong);

    /// <summary>Each frame's message and CRC, padded with zeros to whole words.</summary>
    public AlignedBuffer<ulong> Payloads { get; } = new(capacity * layout.PayloadWords);

    private ReadOnlySpan<byte> Bytes => MemoryMarshal.AsBytes(Payloads.Span);

    /// <summary>Reads frames of the linear code, and may overwrite them.</summary>
    [MethodImpl(Inline)]
    public void Read(AlignedBuffer<ulong> words, int frames)
    {
        if (!layout.IsSystematic)
        {
            PolarTransform.Apply(tier, words, words, frames * layout.FrameWords, layout.Width);
        }

        layout.Payload.Gather(words, frames, Payloads, layout.PayloadWords);
    }

    public bool Passes(int frame) => layout.Crc is not { } crc || crc.Remainder(Bytes[(frame * stride)..], layout.PayloadBits) == 0;

    [MethodImpl(Inline)]
    public void CopyMessages(int frames, Span<byte> messages)
    {
        int bytes = layout.MessageBytes;
        if (layout.MessageBits == 8 * stride)
        {
            Bytes[..(frames * bytes)].CopyTo(messages);
            return;
        }

        for (int frame = 0; bytes > 0 && frame < frames; frame++)
        {
            Span<byte> message = messages.Slice(frame * bytes, bytes);
            Bytes.Slice(frame * stride, bytes).CopyTo(message);
            message[^1] = (byte)(Bytes[(frame * stride) + bytes - 1] & Bits.LastByteMask(layout.MessageBits));
        }
    }
}
