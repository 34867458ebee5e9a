using System.Text.Json.Nodes;
using PolarMlcFast.Design;
using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

internal static class CapacityCommand
{
    public static ToolCommand Definition { get; } = new(
        "capacity",
        "Compute the level capacities, their variance and the BICM capacity over a sweep.",
        [
            .. ModulationFlags.All, CodeFlags.SchemeFlag, ChannelFlags.Kind, ChannelFlags.EsN0, ChannelFlags.Probability,
            OutputFlags.Format, OutputFlags.ReportFile, OutputFlags.Plot,
        ],
        Run);

    private static void Run(Arguments arguments, Terminal terminal)
    {
        Constellation constellation = ModulationFlags.Read(arguments, arguments.Get(CodeFlags.SchemeFlag) ?? Scheme.Multilevel);
        Channel[] channels = ChannelFlags.ReadPoints(arguments, ChannelFlags.EsN0);
        OutputFormat format = OutputFlags.ReadFormat(arguments);
        (string? path, string? plot) = OutputFlags.ReadPaths(arguments, OutputFlags.ReportFile);
        OutputFlags.SpareSavedRun(path);
        CapacityPoint[] points = [.. channels.AsParallel().AsOrdered().Select(channel => CapacityPoint.Of(constellation, channel))];

        JsonObject settings = SettingsRecord.Of(constellation);
        settings["channel"] = Words.Channels[channels[0].Kind];
        string title = SettingsRecord.Summary(settings);
        var table = new TextTable<CapacityPoint>(
        [
            (Sweep.AxisOf(channels[0]).Heading, 6, point => $"{Sweep.ValueOf(point.Channel):0.00##}"),
            ("capacity", 0, point => $"{point.Levels.Total:F5}"),
            ("BICM", 8, point => $"{point.Bicm.Total:F5}"),
            ("variance", 0, point => $"{point.Levels.Variance:F5}"),
            .. Enumerable.Range(0, constellation.BitsPerSymbol).Select(LevelColumn),
        ]);
        var report = new Report(
            $"{title}, in bits per symbol\n{table.Format(points)}",
            Report.Document("capacity", settings, "points", points.Select(point => point.ToJson())),
            points.Select(point => point.ToJson()));
        report.Save(path);
        terminal.Print(report.In(format));
        if (plot is not null)
        {
            AtomicFile.Write(plot, SvgPlot.Capacities(points, title));
        }
    }

    private static (string, int, Func<CapacityPoint, string>) LevelColumn(int level) =>
        ($"level {level}", 0, point => $"{point.Levels.Capacities[level]:F5}");
}
