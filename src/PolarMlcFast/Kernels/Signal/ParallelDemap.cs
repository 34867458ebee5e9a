using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>Demaps every label bit on its own, as BICM does, with one exponential per point for all the bits.</summary>
internal readonly unsafe struct ParallelDemap(DemapInput input, int* starts, float* llrs) : IVectorJob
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
        DemapInput job = input;
        int bits = int.Log2(job.Points);
        for (nint t = 0; !job.IsExact && t < job.Count; t += TVector.Count)
        {
            Measure<TVector>(job, t);
            for (int bit = 0; bit < bits; bit++)
            {
                TVector.Store(llrs + starts[bit] + t, FromDistances<TVector>(job, t, bit));
            }
        }

        for (nint first = 0; job.IsExact && first < job.Count; first += DemapEngine.Stage)
        {
            nint end = Math.Min(first + DemapEngine.Stage, job.Count);
            var sums = (TVector*)job.PerSymbol;
            for (nint t = first; t < end; t += TVector.Count)
            {
                Weigh<TVector>(job, t);
                sums = Fold((TVector*)job.PerPoint, job.Points, sums);
            }

            sums = (TVector*)job.PerSymbol;
            for (nint t = first; t < end; t += TVector.Count)
            {
                for (int bit = bits - 1; bit >= 0; bit--, sums += 2)
                {
                    float* llr = llrs + starts[bit] + t;
                    TVector.Store(llr, VectorMath<TVector>.LogRatio(sums[0], sums[1]));
                    if (TVector.AnyLessInt(TVector.Min(sums[0], sums[1]), TVector.Create(SmallestSum)))
                    {
                        Repair(t, bit, sums, llr);
                    }
                }
            }
        }
    }

    /// <summary>Stores each point's likelihood.</summary>
    [MethodImpl(Inline)]
    private static void Weigh<TVector>(in DemapInput job, nint t)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        TVector slope = Likelihoods<TVector>.WeightAt(job, t) * TVector.Create(-VectorMath<TVector>.Log2E);
        var real = new Coordinate<TVector>(TVector.Load(job.Real + t), job.Peak);
        var imaginary = new Coordinate<TVector>(job.Imaginary == null ? default : TVector.Load(job.Imaginary + t), job.Peak);
        for (nint i = 0; i < job.Points; i++)
        {
            TVector exponent = TVector.MultiplyAdd(Distance(job, real, imaginary, i), slope, TVector.Create(Headroom));
            ((TVector*)job.PerPoint)[i] = VectorMath<TVector>.RoughExp2(TVector.Max(exponent, TVector.Create(Floor)));
        }
    }

    /// <summary>The two halves give the top bit's sums; added together, they are the likelihoods of the remaining bits.</summary>
    [MethodImpl(Inline)]
    private static TVector* Fold<TVector>(TVector* likelihoods, nint points, TVector* sums)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        for (nint half = points / 2; half > 0; half /= 2, sums += 2)
        {
            TVector sum0 = likelihoods[0];
            TVector sum1 = likelihoods[half];
            likelihoods[0] = sum0 + sum1;
            for (nint i = 1; i < half; i++)
            {
                sum0 += likelihoods[i];
                sum1 += likelihoods[i + half];
                likelihoods[i] += likelihoods[i + half];
            }

            sums[0] = sum0;
            sums[1] = sum1;
        }

        return sums;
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
            ((TVector*)job.PerPoint)[i] = Distance(job, real, imaginary, i);
        }
    }

    [MethodImpl(Inline)]
    private static TVector Distance<TVector>(in DemapInput job, Coordinate<TVector> real, Coordinate<TVector> imaginary, nint point)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        TVector distance = real.SquaredDistance(TVector.Create(job.PointsReal[point]));
        return job.Imaginary == null ? distance : distance + imaginary.SquaredDistance(TVector.Create(job.PointsImaginary[point]));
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
