using System.Text.Json.Nodes;
using PolarMlcFast.Design;
using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

internal static class LabelingCommand
{
    private const int UsualSymbols = 256;
    private const double UsualTargetFer = 1e-5;

    private static readonly Flag<double?> TargetFer =
        Flag.Real("--target-fer", "FER", "The FER whose Eb/N0 is reported. Default: 1e-5.");
    private static readonly Flag<string?> Out = OutputFlags.Out("Save the winner, for --labeling FILE or --mod FILE.");

    public static ToolCommand Definition { get; } = new(
        "labeling",
        "Search for the labeling of largest variance, and compare it with SP and Gray.",
        [
            ModulationFlags.Mod, CodeFlags.Symbols, CodeFlags.MessageBits, ChannelFlags.EbN0, ChannelFlags.EsN0,
            TargetFer, RunFlags.Seed,
            OutputFlags.Format, Out,
        ],
        Run);

    private static void Run(Arguments arguments, Terminal terminal)
    {
        CodeSpecification code = ReadCode(arguments);
        double esN0 = ChannelFlags.ReadPoint(arguments).Snr!.Value.EsN0Decibels(code.Rate);
        (double fer, ulong seed) = (arguments.Get(TargetFer) ?? UsualTargetFer, arguments.Get(RunFlags.Seed) ?? 0);
        (OutputFormat format, string? path) = (OutputFlags.ReadFormat(arguments), arguments.Get(Out));
        OutputFlags.SpareSavedRun(path);
        double NeededEbN0(Constellation labelled) =>
            CodeDesign.ForTargetFer(code with { Constellation = labelled }, fer).Channel.Snr!.Value.Decibels;

        // A bad target or K is refused now, not after the search.
        NeededEbN0(code.Constellation);
        LabelingSearchResult found = LabelingDesign.Search(code.Constellation, code.Symbols, Snr.EsN0(esN0), seed);
        if (path is not null)
        {
            ConstellationFile.Save(found.Best.Constellation, path);
        }

        Entry Rated(string name, RatedLabeling labeling) => new(name, labeling, NeededEbN0(labeling.Constellation));
        Entry[] entries = [Rated("best", found.Best), Rated("sp", found.SetPartitioning), Rated("gray", found.Gray)];
        var settings = new JsonObject
        {
            ["mod"] = ModulationName.Of(code.Constellation).Name,
            ["symbols"] = code.Symbols,
            ["k"] = code.MessageBits,
            ["esn0_db"] = esN0,
            ["target_fer"] = fer,
            ["seed"] = seed,
            ["search"] = found.IsExhaustive ? "exhaustive" : "local",
        };
        var table = new TextTable<Entry>(
            ("labeling", 0, entry => entry.Name),
            ("variance", 0, entry => $"{entry.Labeling.Variance:F6}"),
            ($"Eb/N0 for FER {fer:0.##e0}", 0, entry => $"{entry.EbN0:F2}"),
            ("labels", 0, entry => entry.FirstLabels));
        terminal.Print(new Report(
            $"{SettingsRecord.Summary(settings)}: {settings["search"]} search at Es/N0 {esN0:0.###} dB\n{table.Format(entries)}",
            Report.Document("labeling", settings, "labelings", entries.Select(entry => entry.ToJson())),
            entries.Select(entry => entry.ToJson())).In(format));
    }

    private static CodeSpecification ReadCode(Arguments arguments)
    {
        arguments.Need(ModulationFlags.Mod);
        Constellation constellation = ModulationFlags.Read(arguments);
        int symbols = arguments.Get(CodeFlags.Symbols) ?? UsualSymbols;
        int halfRate = (symbols * constellation.BitsPerSymbol + 1) / 2;
        return new CodeSpecification
        {
            Constellation = constellation,
            Symbols = symbols,
            MessageBits = arguments.Get(CodeFlags.MessageBits) ?? halfRate,
        };
    }

    private sealed record Entry(string Name, RatedLabeling Labeling, double EbN0)
    {
        public string FirstLabels => string.Join(' ', Labeling.Labels.Take(16)) + (Labeling.Labels.Length > 16 ? " ..." : "");

        public JsonObject ToJson() => new()
        {
            ["labeling"] = Name,
            ["variance"] = Labeling.Variance,
            ["required_ebn0_db"] = EbN0,
            ["labels"] = JsonText.List(Labeling.Labels, label => label),
        };
    }
}
