using System.Numerics;
using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>Demaps every label bit on its own, as BICM does, with one exponential per point for all the bits.</summary>
internal readonly unsafe struct ParallelDemap(DemapInput input, int* starts, float* llrs) : IVectorJob
{
    // The nearest point's likelihood is scaled to 2^110, and none falls below 2^-124, which uses all of a float's range.
    private const float Headroom = 110;
    private const float Floor = -124;

    // Below this, the floor may have spoilt a sum.
    private const float SmallestSum = 1e-30f;

    [MethodImpl(Kernel)]
    public void Run<TVector>()
        where TVector : unmanaged, IFloatVector<TVector>
    {
        DemapInput job = input;
        var distances = (TVector*)job.Scratch;
        TVector* likelihoods = distances + job.Points;
        for (nint t = 0; t < job.Count; t += TVector.Count)
        {
            TVector weight = Likelihoods<TVector>.WeightAt(job, t);
            TVector nearest = Measure(job, t, distances);
            if (!job.IsExact)
            {
                for (int bit = 0; 1 << bit < job.Points; bit++)
                {
                    TVector.Store(llrs + starts[bit] + t, Likelihoods<TVector>.Llr(distances, job.Points, 1 << bit, weight, false));
                }

                continue;
            }

            TVector slope = weight * TVector.Create(VectorMath<TVector>.Log2E);
            for (nint i = 0; i < job.Points; i++)
            {
                TVector exponent = TVector.MultiplyAdd(nearest - distances[i], slope, TVector.Create(Headroom));
                likelihoods[i] = VectorMath<TVector>.Exp2(TVector.Max(exponent, TVector.Create(Floor)));
            }

            // The two halves give the top bit's sums; added together, they are the likelihoods of the remaining bits.
            for (nint half = job.Points / 2; half > 0; half /= 2)
            {
                TVector sum0 = default;
                TVector sum1 = default;
                for (nint i = 0; i < half; i++)
                {
                    sum0 += likelihoods[i];
                    sum1 += likelihoods[i + half];
                    likelihoods[i] += likelihoods[i + half];
                }

                TVector llr = VectorMath<TVector>.LogRatio(sum0, sum1);
                TVector smaller = TVector.Min(sum0, sum1);
                if (TVector.AnyLessInt(smaller, TVector.Create(SmallestSum)))
                {
                    // Lane by lane, so that a result does not depend on its neighbours, and with that on the tier.
                    TVector careful = Likelihoods<TVector>.Llr(distances, job.Points, half, weight, true);
                    llr = TVector.IfLessInt(smaller, TVector.Create(SmallestSum), careful, llr);
                }

                TVector.Store(llrs + starts[BitOperations.Log2((uint)half)] + t, llr);
            }
        }
    }

    /// <summary>Stores the distance to each point, and returns the least.</summary>
    [MethodImpl(Inline)]
    private static TVector Measure<TVector>(in DemapInput job, nint t, TVector* distances)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        var real = new Coordinate<TVector>(TVector.Load(job.Real + t), job.Peak);
        var imaginary = new Coordinate<TVector>(job.Imaginary == null ? default : TVector.Load(job.Imaginary + t), job.Peak);
        TVector nearest = TVector.Create(float.MaxValue);
        for (nint i = 0; i < job.Points; i += 2)
        {
            TVector even = real.SquaredDistance(TVector.Create(job.PointsReal[i]));
            TVector odd = real.SquaredDistance(TVector.Create(job.PointsReal[i + 1]));
            if (job.Imaginary != null)
            {
                even += imaginary.SquaredDistance(TVector.Create(job.PointsImaginary[i]));
                odd += imaginary.SquaredDistance(TVector.Create(job.PointsImaginary[i + 1]));
            }

            distances[i] = even;
            distances[i + 1] = odd;
            nearest = TVector.Min(nearest, TVector.Min(even, odd));
        }

        return nearest;
    }
}
