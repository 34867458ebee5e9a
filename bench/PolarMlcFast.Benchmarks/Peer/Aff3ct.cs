using System.Diagnostics;
using System.Globalization;

namespace PolarMlcFast.Benchmarks;

/// <summary>Runs an AFF3CT executable on one thread, and reads its table.</summary>
internal static class Aff3ct
{
    private const string Common =
        "-C POLAR --enc-fb-gen-method GA --dec-implem FAST --src-implem FAST --chn-implem FAST -t 1 -e 100000000 --sim-stop-time 1 --ter-freq 0";

    /// <param name="executable">The program.</param>
    /// <param name="arguments">The code, channel and decoder.</param>
    /// <param name="task">The row of <c>--sim-stats</c> whose mean is wanted, or null for the whole simulation.</param>
    /// <returns>A speed of 0 if this build refuses the arguments.</returns>
    public static Speed Measure(string executable, string arguments, string? task)
    {
        string seed = $"--sim-seed {Random.Shared.Next(1 << 20)}";
        var start = new ProcessStartInfo(executable, $"{Common} {seed} {arguments}{(task is null ? "" : " --sim-stats")}")
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        process.BeginErrorReadLine();
        string[][] rows = [.. process.StandardOutput.ReadToEnd().Split('\n')
            .Select(line => line.Split('|', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))];
        process.WaitForExit();

        // Es/N0, Eb/N0, frames, bit errors, frame errors, BER, FER, throughput, time.
        string[]? result = rows.LastOrDefault(row => row.Length == 9 && !row[0].Contains('#'));
        string? mbps = task is null ? result?[7] : rows.FirstOrDefault(row => row.Length > 6 && row[1] == task)?[6];
        return result is null || mbps is null ? new Speed(0) : new Speed(Number(mbps), Number(result[4]) / Number(result[2]));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
