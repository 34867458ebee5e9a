using System.Numerics;
using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>
/// Moves a payload, the message and then its CRC, between its packed form and the data positions of a frame's words.
/// Payloads must have eight bytes of slack after them.
/// </summary>
internal sealed unsafe class PayloadMap
{
    private readonly Field[] fields;
    private readonly int frameWords;

    public PayloadMap(ReadOnlySpan<ulong> dataMask)
    {
        List<Field> used = [];
        for (int word = 0, bit = 0; word < dataMask.Length; bit += BitOperations.PopCount(dataMask[word++]))
        {
            if (dataMask[word] != 0)
            {
                used.Add(new Field(dataMask[word], word, bit / 64, bit % 64, (bit % 64) + BitOperations.PopCount(dataMask[word]) >= 64));
            }
        }

        (fields, frameWords) = ([.. used], dataMask.Length);
    }

    /// <summary>Fills the data positions. Words that have none are left as they are.</summary>
    [MethodImpl(Kernel)]
    public void Scatter(ReadOnlySpan<byte> payloads, int payloadStride, int frames, Span<ulong> words)
    {
        fixed (byte* firstPayload = payloads)
        fixed (ulong* firstFrame = words)
        {
            ulong* frame = firstFrame;
            for (byte* payload = firstPayload; frames > 0; frames--, payload += payloadStride, frame += frameWords)
            {
                foreach (ref readonly Field field in fields.AsSpan())
                {
                    ulong* packed = (ulong*)payload + field.PayloadWord;
                    frame[field.Word] = BitFields.Deposit((packed[0] >> field.Shift) | (packed[1] << 1 << ~field.Shift), field.Mask);
                }
            }
        }
    }

    /// <summary>Collects the data positions. Each payload is padded with zeros, and the next may start in its padding.</summary>
    [MethodImpl(Kernel)]
    public void Gather(ReadOnlySpan<ulong> words, int frames, Span<byte> payloads, int payloadStride)
    {
        fixed (byte* firstPayload = payloads)
        fixed (ulong* firstFrame = words)
        {
            ulong* frame = firstFrame;
            for (byte* payload = firstPayload; frames > 0; frames--, payload += payloadStride, frame += frameWords)
            {
                var packed = (ulong*)payload;
                ulong pending = 0;
                foreach (ref readonly Field field in fields.AsSpan())
                {
                    ulong bits = BitFields.Extract(frame[field.Word], field.Mask);
                    pending |= bits << field.Shift;
                    if (field.FillsWord)
                    {
                        *packed++ = pending;
                        pending = bits >> 1 >> ~field.Shift;
                    }
                }

                *packed = pending;
            }
        }
    }

    private readonly record struct Field(ulong Mask, int Word, int PayloadWord, int Shift, bool FillsWord);
}
