using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>Looks up the point of each label.</summary>
internal readonly unsafe struct Mapping(PointTables points, int* labels, float* samples, int count) : IVectorJob
{
    /// <summary>The labels must be in range, and the samples long enough.</summary>
    [MethodImpl(Inline)]
    public static void Map(SimdTier tier, PointTables points, ReadOnlySpan<int> labels, Span<float> samples)
    {
        fixed (int* source = labels)
        fixed (float* target = samples)
        {
            tier.Run(new Mapping(points, source, target, labels.Length));
        }
    }

    [MethodImpl(Kernel)]
    public void Run<TVector>()
        where TVector : unmanaged, IFloatVector<TVector>
    {
        float* table = points.Samples.Pointer;
        int entries = points.Count * points.Dimensions;
        int* from = labels;
        float* to = samples;
        int* end = from + (count & -TVector.Count);
        if (points.Dimensions == 1)
        {
            for (; from < end; from += TVector.Count, to += TVector.Count)
            {
                TVector.Store(to, TVector.Lookup(table, entries, TVector.Load(from)));
            }
        }

        TVector upper = TVector.AddInt(TVector.Indices, TVector.CreateInt(TVector.Count));
        for (; from < end; from += TVector.Count, to += 2 * TVector.Count)
        {
            TVector.Store(to, Coordinates(table, entries, TVector.Load(from), TVector.Indices));
            TVector.Store(to + TVector.Count, Coordinates(table, entries, TVector.Load(from), upper));
        }

        if (TVector.Count > 1 && count % TVector.Count != 0)
        {
            new Mapping(points, from, to, count % TVector.Count).Run<OneFloat>();
        }

        GC.KeepAlive(points);
    }

    // Sample s is coordinate s % 2 of symbol s / 2.
    [MethodImpl(Inline)]
    private static TVector Coordinates<TVector>(float* table, int entries, TVector labels, TVector samples)
        where TVector : unmanaged, IFloatVector<TVector> =>
        TVector.Lookup(table, entries, (TVector.Permute(labels, samples >> 1) << 1) | (samples & TVector.CreateInt(1)));
}
