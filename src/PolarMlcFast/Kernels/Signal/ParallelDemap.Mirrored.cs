using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

// Gray ASK with one exponential per symbol, however many points there are. Rung j of the symbol's own side lies at
// (j + 1/2)·Δ, and its likelihood is that of rung j - 1 times u·exp(-2wΔ²·j), where u = exp(2wΔ·|y|). Its mirror image has
// the same label but for the top bit, and u^-(2j + 1) times the likelihood.
internal readonly unsafe partial struct ParallelDemap
{
    // Keeps products away from denormals, which are slow.
    private const float SmallestMirror = 1f / (1L << 40);

    // The innermost rung starts the chain, so it must not fall below 2^(Headroom - this).
    private const float LargestCost = 210;

    [MethodImpl(Kernel)]
    private void SumMirrored<TVector>(nint first, nint end)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        DemapInput job = input;
        int bits = int.Log2(job.Points);
        float step = 2 * job.Peak / (job.Points - 1);
        float scale = MathF.Sqrt(job.Weight * VectorMath<TVector>.Log2E);
        TVector limit = TVector.Create((step / 2) + (MathF.Sqrt(LargestCost) / scale));
        TVector exponentOfPeak = TVector.Create(VectorMath<TVector>.RoundingShift + 127 + Headroom);
        (TVector slope, TVector offset) = (TVector.Create(scale), TVector.Create(-scale * step / 2));
        TVector growth = TVector.Create(2 * scale * scale * step);
        var sums = (TVector*)job.PerSymbol;
        for (nint t = first; t < end; t += TVector.Count, sums += 2 * bits)
        {
            // A common factor cancels, so a power of two will do for the first rung. A zero sends a far outlier to Repair.
            TVector magnitude = TVector.Min(VectorMath<TVector>.Abs(TVector.Load(job.Real + t)), limit);
            TVector distance = TVector.MultiplyAdd(magnitude, slope, offset);
            sums[0] = TVector.IfLessInt(magnitude, limit, (exponentOfPeak - (distance * distance)) << 23, default);
            sums[1] = VectorMath<TVector>.Exp2(magnitude * growth);
            sums[2] = TVector.Create(1) / sums[1];
        }

        sums = (TVector*)job.PerSymbol;
        for (nint t = first; t < end; t += TVector.Count, sums += 2 * bits)
        {
            Climb(job, TVector.Load(job.Real + t) >> 31, sums, sums + (2 * bits) - 2);
            Fold((TVector*)job.PerPoint, job.Points >> 3, sums + 4);
        }
    }

    /// <summary>
    /// Takes the rungs four at a time, from the first one's likelihood, u and 1/u in <paramref name="sums"/>. Stores the sums
    /// for label bits 0 and 1 and for the top bit, and each group's likelihood.
    /// </summary>
    [MethodImpl(Inline)]
    private static void Climb<TVector>(in DemapInput job, TVector isNegative, TVector* sums, TVector* topSums)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        (TVector p0, TVector u, TVector perU) = (sums[0], sums[1], sums[2]);
        TVector firstImage = p0 * perU;
        TVector mirror = TVector.Max(perU, TVector.Create(SmallestMirror));
        TVector fade = mirror * mirror;
        (TVector even, TVector odd, TVector lower, TVector upper) = (default, default, default, default);
        (TVector near, TVector far) = (default, default);
        GrayRungs.Rung* rung = job.Rungs;
        for (nint group = (job.Points >> 3) - 1; group >= 0; group--, rung += 4)
        {
            TVector p1 = p0 * (u * TVector.Create(rung[0].Decay));
            TVector p2 = p1 * (u * TVector.Create(rung[1].Decay));
            TVector p3 = p2 * (u * TVector.Create(rung[2].Decay));
            near += p0 + p1 + (p2 + p3);
            TVector both0 = WithImage(p0, ref mirror, fade);
            TVector both1 = WithImage(p1, ref mirror, fade);
            TVector both2 = WithImage(p2, ref mirror, fade);
            TVector both3 = WithImage(p3, ref mirror, fade);
            p0 = p3 * (u * TVector.Create(rung[3].Decay));

            // The images alone would drown in the mirror's floor, so they are summed apart, by Horner's rule.
            far = TVector.MultiplyAdd(far, perU, TVector.Create(rung[0].Coefficient));
            far = TVector.MultiplyAdd(far, perU, TVector.Create(rung[1].Coefficient));
            far = TVector.MultiplyAdd(far, perU, TVector.Create(rung[2].Coefficient));
            far = TVector.MultiplyAdd(far, perU, TVector.Create(rung[3].Coefficient));

            // Bit 0 runs 0, 1, 1, 0. Bit 1 runs 1, 1, 0, 0 in the outermost group, and the other way round in its neighbour.
            (TVector inner, TVector outer) = (both0 + both1, both2 + both3);
            even += both0 + both3;
            odd += both1 + both2;
            (lower, upper) = (upper + outer, lower + inner);
            ((TVector*)job.PerPoint)[group ^ (group >> 1)] = inner + outer;
        }

        far *= firstImage;
        sums[0] = even;
        sums[1] = odd;
        sums[2] = lower;
        sums[3] = upper;
        topSums[0] = TVector.Select(isNegative, far, near);
        topSums[1] = TVector.Select(isNegative, near, far);
    }

    [MethodImpl(Inline)]
    private static TVector WithImage<TVector>(TVector likelihood, ref TVector mirror, TVector fade)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        TVector both = TVector.MultiplyAdd(likelihood, mirror, likelihood);
        mirror = TVector.Max(mirror * fade, TVector.Create(SmallestMirror));
        return both;
    }
}
