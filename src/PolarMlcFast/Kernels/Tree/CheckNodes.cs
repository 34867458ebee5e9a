using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>The LLR of the sum of two bits, on floats.</summary>
internal interface ICheckNode
{
    static abstract TVector F<TVector>(TVector a, TVector b)
        where TVector : unmanaged, IFloatVector<TVector>;
}

internal readonly struct MinSumCheck : ICheckNode
{
    [MethodImpl(Inline)]
    public static TVector F<TVector>(TVector a, TVector b)
        where TVector : unmanaged, IFloatVector<TVector> => TVector.MinSum(a, b);
}

internal readonly struct ExactCheck : ICheckNode
{
    // From here on, raising both magnitudes raises the result by as much, to within e^-32.
    private const float Linear = 16;

    // With p = e^-|a| and q = e^-|b|, |f| = ln(1 + (1 - p)(1 - q) / (p + q)). Unlike min-sum plus corrections,
    // this keeps its relative precision for the tiny LLRs of bad channels, whose sign still decides a bit.
    [MethodImpl(Kernel)]
    public static TVector F<TVector>(TVector a, TVector b)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        TVector weak = TVector.Min(VectorMath<TVector>.Abs(a), VectorMath<TVector>.Abs(b));
        TVector gap = TVector.Max(VectorMath<TVector>.Abs(a), VectorMath<TVector>.Abs(b)) - weak;
        TVector low = TVector.Min(weak, TVector.Create(Linear));
        TVector logP = low * TVector.Create(-VectorMath<TVector>.Log2E);
        TVector logQ = (low + TVector.Min(gap, TVector.Create(2 * Linear))) * TVector.Create(-VectorMath<TVector>.Log2E);
        TVector ratio = VectorMath<TVector>.Exp2MinusOne(logP) * VectorMath<TVector>.Exp2MinusOne(logQ)
            / (VectorMath<TVector>.Exp2(logP) + VectorMath<TVector>.Exp2(logQ));
        return TVector.FlipSigns(VectorMath<TVector>.LogOnePlus(VectorMath<TVector>.Abs(ratio)) + (weak - low), a ^ b);
    }
}
