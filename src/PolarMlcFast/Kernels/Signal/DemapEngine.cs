namespace PolarMlcFast.Kernels;

/// <summary>Chooses the demapping kernel for a constellation and a channel, and owns its scratch memory.</summary>
internal sealed unsafe class DemapEngine(PointTables points, Demapping demapping, SimdTier tier, int capacity)
{
    private const int WidestRegister = 16;

    // One register for each point's metric, and one for its likelihood.
    private readonly AlignedBuffer<float> scratch = new(2 * WidestRegister * points.Count);

    /// <summary>Room for the given number of padded symbols.</summary>
    public Observations Input { get; } = new(tier, points.Dimensions, capacity);

    /// <summary>The LLRs of one level of the first <paramref name="count"/> observations, given the labels' lower bits.</summary>
    public void Level(int level, int count, ReadOnlySpan<int> labels, Span<float> llrs)
    {
        fixed (int* lower = labels[..count])
        fixed (float* target = llrs[..count])
        {
            DemapInput input = Describe(0, count);
            if (points.LadderStep > 0 && input.Weights == null)
            {
                tier.Run(new LadderDemap(input, points.LadderStep, level, lower, target));
            }
            else
            {
                tier.Run(new LevelDemap(input, level, lower, target));
            }
        }

        GC.KeepAlive(this);
    }

    /// <summary>The LLRs of all label bits, each on its own. Those of bit i start at <c>llrs[starts[i]]</c>.</summary>
    public void AllBits(int first, int count, ReadOnlySpan<int> starts, Span<float> llrs)
    {
        fixed (int* offsets = starts)
        fixed (float* target = llrs[..(starts.Length * count)])
        {
            tier.Run(new ParallelDemap(Describe(first, count), offsets, target));
        }

        GC.KeepAlive(this);
    }

    private DemapInput Describe(int first, int count) => new()
    {
        Real = Input.Real.Pointer + first,
        Imaginary = points.Dimensions == 2 ? Input.Imaginary.Pointer + first : null,
        Weights = Input.Weights == null ? null : Input.Weights + first,
        Weight = Input.Weight,
        Count = count,
        PointsReal = points.Real.Pointer,
        PointsImaginary = points.Imaginary.Pointer,
        Points = points.Count,
        Peak = points.Peak,
        IsExact = demapping == Demapping.Exact,
        Scratch = scratch.Pointer,
    };
}

/// <summary>What every demapping kernel reads.</summary>
internal unsafe struct DemapInput
{
    public float* Real;

    /// <summary>Null for real points.</summary>
    public float* Imaginary;

    /// <summary>Null where <see cref="Weight"/> holds for all symbols.</summary>
    public float* Weights;
    public float Weight;
    public int Count;
    public float* PointsReal;
    public float* PointsImaginary;
    public int Points;
    public float Peak;
    public bool IsExact;
    public void* Scratch;
}
