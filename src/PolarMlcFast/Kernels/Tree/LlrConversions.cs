using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>Turns a caller's LLRs into ones that the tree can take, 64 at a time.</summary>
internal unsafe interface ILlrConversion
{
    /// <summary>The LLR of a known bit. 2^20 of them still add up to a finite float.</summary>
    const float Certain = 1e30f;

    static abstract int SourceBytes { get; }

    static abstract int TargetBytes { get; }

    /// <summary>Scales and limits the LLRs.</summary>
    static abstract void Convert(byte* source, byte* target, float scale);

    /// <summary>Negates the converted LLRs whose bit is set.</summary>
    static abstract void Flip(byte* target, byte* bits);
}

internal readonly unsafe struct FloatToFloat<TVector> : ILlrConversion
    where TVector : unmanaged, IFloatVector<TVector>
{
    public static int SourceBytes => sizeof(float);

    public static int TargetBytes => sizeof(float);

    [MethodImpl(Inline)]
    public static void Convert(byte* source, byte* target, float scale)
    {
        for (nint at = 0; at < 64 * sizeof(float); at += 4 * sizeof(TVector))
        {
            ConvertOne(source + at, target + at, scale);
            ConvertOne(source + at + sizeof(TVector), target + at + sizeof(TVector), scale);
            ConvertOne(source + at + (2 * sizeof(TVector)), target + at + (2 * sizeof(TVector)), scale);
            ConvertOne(source + at + (3 * sizeof(TVector)), target + at + (3 * sizeof(TVector)), scale);
        }
    }

    [MethodImpl(Inline)]
    public static void Flip(byte* target, byte* bits)
    {
        for (int i = 0; i < 64; i += TVector.Count)
        {
            TVector signs = TVector.SpreadToSigns((uint)(*(ulong*)bits >> i), 0);
            TVector.Store((float*)target + i, TVector.FlipSigns(TVector.Load((float*)target + i), signs));
        }
    }

    [MethodImpl(Inline)]
    private static void ConvertOne(byte* source, byte* target, float scale) =>
        TVector.Store(target, TVector.Clamp(TVector.Load(source) * TVector.Create(scale), TVector.Create(ILlrConversion.Certain)));
}

internal readonly unsafe struct FloatToByte<TVector> : ILlrConversion
    where TVector : unmanaged, IByteVector<TVector>
{
    public static int SourceBytes => sizeof(float);

    public static int TargetBytes => sizeof(sbyte);

    [MethodImpl(Inline)]
    public static void Convert(byte* source, byte* target, float scale)
    {
        for (nint i = 0; i < 64; i += sizeof(TVector))
        {
            TVector.Store(target + i, TVector.Quantize((float*)source + i, scale));
        }
    }

    [MethodImpl(Inline)]
    public static void Flip(byte* target, byte* bits) => ByteToByte<TVector>.Flip(target, bits);
}

internal readonly unsafe struct ByteToByte<TVector> : ILlrConversion
    where TVector : unmanaged, IByteVector<TVector>
{
    public static int SourceBytes => sizeof(sbyte);

    public static int TargetBytes => sizeof(sbyte);

    [MethodImpl(Inline)]
    public static void Convert(byte* source, byte* target, float scale)
    {
        for (nint i = 0; i < 64; i += sizeof(TVector))
        {
            TVector.Store(target + i, TVector.MaxBytes(TVector.Load(source + i), TVector.CreateBytes(-127)));
        }
    }

    [MethodImpl(Inline)]
    public static void Flip(byte* target, byte* bits)
    {
        for (int i = 0; i < 64; i += sizeof(TVector))
        {
            TVector.Store(target + i, TVector.NegateWhereBit(TVector.Load(target + i), bits, i));
        }
    }
}

internal readonly unsafe struct ByteToFloat<TVector> : ILlrConversion
    where TVector : unmanaged, IFloatVector<TVector>
{
    public static int SourceBytes => sizeof(sbyte);

    public static int TargetBytes => sizeof(float);

    [MethodImpl(Inline)]
    public static void Convert(byte* source, byte* target, float scale)
    {
        for (nint i = 0; i < 64; i += TVector.Count)
        {
            TVector.Store((float*)target + i, TVector.Widen((sbyte*)source + i));
        }
    }

    [MethodImpl(Inline)]
    public static void Flip(byte* target, byte* bits) => FloatToFloat<TVector>.Flip(target, bits);
}

/// <summary>Finds NaN with one addition per register: a sum is NaN if a term is, or, harmlessly, if +∞ meets -∞.</summary>
internal static unsafe class NanProbe<TVector>
    where TVector : unmanaged, IFloatVector<TVector>
{
    [MethodImpl(Inline)]
    public static TVector Add64(TVector probe, byte* floats)
    {
        for (nint at = 0; at < 64 * sizeof(float); at += 4 * sizeof(TVector))
        {
            probe += TVector.Load(floats + at) + TVector.Load(floats + at + sizeof(TVector))
                + (TVector.Load(floats + at + (2 * sizeof(TVector))) + TVector.Load(floats + at + (3 * sizeof(TVector))));
        }

        return probe;
    }

    [MethodImpl(Inline)]
    public static bool IsClean(TVector probe) => !TVector.AnyLessInt(TVector.Create(float.PositiveInfinity), VectorMath<TVector>.Abs(probe));
}
