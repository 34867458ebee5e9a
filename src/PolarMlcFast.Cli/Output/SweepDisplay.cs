using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

/// <summary>Shows a running sweep: each table row as its point ends, and the progress of the current point.</summary>
internal sealed class SweepDisplay(Sweep sweep, int threads, OutputFormat format, Terminal terminal) : IDisposable
{
    // At millions of frames a second, rarer errors take longer than anybody waits.
    private const double OutOfReachFer = 1e-12;

    private readonly ProgressLine progress = new(terminal);
    private ResultTable? table;
    private bool hasWarned;

    public void Update(SimulationResult result)
    {
        Print(result, table => table.NewRows(result));
        if (result.Points is not [.., { StopReason: StopReason.Unfinished } point])
        {
            return;
        }

        SweepAxis axis = Sweep.AxisOf(sweep.Channels[0]);
        string place = $"{axis.Heading} {axis.Value(point):G6}";
        if (!hasWarned && point.EstimatedFer < OutOfReachFer && sweep.Stop is { MaxFrames: null, MaxTime: null })
        {
            progress.Clear();
            terminal.Error.WriteLine(
                $"At {place} the estimated FER is {ResultTable.Rate(point.EstimatedFer.Value)}, so this point may never end. "
                + "Stop it with Ctrl-C, or limit the run with --max-frames, --max-seconds or --stop-fer.");
            hasWarned = true;
        }

        double share = ShareDone(point);
        string left = share > 0 && point.Seconds > 0.5 ? $", {Duration(point.Seconds * (1 - share) / share)} left" : "";
        progress.Show(share, $"{place}: {point.Counts.FrameErrors} errors in {point.Counts.Frames} frames{left}");
    }

    public void Finish(SimulationResult result)
    {
        progress.Clear();
        Print(result, table => table.LastRows(result));
        if (format != OutputFormat.Table)
        {
            terminal.Print(ResultTable.Report(result, "").In(format));
        }
    }

    public void Dispose() => progress.Dispose();

    private static string Duration(double seconds) => seconds switch
    {
        < 120 => $"{Math.Max(seconds, 0):F0} s",
        < 7200 => $"{seconds / 60:F0} min",
        _ => $"{seconds / 3600:F0} h",
    };

    private double ShareDone(PointResult point) => new[]
    {
        (double)point.Counts.FrameErrors * sweep.Shard.Count / sweep.Stop.Errors,
        (double)point.Counts.Frames * sweep.Shard.Count / sweep.Stop.MaxFrames,
        point.Seconds / sweep.Stop.MaxTime?.TotalSeconds,
    }.Max() ?? 0;

    private void Print(SimulationResult result, Func<ResultTable, string> rows)
    {
        if (format != OutputFormat.Table || result.Points.IsEmpty)
        {
            return;
        }

        string heading = table is null
            ? (table = new ResultTable(result)).Heading(result, threads == 1 ? "1 thread" : $"{threads} threads")
            : "";
        if (heading + rows(table) is { Length: > 0 } text)
        {
            progress.Clear();
            terminal.Print(text);
        }
    }
}
