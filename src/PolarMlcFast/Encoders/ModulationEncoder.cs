using System.Runtime.CompilerServices;
using PolarMlcFast.Encoders;
using PolarMlcFast.Kernels;

namespace PolarMlcFast;

/// <summary>Encodes packed messages and maps them to symbols. It serves one thread and allocates nothing per frame.</summary>
public sealed class ModulationEncoder
{
    private readonly SimdTier tier;
    private readonly LevelEncoder levels;
    private readonly SymbolLabels labels;
    private readonly int[] firstCodeBits;
    private readonly int[]? sendingOrder;
    private readonly int[] sentLabels;

    internal ModulationEncoder(ModulationCode code, SimdTier tier)
    {
        (Code, this.tier) = (code, tier);
        levels = new LevelEncoder(code.Layout, tier);
        labels = new SymbolLabels(tier, code.Layout, code.Symbols, levels.Frames);
        firstCodeBits = [.. Enumerable.Range(0, code.Constellation.BitsPerSymbol).Select(code.FirstCodeBit)];
        sendingOrder = BitReversal.SendingOrder(code.Symbols, code.Options.Order);
        sentLabels = new int[sendingOrder?.Length ?? 0];
    }

    /// <summary>The code.</summary>
    public ModulationCode Code { get; }

    /// <summary>Encodes one frame. Spare bits in the message's last byte are ignored.</summary>
    /// <param name="message">Exactly <see cref="BlockCode.MessageBytes"/> bytes.</param>
    /// <param name="samples">Receives <see cref="ModulationCode.SamplesPerFrame"/> floats.</param>
    public void Encode(ReadOnlySpan<byte> message, Span<float> samples)
    {
        Require.Input(message.Length, Code.MessageBytes, nameof(message));
        Require.Output(samples.Length, Code.SamplesPerFrame, nameof(samples));
        Encode(message, samples, 1);
    }

    /// <summary>Encodes any number of messages that follow one another. If K = 0, the samples' length gives the number.</summary>
    public void EncodeBatch(ReadOnlySpan<byte> messages, Span<float> samples) =>
        Encode(messages, samples, levels.CountFrames(messages.Length, samples.Length, Code.SamplesPerFrame, nameof(samples)));

    /// <summary>Encodes any number of messages without mapping them, for a caller with its own modulator.</summary>
    /// <param name="messages">The messages, one after another.</param>
    /// <param name="codewords">
    /// Receives <see cref="ModulationCode.CodewordBytes"/> per frame: packed bit <c>Symbols·i + t</c> is label bit i of symbol t.
    /// </param>
    public void EncodeBits(ReadOnlySpan<byte> messages, Span<byte> codewords)
    {
        int frames = levels.CountFrames(messages.Length, codewords.Length, Code.CodewordBytes, nameof(codewords));
        Require.Apart(messages, codewords[..(frames * Code.CodewordBytes)], nameof(codewords));
        for (int first = 0, count; first < frames; first += count)
        {
            count = levels.Encode(messages, first, frames);
            for (int frame = 0; frame < count; frame++)
            {
                ReadOnlySpan<byte> codeBits = levels.Finish(frame);
                Span<byte> codeword = codewords.Slice((first + frame) * Code.CodewordBytes, Code.CodewordBytes);
                codeword.Clear();
                for (int bit = 0; bit < firstCodeBits.Length; bit++)
                {
                    Bits.Place(codeBits, firstCodeBits[bit], sendingOrder, codeword, bit * Code.Symbols, Code.Symbols);
                }
            }
        }
    }

    [MethodImpl(Kernel)]
    private void Encode(ReadOnlySpan<byte> messages, Span<float> samples, int frames)
    {
        Require.Apart(messages, samples[..(frames * Code.SamplesPerFrame)], nameof(samples));
        for (int first = 0, count; first < frames; first += count)
        {
            count = levels.Encode(messages, first, frames);
            Map(count, samples[(first * Code.SamplesPerFrame)..]);
        }
    }

    [MethodImpl(Inline)]
    private void Map(int frames, Span<float> samples)
    {
        PointTables points = Code.Constellation.Tables;
        bool needsLabels = !points.IsBpsk || sendingOrder is not null || Code.Symbols != Observations.Padded(Code.Symbols);
        for (int bit = 0; needsLabels && bit < firstCodeBits.Length; bit++)
        {
            labels.SetBit(bit, levels.Words, 0, firstCodeBits[bit], frames);
        }

        for (int frame = 0; frame < frames; frame++, samples = samples[Code.SamplesPerFrame..])
        {
            if (needsLabels)
            {
                Mapping.Map(tier, points, InSendingOrder(labels.Of(frame)), samples);
            }
            else
            {
                BpskMapping.Map(tier, Code.Layout, levels.Words, frame, samples);
            }
        }
    }

    private ReadOnlySpan<int> InSendingOrder(ReadOnlySpan<int> natural)
    {
        if (sendingOrder is null)
        {
            return natural;
        }

        for (int t = 0; t < sendingOrder.Length; t++)
        {
            sentLabels[t] = natural[sendingOrder[t]];
        }

        return sentLabels;
    }
}
