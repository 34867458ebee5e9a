using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>
/// The two updates of successive cancellation, on one register of LLRs. A partial sum is held like an LLR, but only
/// its sign bit means anything; so a hard decision costs no instruction.
/// </summary>
internal unsafe interface ILlrArithmetic<TVector>
    where TVector : unmanaged, IVector<TVector>
{
    static abstract int ElementBytes { get; }

    /// <summary>The check node: the LLR of the sum of two bits.</summary>
    static abstract TVector F(TVector a, TVector b);

    /// <summary>The variable node: b + a, or b - a where the partial sum is 1.</summary>
    static abstract TVector G(TVector a, TVector b, TVector sums);

    /// <summary>The variable node, with packed partial sums from bit <paramref name="first"/> on.</summary>
    static abstract TVector G(TVector a, TVector b, byte* sums, int first);

    /// <summary>The variable node where the partial sum is 0.</summary>
    static abstract TVector Sum(TVector a, TVector b);

    /// <summary>Has the sign of b + a.</summary>
    static abstract TVector DecideSum(TVector a, TVector b);

    /// <summary>Has the sign of b - a.</summary>
    static abstract TVector DecideDifference(TVector a, TVector b);

    static abstract ulong Signs(TVector a);
}

internal readonly unsafe struct FloatLlrs<TVector, TCheck> : ILlrArithmetic<TVector>
    where TVector : unmanaged, IFloatVector<TVector>
    where TCheck : struct, ICheckNode
{
    public static int ElementBytes => sizeof(float);

    [MethodImpl(Inline)]
    public static TVector F(TVector a, TVector b) => TCheck.F(a, b);

    [MethodImpl(Inline)]
    public static TVector G(TVector a, TVector b, TVector sums) => TVector.FlipSigns(a, sums) + b;

    [MethodImpl(Inline)]
    public static TVector G(TVector a, TVector b, byte* sums, int first) =>
        TVector.FlipSigns(a, TVector.SpreadToSigns(((uint*)sums)[first >> 5], first & 31)) + b;

    [MethodImpl(Inline)]
    public static TVector Sum(TVector a, TVector b) => a + b;

    [MethodImpl(Inline)]
    public static TVector DecideSum(TVector a, TVector b) => a + b;

    [MethodImpl(Inline)]
    public static TVector DecideDifference(TVector a, TVector b) => b - a;

    [MethodImpl(Inline)]
    public static ulong Signs(TVector a) => TVector.Signs(a);
}

/// <summary>Min-sum on LLRs from -127 to 127. Keeping -128 out makes negation exact, and the decoder symmetric.</summary>
internal readonly unsafe struct ByteLlrs<TVector> : ILlrArithmetic<TVector>
    where TVector : unmanaged, IByteVector<TVector>
{
    public static int ElementBytes => sizeof(sbyte);

    [MethodImpl(Inline)]
    public static TVector F(TVector a, TVector b) => TVector.MinSumBytes(a, b);

    [MethodImpl(Inline)]
    public static TVector G(TVector a, TVector b, TVector sums) => typeof(TVector) == typeof(V128)
        ? Choose(V128.SpreadByteSigns(Unsafe.BitCast<TVector, V128>(sums)), a, b)
        : Sum(TVector.NegateWhereSign(a, sums), b);

    [MethodImpl(Inline)]
    public static TVector G(TVector a, TVector b, byte* sums, int first) => typeof(TVector) == typeof(V128)
        ? Choose(V128.SpreadToBytes(sums, first), a, b)
        : Sum(TVector.NegateWhereBit(a, sums, first), b);

    [MethodImpl(Inline)]
    public static TVector Sum(TVector a, TVector b) => TVector.MaxBytes(TVector.AddSaturated(a, b), TVector.CreateBytes(-127));

    [MethodImpl(Inline)]
    public static TVector DecideSum(TVector a, TVector b) => TVector.AddSaturated(a, b);

    [MethodImpl(Inline)]
    public static TVector DecideDifference(TVector a, TVector b) => TVector.SubtractSaturated(b, a);

    [MethodImpl(Inline)]
    public static ulong Signs(TVector a) => TVector.ByteSigns(a);

    // Leaves wait for their partial sums, so both outcomes are ready before those arrive.
    [MethodImpl(Inline)]
    private static TVector Choose(V128 isOne, TVector a, TVector b) => Unsafe.BitCast<V128, TVector>(V128.SelectBytes(
        isOne,
        Unsafe.BitCast<TVector, V128>(TVector.MaxBytes(TVector.SubtractSaturated(b, a), TVector.CreateBytes(-127))),
        Unsafe.BitCast<TVector, V128>(Sum(a, b))));
}
