using System.Runtime.CompilerServices;
using PolarMlcFast.Decoders;

namespace PolarMlcFast.Kernels;

/// <summary>
/// Successive cancellation of each level of a code, for one frame or for one frame per lane. LLR i of frame f is element
/// <c>Frames·i + f</c>, and packed partial sums follow the same order. All frozen values are 0 here: loading the LLRs
/// takes the code's coset out.
/// </summary>
internal sealed unsafe class ScMachine
{
    private readonly CodeLayout layout;
    private readonly LlrLoader loader;
    private readonly BitTransposer? transposer;

    // The root's LLRs, then those of the current node at each depth.
    private readonly AlignedBuffer<byte> llrs;
    private readonly AlignedBuffer<ulong> sums;
    private readonly Step[][] programs;

    /// <param name="layout">The code.</param>
    /// <param name="options">The tier and the arithmetic.</param>
    /// <param name="lanes">The register that holds one position of each frame; Scalar for one frame at a time.</param>
    public ScMachine(CodeLayout layout, DecoderOptions options, SimdTier lanes)
    {
        this.layout = layout;
        Frames = lanes.Lanes(options.Precision);
        int rowBytes = Frames * options.Precision.Bytes();
        llrs = new(2L * layout.Width * rowBytes);
        sums = new(layout.Words * Frames);
        loader = new LlrLoader(layout, options.Tier, options.Precision, lanes);
        transposer = Frames > 1 ? new BitTransposer(options.Tier, Frames, layout.Words) : null;

        KernelSet kernels = KernelSet.For(options.Tier, lanes, options.Precision, options.CheckNode);
        programs = new Step[layout.Levels][];
        for (int level = 0; level < programs.Length; level++)
        {
            programs[level] = [.. TreePlan.Moves(layout.DataMask(level), kernels.LeafSize).Select(move => Bind(move, kernels, rowBytes))];
        }
    }

    public int Frames { get; }

    /// <summary>Decodes one level of up to <see cref="Frames"/> frames, which must not be wholly frozen.</summary>
    /// <param name="level">The level.</param>
    /// <param name="input">Its LLRs.</param>
    /// <param name="words">The codewords of all levels, frame by frame, with room for every lane.</param>
    /// <returns>False if the input may hold a NaN.</returns>
    [MethodImpl(Kernel)]
    public bool Decode(int level, in LlrFrames input, AlignedBuffer<ulong> words)
    {
        bool clean = loader.Load(level, input, llrs.Pointer, Frames == 1 ? 0 : loader.LaneBytes);
        fixed (Step* program = programs[level])
        {
            for (Step* step = program, end = program + programs[level].Length; step < end; step++)
            {
                step->Run(step);
            }
        }

        ulong* codeword = words.Pointer + (level * layout.Words);
        if (transposer is null)
        {
            sums.Span.CopyTo(new Span<ulong>(codeword, layout.Words));
        }
        else
        {
            transposer.Separate(sums.Pointer, codeword, layout.FrameWords);
        }

        GC.KeepAlive(this);
        return clean;
    }

    private Step Bind(TreeMove move, KernelSet kernels, long rowBytes)
    {
        int parentSize = move.Edge == Edge.Root ? move.Size : 2 * move.Size;
        byte* parent = llrs.Pointer + (2 * (layout.Width - parentSize) * rowBytes);
        return new Step
        {
            Run = kernels.Find(move, Frames),
            A = parent,
            B = parent + (move.Size * rowBytes),
            Sums = (byte*)sums.Pointer + ((move.First & -parentSize) * Frames / 8),
            HalfBytes = (uint)(move.Size * Frames / 8),
            DataMask = move.DataMask,
        };
    }
}
