using System.Text.Json;

namespace PolarMlcFast.Cli.Tests;

public class BenchTests : ToolTest
{
    [Fact]
    public void TheStandardTableHasEveryCodePrecisionAndMode()
    {
        JsonElement json = Run("bench --max-seconds 0.001 --format json").Json;
        JsonElement[] results = [.. json.GetProperty("results").EnumerateArray()];

        Assert.NotEmpty(json.GetProperty("cpu").GetString()!);
        Assert.Equal(Simd.Tier.ToString(), json.GetProperty("tier").GetString());
        Assert.Equal(20,
            results.Select(row => $"{row.GetProperty("k")} {row.GetProperty("precision")} {row.GetProperty("mode")}").Distinct().Count());
        Assert.All(results, row => Assert.True(row.GetProperty("info_mbps").GetDouble() > 0 && row.GetProperty("fer").GetDouble() <= 1));
    }

    [Fact]
    public void OneCodeIsMeasuredWithItsErrorRate()
    {
        string[] Row(string point) => [.. Run($"bench {Small} --list 2 --mode single --max-seconds 0.001 --format csv --ebn0 {point}")
            .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Single().Split(',')];

        Assert.Equal("0", Row("30")[^1]);
        Assert.Equal("1", Row("-40")[^1]);
        Assert.Contains("4-ASK SP multilevel, N = 32, K = 30, SC", Run($"bench {Small} --ebn0 5 --max-seconds 0.001").Output);
    }

    [Theory]
    [InlineData("bench --mode both", "--mode")]
    [InlineData("bench --ebn0 3", "--symbols")]
    [InlineData("bench --symbols 64 -k 32", "--ebn0")]
    [InlineData("bench --max-seconds 0", "--max-seconds")]
    public void MistakesAreNamed(string line, string cause) => AssertBadInput(line, cause);
}
