using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>Inside a loop the JIT branches for Math.Min, and noise defeats the predictor. The difference must not overflow.</summary>
internal static class Branchless
{
    [MethodImpl(Inline)]
    public static int Min(int a, int b) => b + ((a - b) & ((a - b) >> 31));

    [MethodImpl(Inline)]
    public static int Max(int a, int b) => a - ((a - b) & ((a - b) >> 31));
}
