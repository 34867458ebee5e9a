using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace PolarMlcFast.Cli.Tests;

public sealed partial class CommandTests : ToolTest
{
    [Fact]
    public void DesignFindsTheEbN0OfATargetAndShowsEachLevel()
    {
        const string Line = "design --mod 16ask --symbols 128 -k 256";
        JsonElement design = Run($"{Line} --target-fer 1e-5 --format json --plot ~/code.svg").Json;

        Assert.Equal(10.82, design.GetProperty("ebn0_db").GetDouble(), 0.03);
        Assert.InRange(design.GetProperty("estimated_fer").GetDouble(), 0.98e-5, 1e-5);
        Assert.Equal(10.82 - 6.506, design.GetProperty("gap_to_capacity_db").GetDouble(), 0.03);
        Assert.Equal(256, design.GetProperty("information_set").GetArrayLength());
        Assert.Equal("[0,20,108,128]", Run($"{Line} --ebn0 9.8 --format json").Json.GetProperty("k_per_level").GetRawText());
        Assert.Matches(@"\n +2 +108 +0\.8438 +0\.9\d+\n", Run($"{Line} --ebn0 9.8").Output);
        Assert.Equal("svg", XDocument.Load(Folder["code.svg"]).Root!.Name.LocalName);
    }

    [Fact]
    public void CapacityComesInEveryForm()
    {
        JsonElement point = Run("capacity --esn0 0 --format json").Points[0];
        string[] csv =
            Run("capacity --mod 4ask --esn0 -5:5:5 --format csv --out ~/saved.csv --plot ~/capacity.svg").Output.Split('\n');

        Assert.Equal(0.72145, point.GetProperty("capacity").GetDouble(), 2e-4);
        Assert.Equal(0.72145, point.GetProperty("level_capacities")[0].GetDouble(), 2e-4);
        Assert.Equal("esn0_db,capacity,bicm_capacity,variance,level_capacities_0,level_capacities_1", csv[0]);
        Assert.Equal(csv, File.ReadAllText(Folder["saved.csv"]).Split('\n'));
        Assert.Contains(" 0.75000 ", Run("capacity --channel bec --probability 0.25").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void AFilesOwnOrderHoldsUnlessALabelingIsNamed()
    {
        Folder.Write("gray.mod", "3\n1\n-3\n-1\n");
        double Variance(string flags) => Run($"capacity {flags} --esn0 5 --format json").Points[0].GetProperty("variance").GetDouble();

        Assert.Equal(Variance("--mod 4ask --labeling gray"), Variance("--mod ~/gray.mod"), 1e-9);
        Assert.Equal(Variance("--mod 4ask --labeling gray"), Variance("--mod 4ask --labeling ~/gray.mod"), 1e-9);
        Assert.Equal(Variance("--mod 4ask"), Variance("--mod ~/gray.mod --labeling sp"), 1e-9);
    }

    [Fact]
    public void TheLabelingThatASearchSavesNeedsTheEbN0ThatItReports()
    {
        const string Code = "--mod 8ask --symbols 64 -k 96";
        JsonElement[] found =
            [.. Run($"labeling {Code} --esn0 8 --format json --out ~/best.csv").Json.GetProperty("labelings").EnumerateArray()];
        double[] variances = [.. found.Select(labeling => labeling.GetProperty("variance").GetDouble())];

        Assert.Equal(["best", "sp", "gray"], found.Select(labeling => labeling.GetProperty("labeling").GetString()));
        Assert.Equal(variances.OrderDescending(), variances);
        Assert.Equal(
            found[0].GetProperty("required_ebn0_db").GetDouble(),
            Run($"design {Code} --labeling ~/best.csv --target-fer 1e-5 --format json").Json.GetProperty("ebn0_db").GetDouble());
    }

    [Fact]
    public void EncodeAndDecodeWorkInAPipe()
    {
        const string Streams = "--code ~/code.json --in - --out -";
        const string Messages = "1 0 1 1 0\n0 0 0 1 1\n";
        Folder.Write("code.json", Run("design --mod 8psk --scheme bicm --symbols 6 -k 5 --crc crc6 --ebn0 5 --format json").Output);
        string samples = Run($"encode {Streams}", Messages).Output;
        string codeBits = Run($"encode {Streams} --bits", Messages).Output;
        string llrs = codeBits.Replace("1", "-9", StringComparison.Ordinal).Replace('0', '9');
        Outcome truncated = Try($"decode {Streams} --sigma 0.2", samples + "0.5 0.5");

        Assert.Equal(Messages, Run($"decode {Streams} --sigma 0.2 --list 4", samples).Output);
        Assert.Equal(Messages, Run($"decode {Streams} --llr", llrs).Output);
        Assert.Empty(Run($"decode {Streams} --llr", llrs).Error);
        Assert.Contains("code bits", Run($"decode {Streams} --llr", codeBits).Error, StringComparison.Ordinal);
        AssertBadInput($"decode {Streams} --sigma 0.2", "If it is binary data, name its format", "\u00f3\u0004\u0035\u00bf");
        Assert.Equal((2, Messages), (truncated.Status, truncated.Output));
        Assert.Contains("standard input, line 3: frame 3 is truncated", truncated.Error, StringComparison.Ordinal);
        AssertBadInput($"decode {Streams} --sigma 0", "positive", samples);
        AssertBadInput("encode --code ~/code.json --in - --out ~/code.json", "named twice", Messages);
    }

    [Fact]
    public void TheManualNamesEveryCommandAndFlagOfTheHelp()
    {
        string manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "tool.md"));
        string[] commands =
            [.. HelpEntry().Matches(Run("--help").Output.Split("Commands:")[1]).Select(match => match.Groups[1].Value)];
        IEnumerable<string> flags = commands
            .SelectMany(command => HelpEntry().Matches(Run($"{command} --help").Output))
            .Select(match => match.Groups[1].Value);

        Assert.Contains("simulate", commands);
        Assert.All(commands.Concat(flags.Where(flag => flag.StartsWith('-'))), word => Assert.Matches($"`{word}[ `]", manual));
    }

    [GeneratedRegex("^  (-{0,2}[a-z][a-z0-9-]*) ", RegexOptions.Multiline)]
    private static partial Regex HelpEntry();
}
