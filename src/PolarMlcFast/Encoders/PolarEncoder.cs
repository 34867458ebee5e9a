using System.Runtime.CompilerServices;
using PolarMlcFast.Encoders;

namespace PolarMlcFast;

/// <summary>Encodes packed messages to packed codewords. It serves one thread and allocates nothing per frame.</summary>
public sealed class PolarEncoder
{
    private readonly LevelEncoder levels;
    private readonly int[]? sendingOrder;

    internal PolarEncoder(PolarCode code, SimdTier tier)
    {
        Code = code;
        levels = new LevelEncoder(code.Layout, tier);
        sendingOrder = BitReversal.SendingOrder(code.Length, code.Options.Order);
    }

    /// <summary>The code.</summary>
    public PolarCode Code { get; }

    /// <summary>Encodes one frame. Spare bits in the message's last byte are ignored; those of the codeword become 0.</summary>
    /// <param name="message">Exactly <see cref="BlockCode.MessageBytes"/> bytes.</param>
    /// <param name="codeword">Receives <see cref="PolarCode.CodewordBytes"/> bytes.</param>
    public void Encode(ReadOnlySpan<byte> message, Span<byte> codeword)
    {
        Require.Input(message.Length, Code.MessageBytes, nameof(message));
        Require.Output(codeword.Length, Code.CodewordBytes, nameof(codeword));
        Encode(message, codeword, 1);
    }

    /// <summary>Encodes any number of messages that follow one another. If K = 0, the codewords' length gives the number.</summary>
    public void EncodeBatch(ReadOnlySpan<byte> messages, Span<byte> codewords) =>
        Encode(messages, codewords, levels.CountFrames(messages.Length, codewords.Length, Code.CodewordBytes, nameof(codewords)));

    [MethodImpl(Kernel)]
    private void Encode(ReadOnlySpan<byte> messages, Span<byte> codewords, int frames)
    {
        int bytes = Code.CodewordBytes;
        Require.Apart(messages, codewords[..(frames * bytes)], nameof(codewords));
        for (int first = 0, count; first < frames; first += count)
        {
            count = levels.Encode(messages, first, frames);
            for (int frame = 0; frame < count; frame++)
            {
                Span<byte> codeword = codewords.Slice((first + frame) * bytes, bytes);
                if (sendingOrder is null)
                {
                    levels.Finish(frame)[..bytes].CopyTo(codeword);
                }
                else
                {
                    codeword.Clear();
                    Bits.Place(levels.Finish(frame), 0, sendingOrder, codeword, 0, Code.Length);
                }
            }
        }
    }
}
