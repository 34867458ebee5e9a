using System.Runtime.CompilerServices;
using PolarMlcFast.Kernels;

namespace PolarMlcFast.Decoders;

/// <summary>Takes the messages out of decoded codewords, and checks their CRCs.</summary>
internal sealed class PayloadReader(CodeLayout layout, SimdTier tier, int capacity)
{
    private readonly int payloadBytes = layout.PayloadBytes;
    private readonly AlignedBuffer<byte> payloads = new(capacity * layout.PayloadBytes);

    /// <summary>Reads frames of the linear code, and may overwrite them.</summary>
    [MethodImpl(Inline)]
    public void Read(AlignedBuffer<ulong> words, int frames)
    {
        if (!layout.IsSystematic)
        {
            PolarTransform.Apply(tier, words, words, frames * layout.FrameWords, layout.Width);
        }

        layout.Payload.Gather(words, frames, payloads, payloadBytes);
    }

    /// <summary>For a code without a CRC, whose payloads are its messages.</summary>
    public ReadOnlySpan<byte> Messages(int frames) => payloads.Span[..(frames * payloadBytes)];

    public bool Passes(int frame) => layout.Crc is not { } crc || crc.Remainder(payloads.Span[(frame * payloadBytes)..], layout.PayloadBits) == 0;

    public void CopyMessage(int frame, Span<byte> message)
    {
        payloads.Span.Slice(frame * payloadBytes, message.Length).CopyTo(message);
        if (!message.IsEmpty)
        {
            message[^1] &= Bits.LastByteMask(layout.MessageBits);
        }
    }
}
