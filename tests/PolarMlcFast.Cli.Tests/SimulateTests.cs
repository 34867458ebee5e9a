using System.Text.Json;
using System.Xml.Linq;

namespace PolarMlcFast.Cli.Tests;

public sealed class SimulateTests : ToolTest
{
    [Fact]
    public void ThePapersCodeHasThePromisedFieldsAndRates()
    {
        Outcome outcome = Run("simulate --mod 16ask --labeling sp --symbols 128 -k 256 --ebn0 7.5,9.8 --format json");
        JsonElement[] points = outcome.Points;

        Assert.Superset(
            new HashSet<string>
            {
                "ebn0_db",
                "esn0_db",
                "frames",
                "frame_errors",
                "bit_errors",
                "fer",
                "ber",
                "fer_low",
                "fer_high",
                "estimated_fer",
                "seconds",
            },
            points[0].EnumerateObject().Select(field => field.Name).ToHashSet());
        Assert.Equal("16ask", outcome.Json.GetProperty("settings").GetProperty("mod").GetString());
        Assert.InRange(points[0].GetProperty("fer").GetDouble(), 0.3, 0.55);
        Assert.InRange(points[1].GetProperty("fer").GetDouble(), 0.6e-3, 1.6e-3);
        Assert.Equal(8.441e-4, points[1].GetProperty("estimated_fer").GetDouble(), 4e-5);
    }

    [Fact]
    public void TheTableShowsTheTierAndABoundAndOnlyATerminalGetsTheBar()
    {
        const string Line = $"simulate {Small} --ebn0 3,9 --max-frames 1e2 --crc crc6";
        Outcome outcome = Run(Line);
        string[] lines = outcome.Output.TrimEnd().Split('\n');

        Assert.Contains(Simd.Tier.ToString(), lines[0], StringComparison.Ordinal);
        Assert.Contains("undetected", lines[1], StringComparison.Ordinal);
        Assert.Matches(@"^ +9\.00 +8\.72 +100 +0 +<3\.62e-02 ", lines[3]);
        Assert.Equal((4, ""), (lines.Length, outcome.Error));
        Assert.StartsWith("\r[", Try(Line, isLive: true).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--esn0 -2", "esn0_db", "-2")]
    [InlineData("--ebn0 -1,-3,0.5", "ebn0_db", "-1 -3 0.5")]
    [InlineData("--ebn0 -0.1:0.1:0.3", "ebn0_db", "-0.1 0 0.1 0.2 0.3")]
    [InlineData("--ebn0=2:-1.5:-2", "ebn0_db", "2 0.5 -1")]
    [InlineData("--channel bec --probability 0.3:0.1:0.5", "probability", "0.3 0.4 0.5")]
    public void PointsAreTheNumbersAsTyped(string flags, string field, string values) => Assert.Equal(
        values,
        string.Join(
            ' ',
            Run($"simulate --symbols 8 -k 4 --max-frames 1 --format json {flags}").Points.Select(point => point.GetProperty(field))));

    [Theory]
    [InlineData("--labeling gray", "labeling", "gray")]
    [InlineData("--scheme bicm", "labeling", "gray")]
    [InlineData("--scheme bicm --labeling sp", "scheme", "bicm")]
    [InlineData("--crc 0x11021", "crc", "crc16")]
    [InlineData("--crc 8:0x07:0xFF", "crc", "8:0x7:0xFF")]
    [InlineData("--systematic", "systematic", "True")]
    [InlineData("--bit-reversed", "bit_reversed", "True")]
    [InlineData("--frozen zero", "frozen", "zero")]
    [InlineData("--construction rm", "construction", "rm")]
    [InlineData("--design-ebn0 -9", "design_ebn0_db", "-9")]
    [InlineData("--precision int8", "precision", "int8")]
    [InlineData("--check-node exact", "check_node", "exact")]
    [InlineData("--demapper max-log", "demapper", "max-log")]
    [InlineData("--list 4", "list", "4")]
    [InlineData("--list 4 --adaptive --crc crc6 --precision int8", "adaptive", "True")]
    [InlineData("--channel rayleigh", "channel", "rayleigh")]
    [InlineData("--seed 18446744073709551615", "seed", "18446744073709551615")]
    public void EachFlagIsRecordedAndChangesTheCounts(string flags, string setting, string value)
    {
        const string Plain = "simulate --mod 4ask --symbols 128 -k 120 --ebn0 2 --errors 1000 --format json";
        Outcome outcome = Run($"{Plain} {flags}");

        Assert.Equal(value, outcome.Json.GetProperty("settings").GetProperty(setting).ToString());
        Assert.NotEqual(Run(Plain).Counts, outcome.Counts);
    }

    [Fact]
    public void ASavedCodeOrOrderGivesTheCountsOfItsDesign()
    {
        Run($"design {Small} --ebn0 4 --out ~/code.json");
        Run($"design {Small} --ebn0 4 --out ~/order.pc");
        string[] expected = Run($"simulate {Small} --design-ebn0 4 --ebn0 2,3 --format json").Counts;

        Assert.Equal(expected, Run("simulate --code ~/code.json --ebn0 2,3 --format json").Counts);
        Assert.Equal(expected, Run($"simulate {Small} --reliability ~/order.pc --ebn0 2,3 --format json").Counts);
    }

    [Fact]
    public void ShardFilesMergeAndPlot()
    {
        const string Line = $"simulate {Small} --ebn0 2,3 --errors none --max-frames 30000 --format json";
        Run($"{Line} --shard 0/2 --out ~/part{{shard}}.json");
        AssertBadInput($"{Line} --shard 1/2 --out ~/part0.json", "put {shard} in the name");
        AssertBadInput("merge ~/part0.json", "Missing shards: 1/2");
        Run($"{Line} --shard 1/2 --out ~/part{{shard}}.json");
        AssertBadInput("merge ~/part0.json ~/part1.json --out ~/part1.json", "named twice");

        Assert.Equal(
            Run(Line).Counts, Run("merge ~/part1.json ~/part0.json --format json --out ~/all.json --plot ~/one.svg").Counts);
        Run("merge ~/all.json --out ~/all.csv");
        Run("plot ~/all.json ~/all.csv --legend First --legend <b> --out ~/both.svg");
        Assert.Contains("<b>", XDocument.Load(Folder["both.svg"]).Root!.Value, StringComparison.Ordinal);
        Assert.Equal(["all.csv", "all.json", "both.svg", "one.svg", "part0.json", "part1.json"], Folder.Names);
    }
}
