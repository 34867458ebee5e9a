using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>
/// Demaps one level of set-partitioned ASK with two exponentials, however many points there are. The candidates are the
/// rungs of a ladder with spacing Δ, and the level's bit alternates along it. Let the symbol lie between rungs 0 and 1, at
/// 1/2 + u, and let s = Δ²/σ². Those two give the max-log LLR, -s·u. Going outwards, each further rung's likelihood is that
/// of the rung two nearer times exp(±2s·u - s)·q^n, where q = exp(-2s) and n counts the rungs passed.
/// </summary>
internal readonly unsafe struct LadderDemap : IVectorJob
{
    // A rung that cannot reach e^-9 of the nearest one is left out.
    private const double Negligible = 9;

    // Keeps products away from denormals, which are slow.
    private const int FloorExponent = -40;
    private const float Floor = 1f / (1L << -FloorExponent);

    private readonly DemapInput input;
    private readonly int level;
    private readonly int* labels;
    private readonly float* llrs;
    private readonly int rungs;
    private readonly float perSample;
    private readonly float s;
    private readonly float q;

    // The rungs that count on each side, beyond the nearest two.
    private readonly int further;

    [MethodImpl(Inline)]
    public LadderDemap(in DemapInput input, double step, int level, int* labels, float* llrs)
    {
        this.input = input;
        this.level = level;
        this.labels = labels;
        this.llrs = llrs;
        rungs = input.Points >> level;
        double spacing = step * (1 << level);
        perSample = (float)(-1 / spacing);
        s = (float)(2 * spacing * spacing * input.Weight);
        while (input.IsExact && further < rungs - 2 && 2 * s * ((further + 1) * (further + 1) / 4) < Negligible)
        {
            further++;
        }

        q = further > 1 ? (float)Math.Exp(-2.0 * s) : 0;
    }

    private float* Gaps => input.PerSymbol;

    private float* Sums => input.PerSymbol + DemapEngine.Stage;

    [MethodImpl(Kernel)]
    public void Run<TVector>()
        where TVector : unmanaged, IFloatVector<TVector>
    {
        for (nint first = 0; first < input.Count; first += DemapEngine.Stage)
        {
            nint count = Math.Min(DemapEngine.Stage, input.Count - first);
            Locate<TVector>(input.Real + first, labels + first, llrs + first, count);
            if (further > 0)
            {
                SumFurtherRungs<TVector>(llrs + first, count);
                Finish<TVector>(llrs + first, count);
            }
        }
    }

    /// <summary>Finds the gap that each symbol lies in, and its max-log LLR. That is final if no further rung counts.</summary>
    [MethodImpl(Inline)]
    private void Locate<TVector>(float* samples, int* lower, float* target, nint count)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        // The position on the ladder, less 1/2, is (top - y - prefix·step)/Δ - 1/2.
        TVector scale = TVector.Create(perSample);
        TVector perPrefix = TVector.Create(-1f / (1 << level));
        TVector origin = TVector.Create(((input.Points - 1f) / (2 << level)) - 0.5f);
        TVector prefixMask = TVector.CreateInt((1 << level) - 1);
        TVector lastGap = TVector.Create(rungs - 2);
        TVector slope = TVector.Create(-s);
        TVector shift = TVector.Create(VectorMath<TVector>.RoundingShift);
        (bool hasOneGap, bool isFinal) = (rungs == 2, further == 0);
        float* gaps = Gaps;
        for (nint t = 0; t < count; t += TVector.Count)
        {
            TVector y = TVector.Load(samples + t);
            TVector offset = TVector.MultiplyAdd(TVector.IntToFloat(TVector.Load(lower + t) & prefixMask), perPrefix, origin);
            TVector position = TVector.MultiplyAdd(y, scale, offset);
            if (hasOneGap)
            {
                TVector.Store(target + t, position * slope);
                continue;
            }

            TVector shiftedGap = TVector.Min(TVector.Max(position, default), lastGap) + shift;
            TVector llr = TVector.MultiplyAdd(y, scale, offset - (shiftedGap - shift)) * slope;
            TVector.Store(target + t, isFinal ? llr ^ (shiftedGap << 31) : llr);
            TVector.Store(gaps + t, shiftedGap);
        }
    }

    /// <summary>Sums each bit's likelihoods, relative to that of its nearest rung. Past an end of the ladder nothing is added.</summary>
    [MethodImpl(Inline)]
    private void SumFurtherRungs<TVector>(float* maxLog, nint count)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        TVector one = TVector.Create(1);
        TVector bottom = TVector.Create(VectorMath<TVector>.RoundingShift);
        TVector top = TVector.Create(VectorMath<TVector>.RoundingShift + rungs - 2);
        TVector decay = TVector.Create(s * VectorMath<TVector>.Log2E);
        TVector ratio = TVector.Create(q);
        int rounds = further;
        float* gaps = Gaps;
        float* sums = Sums;
        for (nint t = 0; t < count; t += TVector.Count)
        {
            TVector gap = TVector.Load(gaps + t);
            TVector up = Factor(TVector.Load(maxLog + t), 2 * VectorMath<TVector>.Log2E, decay);
            TVector down = Factor(TVector.Load(maxLog + t), -2 * VectorMath<TVector>.Log2E, decay);

            // The first rung up has the bit of rung 0, the first one down that of rung 1; from there on they take turns.
            TVector sum0 = TVector.IfLessInt(gap, top, one + up, one);
            TVector sum1 = TVector.IfLessInt(bottom, gap, one + down, one);
            (TVector evenUp, TVector evenDown, TVector oddUp, TVector oddDown) = (up, down, one, one);
            for (int n = 1; n < rounds; n += 2)
            {
                (up, down) = (up * ratio, down * ratio);
                (oddUp, oddDown) = (Term(oddUp, up), Term(oddDown, down));
                sum1 = TVector.IfLessInt(gap, TVector.SubtractInt(top, TVector.CreateInt(n)), sum1 + oddUp, sum1);
                sum0 = TVector.IfLessInt(TVector.AddInt(bottom, TVector.CreateInt(n)), gap, sum0 + oddDown, sum0);
                if (n + 1 < rounds)
                {
                    (up, down) = (up * ratio, down * ratio);
                    (evenUp, evenDown) = (Term(evenUp, up), Term(evenDown, down));
                    sum0 = TVector.IfLessInt(gap, TVector.SubtractInt(top, TVector.CreateInt(n + 1)), sum0 + evenUp, sum0);
                    sum1 = TVector.IfLessInt(TVector.AddInt(bottom, TVector.CreateInt(n + 1)), gap, sum1 + evenDown, sum1);
                }
            }

            TVector.Store(sums + t, sum0);
            TVector.Store(sums + DemapEngine.Stage + t, sum1);
        }
    }

    // The rungs of the two bits alternate, so neither sum is more than twice the other.
    [MethodImpl(Inline)]
    private void Finish<TVector>(float* target, nint count)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        float* gaps = Gaps;
        float* sums = Sums;
        for (nint t = 0; t < count; t += TVector.Count)
        {
            TVector llr = VectorMath<TVector>.AddLogOfNearRatio(
                TVector.Load(target + t), TVector.Load(sums + t), TVector.Load(sums + DemapEngine.Stage + t));
            TVector.Store(target + t, llr ^ (TVector.Load(gaps + t) << 31));
        }
    }

    // It exceeds 1, and may be garbage, only past an end of the ladder, where it is not used.
    [MethodImpl(Inline)]
    private static TVector Factor<TVector>(TVector maxLog, float growth, TVector decay)
        where TVector : unmanaged, IFloatVector<TVector> =>
        VectorMath<TVector>.RoughExp2OfMinus(
            TVector.Min(TVector.MultiplyAdd(maxLog, TVector.Create(growth), decay), TVector.Create(-FloorExponent)));

    [MethodImpl(Inline)]
    private static TVector Term<TVector>(TVector twoNearer, TVector factor)
        where TVector : unmanaged, IFloatVector<TVector> => TVector.Max(twoNearer * factor, TVector.Create(Floor));
}
