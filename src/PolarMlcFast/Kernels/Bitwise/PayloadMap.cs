using System.Numerics;
using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>
/// Moves a payload, the message and then its CRC, between its packed form and the data positions of a frame's words.
/// Payloads must have eight bytes of slack after them.
/// </summary>
internal sealed unsafe class PayloadMap
{
    // One for each word with data positions, in order.
    private readonly AlignedBuffer<Field> fields;
    private readonly int frameWords;

    public PayloadMap(ReadOnlySpan<ulong> dataMask)
    {
        (fields, frameWords) = (new(dataMask.Length - dataMask.Count(0UL)), dataMask.Length);
        for (int word = 0, bit = 0, used = 0; word < dataMask.Length; word++)
        {
            int count = BitOperations.PopCount(dataMask[word]);
            if (count > 0)
            {
                fields.Span[used++] = new Field(dataMask[word], word, bit / 64, (byte)(bit % 64), (bit % 64) + count >= 64);
                bit += count;
            }
        }
    }

    /// <summary>Fills the data positions. Words that have none are left as they are.</summary>
    [MethodImpl(Kernel)]
    public void Scatter(AlignedBuffer<byte> payloads, int payloadStride, int frames, AlignedBuffer<ulong> words)
    {
        Field* first = fields.Pointer;
        Field* end = first + fields.Span.Length;
        ulong* frame = words.Pointer;
        for (byte* payload = payloads.Pointer; frames > 0; frames--, payload += payloadStride, frame += frameWords)
        {
            for (Field* field = first; field < end; field++)
            {
                ulong* packed = (ulong*)payload + field->PayloadWord;
                int shift = field->Shift;
                frame[field->Word] = BitFields.Deposit((packed[0] >> shift) | (packed[1] << 1 << ~shift), field->Mask);
            }
        }
    }

    /// <summary>Collects the data positions. Each payload is padded with zeros.</summary>
    [MethodImpl(Kernel)]
    public void Gather(AlignedBuffer<ulong> words, int frames, AlignedBuffer<ulong> payloads, int payloadWords)
    {
        Field* first = fields.Pointer;
        Field* end = first + fields.Span.Length;
        ulong* frame = words.Pointer;
        for (ulong* payload = payloads.Pointer; frames > 0; frames--, payload += payloadWords, frame += frameWords)
        {
            ulong* packed = payload;
            ulong pending = 0;
            for (Field* field = first; field < end; field++)
            {
                ulong bits = BitFields.Extract(frame[field->Word], field->Mask);
                int shift = field->Shift;
                pending |= bits << shift;
                if (field->FillsWord)
                {
                    *packed++ = pending;
                    pending = bits >> 1 >> ~shift;
                }
            }

            *packed = pending;
        }
    }

    private readonly record struct Field(ulong Mask, int Word, int PayloadWord, byte Shift, bool FillsWord);
}
