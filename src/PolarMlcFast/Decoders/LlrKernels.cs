using PolarMlcFast.Kernels;

namespace PolarMlcFast;

/// <summary>
/// The two updates of successive cancellation over spans, for a caller with its own tree. Inputs are limited to ±1e30,
/// so ±∞ means a known bit; NaN is refused. The destination may be one of the inputs, but must not overlap one otherwise.
/// </summary>
public static class LlrKernels
{
    /// <summary>The check node: the LLR of the sum of two bits.</summary>
    public static void F(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> destination, CheckNode checkNode = CheckNode.MinSum) =>
        F(Simd.Tier, a, b, destination, checkNode);

    /// <summary>The variable node: b + a where the packed bit is 0, and b - a where it is 1.</summary>
    public static void G(ReadOnlySpan<float> a, ReadOnlySpan<float> b, ReadOnlySpan<byte> packedBits, Span<float> destination) =>
        G(Simd.Tier, a, b, packedBits, destination);

    internal static void F(SimdTier tier, ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> destination, CheckNode checkNode)
    {
        Require.InRange((int)checkNode, 0, (int)CheckNode.Exact, "The check node", nameof(checkNode));
        Validate(a, b, destination);
        if (checkNode == CheckNode.Exact)
        {
            SpanUpdate<ExactCheck>.Apply(tier, a, b, default, destination);
        }
        else
        {
            SpanUpdate<MinSumCheck>.Apply(tier, a, b, default, destination);
        }
    }

    internal static void G(
        SimdTier tier, ReadOnlySpan<float> a, ReadOnlySpan<float> b, ReadOnlySpan<byte> packedBits, Span<float> destination)
    {
        Require.Output(packedBits.Length, Bits.ByteCount(a.Length), nameof(packedBits));
        Validate(a, b, destination);
        SpanUpdate<MinSumCheck>.Apply(tier, a, b, packedBits, destination);
    }

    private static void Validate(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> destination)
    {
        Require.Input(b.Length, a.Length, nameof(b));
        Require.Output(destination.Length, a.Length, nameof(destination));
        if ((a.Overlaps(destination[..a.Length], out int offset) && offset != 0)
            || (b.Overlaps(destination[..a.Length], out offset) && offset != 0))
        {
            throw new ArgumentException("The destination overlaps an input without being it.", nameof(destination));
        }

        Require.NoNaN(a, 0, a.Length, a.Length, nameof(a));
        Require.NoNaN(b, 0, b.Length, b.Length, nameof(b));
    }
}
