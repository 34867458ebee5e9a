using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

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
    public static bool IsClean(TVector probe) =>
        !TVector.AnyLessInt(TVector.Create(float.PositiveInfinity), VectorMath<TVector>.Abs(probe));
}
