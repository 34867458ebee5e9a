using System.Runtime.InteropServices;
using PolarMlcFast.Kernels;

namespace PolarMlcFast;

/// <summary>
/// A code as the kernels see it. A frame is the packed words of level 0, then those of level 1, and so on. A codeword is one
/// of the linear code, whose frozen values are 0, plus a fixed coset word; the kernels encode and decode the linear code.
/// </summary>
internal sealed class CodeLayout
{
    private readonly AlignedBuffer<ulong> dataMask;
    private readonly int[] dataBits;

    public CodeLayout(BlockCode code)
    {
        (Levels, Length, MessageBits, Crc) = (code.Levels, code.Shape.Extent, code.MessageBits, code.Options.Crc);
        PayloadBits = MessageBits + (Crc?.Width ?? 0);
        IsSystematic = code.Options.Placement == MessagePlacement.Systematic;

        // A code shorter than a word is treated as shortened from one.
        Width = Math.Max(code.MotherLength, 64);
        Words = Width / 64;
        FrameWords = Levels * Words;
        dataMask = new(FrameWords);
        foreach (int channel in code.InformationSet)
        {
            Bits.Set(MemoryMarshal.AsBytes(dataMask.Span), PositionOf(channel, code));
        }

        dataBits = [.. code.DataBitsPerLevel];
        FirstDataLevel = Array.FindIndex(dataBits, bits => bits > 0);
        Payload = new PayloadMap(dataMask.Span);
        ByteScales = [.. dataBits.Select(bits => ByteScale((double)bits / code.Shape.Sent))];
        Coset = CosetOf(code);
        HasCoset = Coset.Span.ContainsAnyExcept(0UL);
    }

    public int Levels { get; }

    /// <summary>The LLRs that a level takes. Those after them are shortened.</summary>
    public int Length { get; }

    /// <summary>The bits of a level's transform.</summary>
    public int Width { get; }

    public int Words { get; }

    public int FrameWords { get; }

    public int MessageBits { get; }

    public int MessageBytes => (MessageBits + 7) >> 3;

    /// <summary>The message and its CRC.</summary>
    public int PayloadBits { get; }

    public int PayloadBytes => (PayloadBits + 7) >> 3;

    public int PayloadWords => (PayloadBits + 63) >> 6;

    /// <summary>The lowest level that is not wholly frozen, or -1.</summary>
    public int FirstDataLevel { get; }

    public Crc? Crc { get; }

    public bool IsSystematic { get; }

    public PayloadMap Payload { get; }

    public AlignedBuffer<ulong> Coset { get; }

    public bool HasCoset { get; }

    /// <summary>Steps of an 8-bit LLR per nat, for each level.</summary>
    public float[] ByteScales { get; }

    public ReadOnlySpan<ulong> DataMask(int level) => dataMask.Span.Slice(level * Words, Words);

    public bool IsFrozen(int level) => dataBits[level] == 0;

    // Six steps per nat leave room for 21 nats, past which no decision is in doubt; more range costs resolution, and less
    // makes sums saturate. A level of low rate has weak LLRs where the code is used, and gains from finer steps.
    private static float ByteScale(double rate) => rate < 0.015 ? 11 : rate < 0.1 ? 8 : 6;

    private int PositionOf(int channel, BlockCode code) => (channel / code.MotherLength * Width) + (channel % code.MotherLength);

    private AlignedBuffer<ulong> CosetOf(BlockCode code)
    {
        (AlignedBuffer<ulong> values, AlignedBuffer<ulong> coset) = (new(FrameWords), new(FrameWords));
        ReadOnlySpan<byte> frozenBits = code.FrozenBits.AsSpan();
        for (int channel = frozenBits.ContainsAnyExcept((byte)0) ? (Levels * code.MotherLength) - 1 : -1; channel >= 0; channel--)
        {
            if (Bits.Get(frozenBits, channel) == 1)
            {
                Bits.Set(MemoryMarshal.AsBytes(values.Span), PositionOf(channel, code));
            }
        }

        if (IsSystematic)
        {
            // Of all the words of the coset, the one that leaves the message's positions alone.
            var problem = new SystematicProblem(values, Wanted: new(FrameWords), dataMask, Scratch: values, coset);
            PolarTransform.Solve(Simd.Tier, problem, FrameWords, Width);
            GC.KeepAlive(problem);
        }
        else
        {
            PolarTransform.Apply(Simd.Tier, values, coset, FrameWords, Width);
            GC.KeepAlive(values);
        }

        return coset;
    }
}
