using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>Demaps one level of any constellation, over the points whose lower label bits are each symbol's own.</summary>
/// <remarks>The bits below <c>firstLevel</c> belong to the other axis, and play no part.</remarks>
internal readonly unsafe struct LevelDemap(DemapInput input, int firstLevel, int level, int* labels, float* llrs) : IVectorJob
{
    [MethodImpl(Kernel)]
    public void Run<TVector>()
        where TVector : unmanaged, IFloatVector<TVector>
    {
        DemapInput job = input;
        var distances = (TVector*)job.PerPoint;
        int prefixes = 1 << (level - firstLevel);
        nint candidates = job.Points / prefixes;
        for (nint t = 0; t < job.Count; t += TVector.Count)
        {
            // In a table by label, the points that differ only in their lower bits stand together.
            TVector prefix = (TVector.Load(labels + t) >>> firstLevel) & TVector.CreateInt(prefixes - 1);
            var real = new Coordinate<TVector>(TVector.Load(job.Real + t), job.Peak);
            for (nint i = 0; i < candidates; i++)
            {
                distances[i] = real.SquaredDistance(TVector.Lookup(job.PointsReal + (i * prefixes), prefixes, prefix));
            }

            if (job.Imaginary != null)
            {
                var imaginary = new Coordinate<TVector>(TVector.Load(job.Imaginary + t), job.Peak);
                for (nint i = 0; i < candidates; i++)
                {
                    distances[i] += imaginary.SquaredDistance(TVector.Lookup(job.PointsImaginary + (i * prefixes), prefixes, prefix));
                }
            }

            TVector.Store(llrs + t, Likelihoods<TVector>.Llr(distances, candidates, 1, Likelihoods<TVector>.WeightAt(job, t), job.IsExact));
        }
    }
}
