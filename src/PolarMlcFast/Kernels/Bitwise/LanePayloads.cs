using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PolarMlcFast.Kernels;

/// <summary>
/// Reads the payloads of a one-level code while its frames are still in lanes. There a position is whole bytes, so picking
/// the data positions is a few copies for all frames at once, and the frozen ones need no transposing.
/// </summary>
internal sealed unsafe class LanePayloads
{
    private readonly CodeLayout layout;
    private readonly SimdTier tier;
    private readonly int frames;
    private readonly BitTransposer transposer;
    private readonly AlignedBuffer<ulong> picked;

    // Each copies a whole register, in rising order, so the next overwrites any excess.
    private readonly (int From, int To)[] copies;

    public LanePayloads(CodeLayout layout, SimdTier tier, int frames)
    {
        (this.layout, this.tier, this.frames) = (layout, tier, frames);
        transposer = new BitTransposer(tier, frames, layout.PayloadWords);
        picked = new(layout.PayloadWords * frames);
        (int rowBytes, int registerBytes) = (frames / 8, tier.Lanes(LlrPrecision.Int8));
        ReadOnlySpan<ulong> dataMask = layout.DataMask(0);
        List<(int From, int To)> list = [];
        for (int position = 0, to = 0; position < layout.Width; position++)
        {
            if (((dataMask[position / 64] >> position) & 1) == 1)
            {
                int from = position * rowBytes;
                if (list is not [.., var last] || from - last.From != to - last.To || to - last.To == registerBytes)
                {
                    list.Add((from, to));
                }

                to += rowBytes;
            }
        }

        copies = [.. list];
    }

    public static bool Suits(CodeLayout layout, int frames) => layout.Levels == 1 && frames >= 8;

    /// <summary>Overwrites the codewords. Each payload takes <see cref="CodeLayout.PayloadWords"/> words, padded with zeros.</summary>
    [MethodImpl(Kernel)]
    public void Read(AlignedBuffer<ulong> codewords, AlignedBuffer<ulong> payloads)
    {
        if (!layout.IsSystematic)
        {
            PolarTransform.ApplyInLanes(tier, codewords, layout.Width, frames);
        }

        fixed ((int From, int To)* first = copies)
        {
            tier.Run(new Pick((byte*)codewords.Pointer, (byte*)picked.Pointer, first, first + copies.Length));
        }

        MemoryMarshal.AsBytes(picked.Span)[(layout.PayloadBits * (frames / 8))..].Clear();
        transposer.Separate(picked, payloads, 0, layout.PayloadWords);
    }

    private readonly struct Pick(byte* source, byte* target, (int From, int To)* first, (int From, int To)* end) : IVectorJob
    {
        [MethodImpl(Kernel)]
        public void Run<TVector>()
            where TVector : unmanaged, IFloatVector<TVector>
        {
            for ((int From, int To)* copy = first; copy < end; copy++)
            {
                TVector.Store(target + copy->To, TVector.Load(source + copy->From));
            }
        }
    }
}
