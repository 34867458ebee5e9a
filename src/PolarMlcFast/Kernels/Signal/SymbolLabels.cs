using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>The labels of some frames' symbols, built up one bit at a time from packed codewords.</summary>
internal sealed unsafe class SymbolLabels(SimdTier tier, CodeLayout layout, int symbols, int capacity)
{
    /// <summary>The labels, <see cref="Observations.Padded"/> per frame. Bits that were not set yet are stale.</summary>
    public AlignedBuffer<int> Labels { get; } = new((long)capacity * Observations.Padded(symbols));

    public ReadOnlySpan<int> Of(int frame) => Labels.Span.Slice(frame * Observations.Padded(symbols), symbols);

    /// <summary>Sets one bit of every label from a run of code bits, the coset included.</summary>
    /// <param name="labelBit">The bit to set.</param>
    /// <param name="words">Frames of the linear code.</param>
    /// <param name="firstFrame">The frame of <paramref name="words"/> that labels frame 0.</param>
    /// <param name="firstCodeBit">Where the run starts in a frame's words.</param>
    /// <param name="frames">The number of frames.</param>
    public void SetBit(int labelBit, AlignedBuffer<ulong> words, int firstFrame, int firstCodeBit, int frames) => tier.Run(new Job
    {
        Codeword = (byte*)(words.Pointer + ((long)firstFrame * layout.FrameWords)) + (firstCodeBit / 8),
        Coset = (byte*)layout.Coset.Pointer + (firstCodeBit / 8),
        Shift = firstCodeBit % 8,
        FrameBytes = layout.FrameWords * sizeof(ulong),
        RunBytes = Observations.Padded(symbols) / 8,
        Frames = frames,
        LabelBit = labelBit,
        Labels = Labels.Pointer,
    });

    private struct Job : IVectorJob
    {
        public byte* Codeword;
        public byte* Coset;
        public int Shift;
        public int FrameBytes;
        public int RunBytes;
        public int Frames;
        public int LabelBit;
        public int* Labels;

        [MethodImpl(Kernel)]
        public readonly void Run<TVector>()
            where TVector : unmanaged, IFloatVector<TVector>
        {
            Job job = this;
            TVector labelBit = TVector.CreateInt(1 << job.LabelBit);
            for (; job.Frames > 0; job.Frames--, job.Codeword += job.FrameBytes)
            {
                for (nint at = 0; at < job.RunBytes; at += sizeof(uint))
                {
                    uint bits = (uint)((*(ulong*)(job.Codeword + at) ^ *(ulong*)(job.Coset + at)) >> job.Shift);
                    int done = 0;
                    do
                    {
                        Merge(job.Labels, TVector.SpreadToSigns(bits, 0), labelBit);
                        Merge(job.Labels + TVector.Count, TVector.SpreadToSigns(bits, TVector.Count), labelBit);
                        job.Labels += 2 * TVector.Count;
                        bits >>= 2 * TVector.Count;
                    }
                    while (TVector.Count < 16 && (done += 2 * TVector.Count) < 32);
                }
            }
        }

        [MethodImpl(Inline)]
        private static void Merge<TVector>(int* labels, TVector signs, TVector labelBit)
            where TVector : unmanaged, IFloatVector<TVector> =>
            TVector.Store(labels, TVector.Select(labelBit, signs >> 31, TVector.Load(labels)));
    }
}
