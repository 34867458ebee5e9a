using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace PolarMlcFast.Kernels;

/// <summary>A kernel's arguments, with its loop written once for any register.</summary>
internal interface IVectorJob
{
    void Run<TVector>()
        where TVector : unmanaged, IFloatVector<TVector>;
}

internal static class TierDispatch
{
    public static SimdTier Widest =>
        Vector512.IsHardwareAccelerated && Avx512BW.IsSupported && Avx512DQ.IsSupported ? SimdTier.Vector512
        : Vector256.IsHardwareAccelerated && Avx2.IsSupported ? SimdTier.Vector256
        : Sse41.IsSupported || AdvSimd.Arm64.IsSupported ? SimdTier.Vector128
        : SimdTier.Scalar;

    [MethodImpl(Inline)]
    public static void Run<TJob>(this SimdTier tier, TJob job)
        where TJob : IVectorJob, allows ref struct
    {
        switch (tier)
        {
            case SimdTier.Vector512:
                job.Run<V512>();
                break;
            case SimdTier.Vector256:
                job.Run<V256>();
                break;
            case SimdTier.Vector128:
                job.Run<V128>();
                break;
            default:
                job.Run<OneFloat>();
                break;
        }
    }

    /// <summary>The LLRs that one register of this tier holds.</summary>
    public static int Lanes(this SimdTier tier, LlrPrecision precision) =>
        tier == SimdTier.Scalar ? 1 : (8 << (int)tier) / precision.Bytes();

    public static int Bytes(this LlrPrecision precision) => precision == LlrPrecision.Int8 ? sizeof(sbyte) : sizeof(float);

    public static SimdTier AtMost(this SimdTier tier, SimdTier limit) => tier < limit ? tier : limit;
}
