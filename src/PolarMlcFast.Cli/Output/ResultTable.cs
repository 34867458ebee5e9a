using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

/// <summary>The table of a simulation, whole or row by row.</summary>
internal sealed class ResultTable
{
    private readonly TextTable<PointResult> table;
    private int shownRows;

    public ResultTable(SimulationResult result)
    {
        PointResult? first = result.Points.FirstOrDefault();
        List<(string, int, Func<PointResult, string>)> columns =
        [
            .. SweepAxis.All.Where(axis => first is not null && axis.Value(first) is not null).Select(AxisColumn),
            ("frames", 11, point => $"{point.Counts.Frames}"),
            ("errors", 6, point => $"{point.Counts.FrameErrors}"),
            ("FER", 9, point => point.Counts.FrameErrors > 0 ? Rate(point.Fer) : "<" + Rate(point.FerHigh)),
            ("95 % interval", 17, point => $"{Rate(point.FerLow)} {Rate(point.FerHigh)}"),
            (result.IsListDecoded ? "SC estimate" : "estimate", 8, point => Rate(point.EstimatedFer ?? double.NaN)),
            ("BER", 8, point => Rate(point.Ber)),
        ];
        if (result.Settings["crc"] is not null)
        {
            columns.Add(("undetected", 0, point => $"{point.Counts.UndetectedErrors}"));
        }

        columns.Add(("seconds", 0, point => $"{point.Seconds:F2}"));
        columns.Add(("", 0, point => point.StopReason == StopReason.Unfinished ? "unfinished" : ""));
        table = new TextTable<PointResult>([.. columns]);
    }

    public static string Rate(double rate) => double.IsNaN(rate) ? "-" : $"{rate:0.00e+00}";

    public static Report Report(SimulationResult result, string table) =>
        new(table, ResultFile.ToJson(result), result.Points.Select(ResultFile.ToJson));

    public string Heading(SimulationResult result, string? detail = null)
    {
        string?[] facts =
        [
            string.Join(" and ", result.Tiers),
            detail,
            $"seed {result.Settings["seed"]}",
            result.Shard.Count > 1 ? $"shard {result.Shard}" : null,
        ];
        return $"{SettingsRecord.Summary(result.Settings)} ({string.Join(", ", facts.OfType<string>())})\n{table.Heading}";
    }

    /// <summary>The rows of finished points that have not been shown yet.</summary>
    public string NewRows(SimulationResult result) =>
        Rows(result, result.Points.Length - (result.Points is [.., { StopReason: StopReason.Unfinished }] ? 1 : 0));

    public string LastRows(SimulationResult result) => Rows(result, result.Points.Length);

    private static (string, int, Func<PointResult, string>) AxisColumn(SweepAxis axis) =>
        (axis.Heading, 6, point => axis == SweepAxis.Probability ? $"{axis.Value(point):G4}" : $"{axis.Value(point):F2}");

    private string Rows(SimulationResult result, int end)
    {
        string rows = string.Concat(result.Points[shownRows..end].Select(table.Row));
        shownRows = end;
        return rows;
    }
}
