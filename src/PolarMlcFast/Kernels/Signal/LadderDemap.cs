using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>
/// Demaps one level of set-partitioned ASK with two exponentials, however many points there are. The candidates are the
/// rungs of a ladder with spacing Δ, and the level's bit alternates along it. Let the symbol lie between rungs 0 and 1, at
/// 1/2 + u, and let s = Δ²/σ². Those two give the max-log LLR, -s·u. Going outwards, each further rung's likelihood is that
/// of the rung two nearer times exp(±2s·u - s)·q^n, where q = exp(-2s) and n counts the rungs passed.
/// </summary>
internal readonly unsafe struct LadderDemap(DemapInput input, double step, int level, int* labels, float* llrs) : IVectorJob
{
    // A rung that cannot reach e^-11 of the nearest one is left out.
    private const double Negligible = 11;

    // Keeps products away from denormals, which are slow.
    private const int FloorExponent = -40;
    private const float Floor = 1f / (1L << -FloorExponent);

    [MethodImpl(Kernel)]
    public void Run<TVector>()
        where TVector : unmanaged, IFloatVector<TVector>
    {
        DemapInput job = input;
        int rungs = job.Points >> level;
        double spacing = step * (1 << level);
        double s = 2 * spacing * spacing * job.Weight;
        int further = 0;
        while (job.IsExact && further < rungs - 2 && 2 * s * ((further + 1) * (further + 1) / 4) < Negligible)
        {
            further++;
        }

        // The position on the ladder, less 1/2, is (top - y - prefix·step)/Δ - 1/2.
        TVector perSample = TVector.Create((float)(-1 / spacing));
        TVector perPrefix = TVector.Create(-1f / (1 << level));
        TVector origin = TVector.Create((float)(((job.Points - 1) / 2.0 / (1 << level)) - 0.5));
        TVector prefixMask = TVector.CreateInt((1 << level) - 1);
        TVector lastGap = TVector.Create(rungs - 2);
        TVector slope = TVector.Create((float)-s);
        TVector growth = TVector.Create((float)(2 * s * VectorMath<TVector>.Log2E));
        TVector decay = TVector.Create((float)(-s * VectorMath<TVector>.Log2E));
        TVector q = TVector.Create(further > 1 ? (float)Math.Exp(-2 * s) : 0);
        TVector shift = TVector.Create(VectorMath<TVector>.RoundingShift);
        for (nint t = 0; t < job.Count; t += TVector.Count)
        {
            TVector y = TVector.Load(job.Real + t);
            TVector offset = TVector.MultiplyAdd(TVector.IntToFloat(TVector.Load(labels + t) & prefixMask), perPrefix, origin);
            if (rungs == 2)
            {
                TVector.Store(llrs + t, TVector.MultiplyAdd(y, perSample, offset) * slope);
                continue;
            }

            TVector shiftedGap = TVector.Min(TVector.Max(TVector.MultiplyAdd(y, perSample, offset), default), lastGap) + shift;
            TVector gap = shiftedGap - shift;
            TVector u = TVector.MultiplyAdd(y, perSample, offset - gap);
            TVector llr = u * slope;
            if (further > 0)
            {
                TVector up = Factor(TVector.MultiplyAdd(u, growth, decay));
                TVector down = Factor(decay - (u * growth));
                llr += FurtherRungs(up, down, q, lastGap - gap, gap, further);
            }

            TVector.Store(llrs + t, llr ^ (shiftedGap << 31));
        }
    }

    [MethodImpl(Inline)]
    private static TVector Factor<TVector>(TVector exponent)
        where TVector : unmanaged, IFloatVector<TVector> =>
        VectorMath<TVector>.Exp2(TVector.Min(TVector.Max(exponent, TVector.Create(FloorExponent)), default));

    /// <summary>What the rungs beyond the nearest two add to the LLR. Above and below count those that exist.</summary>
    [MethodImpl(Inline)]
    private static TVector FurtherRungs<TVector>(TVector up, TVector down, TVector q, TVector above, TVector below, int further)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        TVector one = TVector.Create(1);

        // The first rung up has the bit of rung 0, the first one down that of rung 1; from there on they take turns.
        TVector upSum = TVector.IfLessInt(default, above, one + up, one);
        TVector downSum = TVector.IfLessInt(default, below, one + down, one);
        TVector upTerm = up;
        TVector downTerm = down;
        TVector upBefore = one;
        TVector downBefore = one;
        TVector passed = one;
        for (int n = 1; n < further; n++, passed += one)
        {
            up *= q;
            down *= q;
            TVector nextUp = TVector.Max(upBefore * up, TVector.Create(Floor));
            TVector nextDown = TVector.Max(downBefore * down, TVector.Create(Floor));
            upBefore = upTerm;
            downBefore = downTerm;
            upTerm = nextUp;
            downTerm = nextDown;
            TVector takesDown = upSum;
            upSum = TVector.IfLessInt(passed, above, downSum + upTerm, downSum);
            downSum = TVector.IfLessInt(passed, below, takesDown + downTerm, takesDown);
        }

        return further % 2 == 1 ? VectorMath<TVector>.LogRatio(upSum, downSum) : VectorMath<TVector>.LogRatio(downSum, upSum);
    }
}
