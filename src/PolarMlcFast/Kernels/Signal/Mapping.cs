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

/// <summary>Maps code bits, the coset included, straight to ±1. The count is a multiple of 32.</summary>
internal readonly unsafe struct BpskMapping(uint* codeword, uint* coset, float* samples, int count) : IVectorJob
{
    [MethodImpl(Inline)]
    public static void Map(SimdTier tier, CodeLayout layout, AlignedBuffer<ulong> words, int frame, Span<float> samples)
    {
        fixed (float* target = samples[..layout.Length])
        {
            tier.Run(new BpskMapping((uint*)(words.Pointer + (frame * layout.FrameWords)), (uint*)layout.Coset.Pointer, target, layout.Length));
        }
    }

    [MethodImpl(Kernel)]
    public void Run<TVector>()
        where TVector : unmanaged, IFloatVector<TVector>
    {
        float* to = samples;
        for (nint word = 0; word < count / 32; word++)
        {
            Prefetch.ForStores(to, 32 * sizeof(float));
            uint bits = codeword[word] ^ coset[word];
            for (int i = 0; i < 32; i += 2 * TVector.Count, to += 2 * TVector.Count)
            {
                TVector.Store(to, TVector.FlipSigns(TVector.Create(1), TVector.SpreadToSigns(bits >> i, 0)));
                TVector.Store(to + TVector.Count, TVector.FlipSigns(TVector.Create(1), TVector.SpreadToSigns(bits >> i, TVector.Count)));
            }
        }
    }
}
