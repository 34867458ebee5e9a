using System.Globalization;

namespace PolarMlcFast.Benchmarks;

/// <summary>Alternates this library with AFF3CT executables, and prints each ratio against the best of them.</summary>
internal static class SideBySide
{
    private const string Usage = "Usage: side-by-side [--rounds 3] [--only TEXT] AFF3CT_EXECUTABLE...";

    public static void Run(string[] args, int rounds = 3, string only = "")
    {
        switch (args)
        {
            case ["--rounds", string count, .. string[] rest]:
                Run(rest, Math.Max(1, int.Parse(count, CultureInfo.InvariantCulture)), only);
                return;
            case ["--only", string text, .. string[] rest]:
                Run(rest, rounds, text);
                return;
            case []:
                throw new ArgumentException(Usage);
        }

        if (args.FirstOrDefault(path => !File.Exists(path)) is { } missing)
        {
            throw new ArgumentException($"There is no file {missing}. {Usage}");
        }

        Console.WriteLine($"{DecoderBenchmark.Cpu}, {Simd.Tier}; Mb/s, the median of {rounds} alternating rounds\n");
        Console.WriteLine("| Work | Ours | AFF3CT | Ratio | Target | Our FER | Its FER |\n|---|--:|--:|--:|--:|--:|--:|");
        foreach (Contest contest in Contests.All().Where(contest => contest.Name.Contains(only, StringComparison.OrdinalIgnoreCase)))
        {
            // A first round finds its two best ways; only those meet ours.
            Func<Speed>[] ways =
                [.. args.SelectMany(path => contest.Theirs.Select(Func<Speed> (way) => () => Aff3ct.Measure(path, way, contest.Task)))];
            Func<Speed>[] finalists = ways.Length <= 2 ? ways : [.. ways.OrderByDescending(way => way().Mbps).Take(2)];
            Speed[] speeds = Timing.Alternate(rounds, [contest.Ours(), .. finalists]);
            (Speed ours, Speed theirs) = (speeds[0], speeds[1..].MaxBy(speed => speed.Mbps));
            string ratio = theirs.Mbps > 0 ? $"{ours.Mbps / theirs.Mbps:F2}" : "refused";
            string errorRates = double.IsNaN(ours.Fer) ? " |" : $"{ours.Fer:0.0e+0} | {theirs.Fer:0.0e+0}";
            Console.WriteLine($"| {contest.Name} | {Rounded(ours)} | {Rounded(theirs)} | {ratio} | {contest.Target} | {errorRates} |");
        }
    }

    private static string Rounded(Speed speed) => speed.Mbps < 100 ? $"{speed.Mbps:F1}" : $"{speed.Mbps:F0}";
}
