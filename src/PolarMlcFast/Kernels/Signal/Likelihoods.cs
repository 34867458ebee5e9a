using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>
/// One coordinate of a register of received symbols. Distances are taken less that of the nearest spot within the points'
/// range, so that a far outlier keeps their differences from being rounded away.
/// </summary>
internal readonly struct Coordinate<TVector>
    where TVector : unmanaged, IFloatVector<TVector>
{
    private readonly TVector anchor;
    private readonly TVector mirror;

    [MethodImpl(Inline)]
    public Coordinate(TVector y, float peak)
    {
        anchor = TVector.Clamp(y, TVector.Create(peak));
        mirror = y + (y - anchor);
    }

    /// <summary>(x - y)², less a term that is the same for every x.</summary>
    [MethodImpl(Inline)]
    public TVector SquaredDistance(TVector x) => (x - anchor) * (x - mirror);
}

internal static unsafe class Likelihoods<TVector>
    where TVector : unmanaged, IFloatVector<TVector>
{
    [MethodImpl(Inline)]
    public static TVector WeightAt(in DemapInput input, nint t) =>
        input.Weights == null ? TVector.Create(input.Weight) : TVector.Load(input.Weights + t);

    /// <summary>
    /// The LLR of the bit that <paramref name="bit"/> selects in the index of <paramref name="distances"/>. Each of the two
    /// sums is taken relative to its own nearest point, so neither can underflow.
    /// </summary>
    [MethodImpl(Inline)]
    public static TVector Llr(TVector* distances, nint count, nint bit, TVector weight, bool isExact)
    {
        TVector nearest0 = distances[0];
        TVector nearest1 = distances[bit];
        for (nint i = NextWithout(0, bit); i < count; i = NextWithout(i, bit))
        {
            nearest0 = TVector.Min(nearest0, distances[i]);
            nearest1 = TVector.Min(nearest1, distances[i + bit]);
        }

        TVector maxLog = (nearest1 - nearest0) * weight;
        if (!isExact || count == 2)
        {
            return maxLog;
        }

        TVector slope = weight * TVector.Create(VectorMath<TVector>.Log2E);
        TVector sum0 = default;
        TVector sum1 = default;
        for (nint i = 0; i < count; i = NextWithout(i, bit))
        {
            sum0 += VectorMath<TVector>.RoughExp2OfMinus(TVector.Min((distances[i] - nearest0) * slope, TVector.Create(64)));
            sum1 += VectorMath<TVector>.RoughExp2OfMinus(TVector.Min((distances[i + bit] - nearest1) * slope, TVector.Create(64)));
        }

        return maxLog + VectorMath<TVector>.LogRatio(sum0, sum1);
    }

    [MethodImpl(Inline)]
    private static nint NextWithout(nint index, nint bit) => ((index | bit) + 1) & ~bit;
}
