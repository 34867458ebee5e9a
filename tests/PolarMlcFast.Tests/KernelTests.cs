using FsCheck;
using PolarMlcFast.Kernels;

namespace PolarMlcFast.Tests;

public class KernelTests
{
    /// <summary>A misspelt switch is ignored without a word, so CI says which tier it meant to test.</summary>
    [Fact]
    public void TheTierIsTheOneThatWasAskedFor()
    {
        string? limit = Environment.GetEnvironmentVariable("POLARMLC_EXPECTED_TIER");
        SimdTier widest = System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated ? SimdTier.Vector512
            : System.Runtime.Intrinsics.Vector256.IsHardwareAccelerated ? SimdTier.Vector256
            : System.Runtime.Intrinsics.Vector128.IsHardwareAccelerated ? SimdTier.Vector128
            : SimdTier.Scalar;
        Assert.Equal(limit is null ? widest : Enum.Parse<SimdTier>(limit), Simd.Tier);
    }

    [SeededProperty(MaxTest = 200)]
    public void FAndGEqualTheReferenceOnEveryTier(DoNotSize<int> seed)
    {
        var cases = new Cases(seed);
        int count = cases.Random.Next(100);
        float[] llrs =
            [.. Enumerable.Range(0, 2 * count).Select(_ => (float)(cases.Gaussian() * cases.Pick(0, 1e-6, 0.01, 1, 10, 1e3, 1e20)))];
        double[] exact = [.. llrs.Select(llr => (double)llr)];
        byte[] sums = cases.BitsOf(count);
        foreach (SimdTier tier in Cases.Tiers)
        {
            (var a, var b) = (new Guarded<float>(llrs.AsSpan(0, count), float.NaN), new Guarded<float>(llrs.AsSpan(count), float.NaN));
            var result = new Guarded<float>(count, 77);
            LlrKernels.F(tier, a.Span, b.Span, result.Span, CheckNode.MinSum);
            Assert.Equal(new ReferenceArithmetic().F(exact).Select(llr => (float)llr), result.Checked());

            LlrKernels.F(tier, a.Span, b.Span, result.Span, CheckNode.Exact);
            Assert.All(new ReferenceArithmetic(CheckNode.Exact).F(exact).Zip(result.Checked()),
                pair => Assert.Equal(pair.First, pair.Second, 1e-5 * Math.Abs(pair.First)));

            LlrKernels.G(tier, a.Span, b.Span, Cases.Pack(sums), b.Span);
            Assert.Equal(new ReferenceArithmetic().G(exact, sums).Select(llr => (float)llr), b.Checked());
        }
    }

    [Fact]
    public void OppositeInfinitiesCancel()
    {
        float[] result = [1];
        LlrKernels.G([float.PositiveInfinity], [float.NegativeInfinity], [0], result);
        Assert.Equal(0, result[0]);
    }

    [SeededProperty]
    public void BitFieldsMoveTheBitsUnderTheMask(DoNotSize<ulong> word, DoNotSize<ulong> runs, bool dense)
    {
        ulong mask = dense ? runs.Item | (runs.Item << 1) | (runs.Item << 2) | (1UL << 63) : runs.Item;
        ulong packed = Enumerable.Range(0, 64).Reverse().Where(i => ((mask >> i) & 1) == 1)
            .Aggregate(0UL, (sum, i) => (sum << 1) | ((word.Item >> i) & 1));
        Assert.Equal(packed, BitFields.Extract(word.Item, mask));
        Assert.Equal(word.Item & mask, BitFields.Deposit(packed, mask));
    }
}
