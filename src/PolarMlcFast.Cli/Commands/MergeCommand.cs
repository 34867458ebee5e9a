using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

internal static class MergeCommand
{
    public static ToolCommand Definition { get; } = new(
        "merge",
        "Join the result files of a run's shards.",
        [OutputFlags.Format, OutputFlags.ReportFile, OutputFlags.Plot],
        Run,
        Files: "The result file of each shard.");

    private static void Run(Arguments arguments, Terminal terminal)
    {
        OutputFormat format = OutputFlags.ReadFormat(arguments);
        (string? path, string? plot) = OutputFlags.ReadPaths(arguments, OutputFlags.ReportFile);
        OutputFlags.RequireApart(path, arguments.Files);
        var result = SimulationResult.Merge(arguments.Files.Select(SimulationResult.Load));
        OutputFlags.SpareSavedRun(path, result);
        var table = new ResultTable(result);
        Report report = ResultTable.Report(result, table.Heading(result) + table.LastRows(result));
        report.Save(path);
        terminal.Print(report.In(format));
        SimulateCommand.Plot(result, plot);
    }
}
