using static PolarMlcFast.Simulation.Tests.Examples;

namespace PolarMlcFast.Simulation.Tests;

public sealed class ShardTests
{
    private static readonly Sweep Fixed = Examples.Sweep with { Stop = new() { Errors = null, MaxFrames = 50_001 } };

    [Theory]
    [InlineData(3, 50_001)]
    [InlineData(4, 5)]
    public void MergedShardsEqualASingleRun(int count, int frames)
    {
        Sweep sweep = Fixed with { Stop = Fixed.Stop with { MaxFrames = frames } };
        var merged = SimulationResult.Merge(Shards(sweep, count).Reverse());

        Assert.Equal(Simulator.Run(sweep).Counts(), merged.Counts());
        Assert.Equal((Shard.Whole, frames), (merged.Shard, merged.Points[1].Counts.Frames));
    }

    [Fact]
    public void ShardsShareOutTheErrors()
    {
        SimulationResult[] shards = Shards(new(Specification, AtEbN0(6)) { Stop = new() { Errors = 1000 } }, 4);

        Assert.All(shards, shard => Assert.InRange(shard.Points[0].Counts.FrameErrors, 250, 499));
        Assert.Equal(StopReason.Errors, SimulationResult.Merge(shards).Points[0].StopReason);
    }

    [Fact]
    public void MergeRefusesWhatWouldMiscount()
    {
        SimulationResult[] shards = Shards(Fixed, 3);
        void Refused(string cause, params SimulationResult[] given) =>
            Refuses<ArgumentException>(cause, () => SimulationResult.Merge(given));

        Refused("no shards");
        Refused("Missing shards: 0/3, 2/3.", shards[1]);
        Refused("duplicate", [.. shards, shards[1]]);
        Refused("\"seed\" is 8, not 7", shards[0], shards[1], Shards(Fixed with { Seed = 8 }, 3)[2]);
        Refused("one of 2 shards, not of 3", shards[0], Shards(Fixed, 2)[1]);
        Refused("Unfinished shards: shard 2/3", shards[0], shards[1], shards[2] with { IsComplete = false });
        Refused(
            "other codes",
            shards[0],
            shards[1],
            shards[2] with { Points = [.. shards[2].Points.Select(point => point with { CodeHash = "x" })] });
    }

    [Theory]
    [InlineData("OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=4", "2/4")]
    [InlineData("PMI_RANK=0 PMI_SIZE=3", "0/3")]
    [InlineData("SLURM_PROCID=5 SLURM_STEP_NUM_TASKS=6", "5/6")]
    [InlineData("OMPI_COMM_WORLD_RANK=7 OMPI_COMM_WORLD_SIZE=8 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2", "7/8")]
    [InlineData("A_ID=3 A_MIN=0 A_MAX=7 A_STEP=1 A_COUNT=8 SLURM_PROCID=0 SLURM_NTASKS=4", "3/8")]
    [InlineData("A_ID=8 A_MIN=1 A_MAX=8 A_STEP=1 A_COUNT=8", "7/8")]
    [InlineData("A_ID=20 A_MIN=10 A_MAX=25 A_STEP=5 A_COUNT=4", "2/4")]
    [InlineData("A_ID=1 A_MIN=0 A_MAX=2 A_STEP=1 A_COUNT=3 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2", "3/6")]
    public void TheLauncherTellsTheShard(string variables, string shard) => Assert.Equal(shard, Find(variables).ToString());

    [Theory]
    [InlineData("HOME=x", "No Slurm job array")]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=4", "No Slurm job array")]
    [InlineData("A_ID=3 A_MIN=1 A_MAX=7 A_STEP=1 A_COUNT=3", "not one even range")]
    [InlineData("PMI_RANK=x PMI_SIZE=2", "PMI_RANK is 'x'")]
    public void AnUnclearLauncherIsRefused(string variables, string cause) =>
        Refuses<ArgumentException>(cause, () => Find(variables));

    private static Shard Find(string variables) => LauncherVariables.FindShard(variables
        .Replace("A_", "SLURM_ARRAY_TASK_", StringComparison.Ordinal)
        .Split(' ')
        .Select(variable => variable.Split('='))
        .ToDictionary(pair => pair[0], pair => pair[1])
        .GetValueOrDefault);

    private static SimulationResult[] Shards(Sweep sweep, int count) =>
        [.. Enumerable.Range(0, count).Select(index => Simulator.Run(sweep with { Shard = new(index, count) }))];
}
