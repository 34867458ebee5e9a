using System.Runtime.InteropServices;
using PolarMlcFast.Decoders;

namespace PolarMlcFast.Kernels;

/// <summary>
/// List decoding of one level with one path per lane. A row has one 32-bit entry per path: an LLR, a metric, 32 partial
/// sums, or the lane that the path descends from. This class holds the rows; <see cref="ListWalk{TVector, TCheck, TRow}"/>
/// computes them.
/// </summary>
internal abstract unsafe class ListMachine
{
    // Per depth the walk keeps two rows of ancestors and at least two of partial sums.
    private const int SpareRows = 4 * 21;

    private readonly LlrLoader loader;
    private readonly AlignedBuffer<float> shared;
    private readonly int size;

    protected ListMachine(CodeLayout layout, SimdTier tier, SimdTier lanes, CheckNode checkNode, int size)
    {
        (Layout, this.size) = (layout, size);
        LanesPerRegister = lanes.Lanes(LlrPrecision.Float32);
        Lanes = (size + LanesPerRegister - 1) & -LanesPerRegister;
        loader = new LlrLoader(layout, tier, LlrPrecision.Float32, lanes);
        shared = new(layout.Width);
        Llrs = new(2L * layout.Width * Lanes);
        (Sums, Stack) = (new(layout.Width / 32 * Lanes), new(((layout.Width / 16) + SpareRows) * Lanes));
        (Ancestors, Metrics, Ceilings, Flipped) = (new(Lanes), new(Lanes), new(Lanes), new(Lanes));
        Ceilings.Span.Fill(-1);
        Ceilings.Span[..size].Fill(int.MaxValue);

        // Under min-sum the best paths through a rate-1 node are its best words. The exact check node ranks prefixes otherwise.
        int largestDataNode = checkNode == CheckNode.Exact ? 1 : layout.Width;
        Plans = [.. Enumerable.Range(0, layout.Levels).Select(level => TreePlan.Preorder(layout.DataMask(level), largestDataNode))];
    }

    public int LanesPerRegister { get; }

    protected CodeLayout Layout { get; }

    /// <summary>The list size, rounded up to whole registers.</summary>
    protected int Lanes { get; }

    protected NodeKind[][] Plans { get; }

    /// <summary>The root's rows, then those of the current node at each depth.</summary>
    protected AlignedBuffer<float> Llrs { get; }

    protected AlignedBuffer<uint> Sums { get; }

    protected AlignedBuffer<uint> Stack { get; }

    protected AlignedBuffer<int> Ancestors { get; }

    /// <summary>Each path's cost so far, in nats; +∞ where a lane has no path.</summary>
    protected AlignedBuffer<float> Metrics { get; }

    /// <summary>-1 in the lanes past the list size, so that they never count as the worst path, and stay empty.</summary>
    protected AlignedBuffer<int> Ceilings { get; }

    /// <summary>What each path would cost with the current bit flipped.</summary>
    protected AlignedBuffer<float> Flipped { get; }

    public static ListMachine Create(CodeLayout layout, SimdTier tier, CheckNode checkNode, int size)
    {
        SimdTier lanes = tier.AtMost(size <= 4 ? SimdTier.Vector128 : size <= 8 ? SimdTier.Vector256 : SimdTier.Vector512);
        return lanes switch
        {
            SimdTier.Vector512 => On<V512>(),
            SimdTier.Vector256 => On<V256>(),
            SimdTier.Vector128 => On<V128>(),
            _ => On<OneFloat>(),
        };

        ListMachine On<TVector>()
            where TVector : unmanaged, IFloatVector<TVector> =>
            checkNode == CheckNode.Exact ? new ListWalk<TVector, ExactCheck, ManyRegisters>(layout, tier, lanes, checkNode, size)
            : size <= TVector.Count ? new ListWalk<TVector, MinSumCheck, OneRegister>(layout, tier, lanes, checkNode, size)
            : size <= 2 * TVector.Count ? new ListWalk<TVector, MinSumCheck, TwoRegisters>(layout, tier, lanes, checkNode, size)
            : new ListWalk<TVector, MinSumCheck, ManyRegisters>(layout, tier, lanes, checkNode, size);
    }

    /// <summary>Begins a frame with a single path. Returns false if the input may hold a NaN.</summary>
    public bool Start(int level, in LlrFrames input)
    {
        Metrics.Span.Fill(float.PositiveInfinity);
        Metrics.Span[0] = 0;
        bool clean = loader.Load(level, input, (byte*)shared.Pointer, 0);
        Broadcast(shared.Pointer);
        return clean;
    }

    /// <summary>Gives one register's worth of paths their own LLRs for the next level.</summary>
    public void LoadPaths(int level, int firstPath, in LlrFrames input) =>
        loader.Load(level, input, (byte*)(Llrs.Pointer + firstPath), Lanes * sizeof(float));

    /// <summary>Charges each path the doubt in its root LLRs.</summary>
    public abstract void AddDoubt();

    public abstract void Decode(int level);

    /// <summary>The lane that a path had before the last level.</summary>
    public int Ancestor(int path) => Ancestors.Span[path];

    public void ReadCodeword(int path, Span<ulong> words)
    {
        Span<uint> halves = MemoryMarshal.Cast<ulong, uint>(words);
        ReadOnlySpan<uint> sums = Sums.Span;
        for (int i = 0; i < halves.Length; i++)
        {
            halves[i] = sums[(i * Lanes) + path];
        }
    }

    /// <summary>
    /// Removes the cheapest path from the list and returns its lane. Returns -1 if none is left, or if only a possible one
    /// will do and the rest contradict a known bit.
    /// </summary>
    public int TakeBest(bool mustBePossible)
    {
        Span<float> metrics = Metrics.Span[..size];
        int best = 0;
        for (int path = 1; path < metrics.Length; path++)
        {
            best = metrics[path] < metrics[best] ? path : best;
        }

        bool exists = metrics[best] < (mustBePossible ? ILlrConversion.Certain / 2 : float.PositiveInfinity);
        metrics[best] = float.PositiveInfinity;
        return exists ? best : -1;
    }

    protected abstract void Broadcast(float* llrs);
}

// How many registers a row takes. The usual cases are types, so that their loops vanish.
internal readonly struct OneRegister;

internal readonly struct TwoRegisters;

internal readonly struct ManyRegisters;
