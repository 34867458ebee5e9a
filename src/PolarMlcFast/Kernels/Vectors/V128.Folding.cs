using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PolarMlcFast.Kernels;

// A node smaller than the register is repeated to fill it. These split such a node into halves that repeat in turn.
internal readonly partial struct V128
{
    [MethodImpl(Inline)]
    public static V128 LowerHalves(V128 a, int halfBytes) =>
        new(Vector128.ShuffleNative(a.v.AsByte(), Vector128<byte>.Indices & Vector128.Create((byte)~halfBytes)).AsSingle());

    [MethodImpl(Inline)]
    public static V128 UpperHalves(V128 a, int halfBytes) =>
        new(Vector128.ShuffleNative(a.v.AsByte(), Vector128<byte>.Indices | Vector128.Create((byte)halfBytes)).AsSingle());

    /// <summary>Sets the top bit of each byte in a lower half, and clears it in the upper halves.</summary>
    [MethodImpl(Inline)]
    public static V128 LowerHalfSigns(int halfBytes) =>
        new(((Vector128<byte>.Indices & Vector128.Create((byte)halfBytes)) - Vector128<byte>.One).AsSingle());
}
