using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PolarMlcFast.Kernels;

namespace PolarMlcFast.Encoders;

/// <summary>Encodes messages to the words of the linear code, several short frames at once so that they fill the registers.</summary>
internal sealed class LevelEncoder
{
    private const int ChunkWords = 64;

    private readonly CodeLayout layout;
    private readonly SimdTier tier;
    private readonly AlignedBuffer<byte> payloads;
    private readonly AlignedBuffer<ulong> placed;
    private readonly SystematicProblem systematic;

    public LevelEncoder(CodeLayout layout, SimdTier tier)
    {
        (this.layout, this.tier) = (layout, tier);
        Frames = Math.Max(1, ChunkWords / layout.FrameWords);
        int words = Frames * layout.FrameWords;
        payloads = new((Frames * layout.PayloadBytes) + sizeof(ulong));
        (placed, Words) = (new(words), new(words));
        if (layout.IsSystematic)
        {
            systematic = new(Start: placed, Wanted: placed, DataMask: new(words), Scratch: new(words), Codeword: Words);
            for (int i = 0; i < Frames * layout.Levels; i++)
            {
                layout.DataMask(i % layout.Levels).CopyTo(systematic.DataMask.Span[(i * layout.Words)..]);
            }
        }
    }

    /// <summary>The most frames in one call.</summary>
    public int Frames { get; }

    public AlignedBuffer<ulong> Words { get; }

    /// <summary>Checks the spans of a batch, and returns its number of frames.</summary>
    public int CountFrames(int messagesLength, int outputLength, int outputPerFrame, string outputName)
    {
        if (layout.MessageBytes == 0)
        {
            Require.Input(messagesLength, 0, "messages");
            return Require.Frames(outputLength, outputPerFrame, outputName);
        }

        int frames = Require.Frames(messagesLength, layout.MessageBytes, "messages");
        Require.Output(outputLength, (long)frames * outputPerFrame, outputName);
        return frames;
    }

    /// <summary>Encodes as many frames from <paramref name="first"/> on as fit, and returns their number.</summary>
    [MethodImpl(Kernel)]
    public int Encode(ReadOnlySpan<byte> messages, int first, int end)
    {
        int frames = Math.Min(Frames, end - first);
        LoadPayloads(messages.Slice(first * layout.MessageBytes, frames * layout.MessageBytes), frames);

        layout.Payload.Scatter(payloads, layout.PayloadBytes, frames, placed);
        if (layout.IsSystematic)
        {
            PolarTransform.Solve(tier, systematic, frames * layout.FrameWords, layout.Width);
        }
        else
        {
            PolarTransform.Apply(tier, placed, Words, frames * layout.FrameWords, layout.Width);
        }

        return frames;
    }

    /// <summary>Adds the coset to a frame of <see cref="Words"/>, and returns its packed code bits. Call it once per frame.</summary>
    [MethodImpl(Inline)]
    public ReadOnlySpan<byte> Finish(int frame)
    {
        Span<ulong> words = Words.Span.Slice(frame * layout.FrameWords, layout.FrameWords);
        ReadOnlySpan<ulong> coset = layout.Coset.Span;
        for (int i = 0; layout.HasCoset && i < words.Length; i++)
        {
            words[i] ^= coset[i];
        }

        return MemoryMarshal.AsBytes(words);
    }

    [MethodImpl(Inline)]
    private void LoadPayloads(ReadOnlySpan<byte> messages, int frames)
    {
        if (layout.Crc is not { } crc)
        {
            messages.CopyTo(payloads.Span);
            return;
        }

        (int wholeBytes, int lastBits) = Math.DivRem(layout.MessageBits, 8);
        for (int frame = 0; frame < frames; frame++)
        {
            ReadOnlySpan<byte> message = messages.Slice(frame * layout.MessageBytes, layout.MessageBytes);
            Span<byte> payload = payloads.Span[(frame * layout.PayloadBytes)..];
            message.CopyTo(payload);
            ulong last = payload[wholeBytes] & ((1u << lastBits) - 1);
            BinaryPrimitives.WriteUInt64LittleEndian(
                payload[wholeBytes..], last | ((ulong)crc.Remainder(message, layout.MessageBits) << lastBits));
        }
    }
}
