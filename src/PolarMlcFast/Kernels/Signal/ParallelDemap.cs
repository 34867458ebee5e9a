using System.Numerics;
using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>Demaps every label bit on its own, as BICM does, with one exponential per point for all the bits.</summary>
internal readonly unsafe partial struct ParallelDemap(DemapInput input, int* starts, float* llrs) : IVectorJob
{
    // A likelihood of 1 is scaled to 2^110, and none falls below 2^-124, which uses all of a float's range.
    private const float Headroom = 110;
    private const float Floor = -124;

    // Below this, the floor may have spoilt a sum.
    private const float SmallestSum = 1e-30f;

    [MethodImpl(Kernel)]
    public void Run<TVector>()
        where TVector : unmanaged, IFloatVector<TVector>
    {
        if (!input.IsExact || input.Points == 2)
        {
            ByDistances<TVector>();
            return;
        }

        for (nint first = 0; first < input.Count; first += DemapEngine.Stage)
        {
            nint end = Math.Min(first + DemapEngine.Stage, input.Count);
            if (input.Rungs != null)
            {
                SumMirrored<TVector>(first, end);
            }
            else if (input.Imaginary == null)
            {
                Sum<TVector, float>(first, end);
            }
            else
            {
                Sum<TVector, Complex>(first, end);
            }

            TakeLogs<TVector>(first, end);
        }
    }

    [MethodImpl(Kernel)]
    private void ByDistances<TVector>()
        where TVector : unmanaged, IFloatVector<TVector>
    {
        DemapInput job = input;
        for (nint t = 0; t < job.Count; t += TVector.Count)
        {
            Measure<TVector>(job, t);
            for (int bit = 0; 1 << bit < job.Points; bit++)
            {
                TVector.Store(llrs + starts[bit] + t, FromDistances<TVector>(job, t, bit));
            }
        }
    }

    /// <summary>Stores, for each register of symbols and each label bit, the likelihoods of 0 and of 1.</summary>
    [MethodImpl(Kernel)]
    private void Sum<TVector, TPoint>(nint first, nint end)
        where TVector : unmanaged, IFloatVector<TVector>
        where TPoint : struct
    {
        DemapInput job = input;
        int bits = int.Log2(job.Points);
        TVector sharedScale = TVector.Create(MathF.Sqrt(job.Weight * VectorMath<TVector>.Log2E));
        var sums = (TVector*)job.PerSymbol;
        for (nint t = first; t < end; t += TVector.Count, sums += 2 * bits)
        {
            TVector scale = job.Weights == null
                ? sharedScale
                : TVector.Sqrt(TVector.Load(job.Weights + t) * TVector.Create(VectorMath<TVector>.Log2E));
            Weigh(job, t, scale, sums, typeof(TPoint) == typeof(Complex));
            Fold((TVector*)job.PerPoint, job.Points >> 2, sums + 4);
        }
    }

    [MethodImpl(Kernel)]
    private void TakeLogs<TVector>(nint first, nint end)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        int bits = int.Log2(input.Points);
        for (int bit = 0; bit < bits; bit++)
        {
            float* target = llrs + starts[bit];
            TVector* sums = (TVector*)input.PerSymbol + (2 * bit);
            for (nint t = first; t < end; t += TVector.Count, sums += 2 * bits)
            {
                Prefetch.ForStores(target + t, sizeof(TVector));
                TVector.Store(target + t, VectorMath<TVector>.LogRatio(sums[0], sums[1]));
                if (TVector.AnyLessInt(TVector.Min(sums[0], sums[1]), TVector.Create(SmallestSum)))
                {
                    Repair(t, bit, sums, target + t);
                }
            }
        }
    }

    /// <summary>Takes the points four at a time. Stores the sums for label bits 0 and 1, and each group's likelihood.</summary>
    [MethodImpl(Inline)]
    private static void Weigh<TVector>(in DemapInput job, nint t, TVector scale, TVector* sums, bool isComplex)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        TVector real = TVector.Load(job.Real + t) * (default(TVector) - scale);
        TVector imaginary = isComplex ? TVector.Load(job.Imaginary + t) * (default(TVector) - scale) : default;
        (TVector even, TVector odd, TVector lower, TVector upper) = (default, default, default, default);
        var groups = (TVector*)job.PerPoint;
        for (nint i = 0; i < job.Points; i += 4)
        {
            TVector p0 = Likelihood(job.PointsReal + i, job.PointsImaginary + i, real, imaginary, scale, isComplex);
            TVector p1 = Likelihood(job.PointsReal + i + 1, job.PointsImaginary + i + 1, real, imaginary, scale, isComplex);
            TVector p2 = Likelihood(job.PointsReal + i + 2, job.PointsImaginary + i + 2, real, imaginary, scale, isComplex);
            TVector p3 = Likelihood(job.PointsReal + i + 3, job.PointsImaginary + i + 3, real, imaginary, scale, isComplex);
            even += p0 + p2;
            odd += p1 + p3;
            lower += p0 + p1;
            upper += p2 + p3;
            *groups++ = p0 + p1 + (p2 + p3);
        }

        sums[0] = even;
        sums[1] = odd;
        sums[2] = lower;
        sums[3] = upper;
    }

    // The symbol comes scaled and negated.
    [MethodImpl(Inline)]
    private static TVector Likelihood<TVector>(float* x, float* y, TVector real, TVector imaginary, TVector scale, bool isComplex)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        TVector distance = TVector.MultiplyAdd(TVector.Create(*x), scale, real);
        TVector cost = TVector.MultiplyAdd(distance, distance, TVector.Create(-Headroom));
        if (isComplex)
        {
            distance = TVector.MultiplyAdd(TVector.Create(*y), scale, imaginary);
            cost = TVector.MultiplyAdd(distance, distance, cost);
        }

        return VectorMath<TVector>.RoughExp2OfMinus(TVector.Min(cost, TVector.Create(-Floor)));
    }

    /// <summary>Even and odd entries give the next bit's sums; added in pairs, they are the likelihoods of the bits above it.</summary>
    [MethodImpl(Inline)]
    private static void Fold<TVector>(TVector* likelihoods, nint count, TVector* sums)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        for (; count > 1; count >>= 1, sums += 2)
        {
            TVector even = likelihoods[0];
            TVector odd = likelihoods[1];
            likelihoods[0] = even + odd;
            for (nint i = 2; i < count; i += 2)
            {
                even += likelihoods[i];
                odd += likelihoods[i + 1];
                likelihoods[i >> 1] = likelihoods[i] + likelihoods[i + 1];
            }

            sums[0] = even;
            sums[1] = odd;
        }
    }

    /// <summary>Stores each point's distance.</summary>
    [MethodImpl(Inline)]
    private static void Measure<TVector>(in DemapInput job, nint t)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        var real = new Coordinate<TVector>(TVector.Load(job.Real + t), job.Peak);
        var imaginary = new Coordinate<TVector>(job.Imaginary == null ? default : TVector.Load(job.Imaginary + t), job.Peak);
        for (nint i = 0; i < job.Points; i++)
        {
            TVector distance = real.SquaredDistance(TVector.Create(job.PointsReal[i]));
            ((TVector*)job.PerPoint)[i] = job.Imaginary == null
                ? distance
                : distance + imaginary.SquaredDistance(TVector.Create(job.PointsImaginary[i]));
        }
    }

    [MethodImpl(Inline)]
    private static TVector FromDistances<TVector>(in DemapInput job, nint t, int bit)
        where TVector : unmanaged, IFloatVector<TVector> =>
        Likelihoods<TVector>.Llr((TVector*)job.PerPoint, job.Points, 1 << bit, Likelihoods<TVector>.WeightAt(job, t), job.IsExact);

    /// <summary>Redoes just the lanes whose sums were too small, so that a result does not depend on its neighbours or the tier.</summary>
    [MethodImpl(Kernel)]
    private void Repair<TVector>(nint t, int bit, TVector* sums, float* llr)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        Measure<TVector>(input, t);
        TVector careful = FromDistances<TVector>(input, t, bit);
        TVector.Store(llr, TVector.IfLessInt(TVector.Min(sums[0], sums[1]), TVector.Create(SmallestSum), careful, TVector.Load(llr)));
    }
}
