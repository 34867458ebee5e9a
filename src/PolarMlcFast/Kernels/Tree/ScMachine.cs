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

    // The root's LLRs, then room for a left child at each depth.
    private readonly AlignedBuffer<byte> llrs;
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
        Codewords = new(layout.Words * Frames);
        loader = new LlrLoader(layout, options.Tier, options.Precision, lanes);

        KernelSet kernels = KernelSet.For(options.Tier, lanes, options.Precision, options.CheckNode);
        programs = new Step[layout.Levels][];
        for (int level = 0; level < programs.Length; level++)
        {
            programs[level] = Bind(TreePlan.Moves(layout.DataMask(level), kernels.LeafSize), kernels, rowBytes);
        }
    }

    public int Frames { get; }

    /// <summary>The partial sums, which end up as the level's codewords. They may be overwritten between calls.</summary>
    public AlignedBuffer<ulong> Codewords { get; }

    /// <summary>Decodes a level that is not wholly frozen. Returns false if the input may hold a NaN.</summary>
    [MethodImpl(Kernel)]
    public bool Decode(int level, in LlrFrames input)
    {
        bool clean = loader.Load(level, input, llrs.Pointer, Frames == 1 ? 0 : loader.LaneBytes);
        fixed (Step* program = programs[level])
        {
            for (Step* step = program, end = program + programs[level].Length; step < end; step++)
            {
                step->Run(step);
            }
        }

        GC.KeepAlive(this);
        return clean;
    }

    private Step[] Bind(List<TreeMove> moves, KernelSet kernels, long rowBytes)
    {
        // Where the current node of each size keeps its LLRs.
        var nodes = new byte*[int.Log2(layout.Width) + 1];
        nodes[nodes.Length - 1] = llrs.Pointer;
        var steps = new Step[moves.Count];
        foreach ((int index, TreeMove move) in moves.Index())
        {
            int height = int.Log2(move.Size);
            int parentHeight = move.Edge == Edge.Root ? height : height + 1;
            byte* upperHalf = nodes[parentHeight] + (move.Size * rowBytes);

            // A right child is its parent's last use, so it takes the parent's place, which is in the cache already.
            if (move.Move is Move.Descend or Move.DescendTwice)
            {
                nodes[height] = move.Edge == Edge.Left ? LeftChild(move.Size) : upperHalf;
                nodes[height - 1] = LeftChild(move.Size / 2);
            }

            steps[index] = new Step
            {
                Run = kernels.Find(move, Frames),
                A = nodes[parentHeight],
                B = upperHalf,
                Child = nodes[height],
                Grandchild = nodes[height - 1],
                Sums = (byte*)Codewords.Pointer + ((move.First & -(1 << parentHeight)) * (long)Frames / 8),
                HalfBytes = (uint)(move.Size * Frames / 8),
                DataMask = move.DataMask,
            };
        }

        return steps;

        byte* LeftChild(int size) => llrs.Pointer + (2 * (layout.Width - size) * rowBytes);
    }
}
