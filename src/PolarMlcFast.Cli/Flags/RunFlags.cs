using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

/// <summary>The flags that limit, seed and divide a run.</summary>
internal static class RunFlags
{
    public static readonly Flag<ulong?> Seed =
        new("--seed", "S", "The seed of all random numbers. Default: 0.", text => (ulong)Flag.ParseWhole(text, 0, ulong.MaxValue));

    public static readonly Flag<int?> Threads =
        Flag.Integer("--threads", "T", "Default: all cores. Results do not depend on it.", 1, RunOptions.MostThreads);

    public static readonly Flag<TimeSpan?> MaxSeconds =
        new("--max-seconds", "S", "End a point after this time.", text => ParseSeconds(text));

    private static readonly Flag<long?> Errors = new(
        "--errors",
        "E|none",
        "End a point at this many frame errors. Default: 100.",
        text => text == "none" ? null : ParseCount(text, " Or say none."));

    private static readonly Flag<long?> MaxFrames =
        new("--max-frames", "F", "End a point after this many frames, such as 1e8.", text => ParseCount(text));
    private static readonly Flag<double?> StopFer =
        Flag.Real("--stop-fer", "FER", "End the sweep after the first point below this FER.");

    private static readonly Flag<Shard?> ShardFlag = new(
        "--shard",
        "I/COUNT|auto",
        "Run one share of the blocks, I from 0. auto asks a Slurm job array, srun or mpirun.",
        text => text == "auto" ? Shard.FromEnvironment() : Shard.Parse(text));

    public static Flag[] All { get; } = [Errors, MaxFrames, MaxSeconds, StopFer, Seed, Threads, ShardFlag];

    public static int ReadThreads(Arguments arguments) => arguments.Get(Threads) ?? Environment.ProcessorCount;

    public static Sweep Apply(Arguments arguments, Sweep sweep) => sweep with
    {
        Stop = new StopRule
        {
            Errors = arguments.Has(Errors) ? arguments.Get(Errors) : sweep.Stop.Errors,
            MaxFrames = arguments.Get(MaxFrames),
            MaxTime = arguments.Get(MaxSeconds),
            StopFer = arguments.Get(StopFer),
        },
        Seed = arguments.Get(Seed) ?? 0,
        Shard = arguments.Get(ShardFlag) ?? Shard.Whole,
    };

    private static long ParseCount(string text, string hint = "") => text == "0"
        ? throw new ArgumentException($"the limit must be at least 1.{hint}")
        : (long)Flag.ParseWhole(text, 1, StopRule.MostFrames);

    private static TimeSpan ParseSeconds(string text) => Flag.ParseReal(text) is >= 1e-6 and <= 1e9 and var seconds
        ? TimeSpan.FromSeconds(seconds)
        : throw new ArgumentException($"'{text}' is not a time from 1e-6 to 1e9 seconds.");
}
