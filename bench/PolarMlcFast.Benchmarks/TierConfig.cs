using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;

namespace PolarMlcFast.Benchmarks;

/// <summary>One job for each tier that this CPU has, with allocations. Add <c>--disasm</c> for the machine code.</summary>
internal sealed class TierConfig : ManualConfig
{
    private const string ExpectedTier = "POLARMLC_EXPECTED_TIER";

    public TierConfig()
    {
        Add(DefaultConfig.Instance);
        AddDiagnoser(MemoryDiagnoser.Default);
        HideColumns("EnvironmentVariables");
        WithBuildTimeout(TimeSpan.FromMinutes(10));
        foreach (SimdTier tier in Enum.GetValues<SimdTier>().Where(tier => tier <= Simd.Tier))
        {
            string? widerTier = tier == Simd.Tier ? null : tier switch
            {
                SimdTier.Vector256 => "DOTNET_EnableAVX512",
                SimdTier.Vector128 => "DOTNET_EnableAVX2",
                _ => "DOTNET_EnableHWIntrinsic",
            };
            Job job = Job.Default.WithWarmupCount(3).WithIterationCount(10)
                .WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(150))
                .WithEnvironmentVariable(ExpectedTier, tier.ToString());
            AddJob((widerTier is null ? job : job.WithEnvironmentVariable(widerTier, "0")).WithId(tier.ToString()));
        }
    }

    /// <summary>The runtime ignores a switch that it does not know, so each benchmark checks the tier that it got.</summary>
    public static void RequireTier()
    {
        if (Environment.GetEnvironmentVariable(ExpectedTier) is { } expected && expected != Simd.Tier.ToString())
        {
            throw new InvalidOperationException($"The job is for {expected}, but runs on {Simd.Tier}.");
        }
    }
}
