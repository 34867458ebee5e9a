using PolarMlcFast.Design;
using static PolarMlcFast.Simulation.Tests.Examples;

namespace PolarMlcFast.Simulation.Tests;

public sealed class SimulatorTests
{
    [Fact]
    public void CountsDependOnTheSeedAndNotOnTheThreads()
    {
        Sweep sweep = Examples.Sweep with { Stop = new() { Errors = 2000 } };
        ErrorCounts[] alone = Simulator.Run(sweep, new() { Threads = 1 }).Counts();

        Assert.Equal(alone, Simulator.Run(sweep, new() { Threads = 2 }).Counts());
        Assert.Equal(alone, Simulator.Run(sweep, new() { Threads = 7 }).Counts());
        Assert.NotEqual(alone, Simulator.Run(sweep with { Seed = 8 }).Counts());
    }

    [Fact]
    public void APointHasTheSameCountsInAnySweep() =>
        Assert.Equal(
            Simulator.Run(Examples.Sweep).Counts()[1], Simulator.Run(new(Specification, AtEbN0(5)) { Seed = 7 }).Counts()[0]);

    [Fact]
    public void ADesignPointGivesTheCountsAndEstimatesOfThatCode()
    {
        Channel design = AtEbN0(-3)[0];
        SimulationResult once = Simulator.Run(new(Specification, AtEbN0(3, 5), design));
        SimulationResult given = Simulator.Run(new(CodeDesign.ForChannel(Specification, design).Code, AtEbN0(3, 5)));

        Assert.Equal(
            given.Points.Select(point => (point.Counts, point.EstimatedFer)),
            once.Points.Select(point => (point.Counts, point.EstimatedFer)));
        Assert.NotEqual(Simulator.Run(new(Specification, AtEbN0(3, 5))).Counts(), once.Counts());
    }

    [Fact]
    public void APointWithoutErrorsHasAnUpperBoundAndEndsTheSweep()
    {
        SimulationResult result =
            Simulator.Run(new(Specification, AtEbN0(3, 30, 31)) { Stop = new() { MaxFrames = 1001, StopFer = 1e-3 } });

        Assert.True(result.IsComplete);
        Assert.Equal([Simd.Tier], result.Tiers.AsEnumerable());
        Assert.Equal([StopReason.Errors, StopReason.Frames], result.Points.Select(point => point.StopReason));
        Assert.Equal(new ErrorCounts(1001, 0, 0, 0), result.Points[1].Counts);
        Assert.Equal(1 - Math.Pow(0.025, 1 / 1001.0), result.Points[1].FerHigh, 1e-8);
    }

    [Fact]
    public void TheCrcIsNotInTheRateAndItsMissesAreCountedApart()
    {
        CodeSpecification code = Specification with { Options = new() { Crc = new Crc(2, 3) } };
        PointResult point = Simulator.Run(new(code, AtEbN0(-5)) { Stop = new() { Errors = 4000 } }).Points[0];

        Assert.Equal(-5 + (10 * Math.Log10(30 / 32.0)), point.EsN0Decibels!.Value, 1e-12);

        // Garbage passes a 2-bit CRC one time in four; 0.03 is over four standard deviations.
        Assert.Equal(0.25, (double)point.Counts.UndetectedErrors / point.Counts.FrameErrors, 0.03);
    }

    [Fact]
    public void ProgressOnlyMovesForwardAndEndsWithTheResult()
    {
        var reports = new List<SimulationResult>();
        SimulationResult result = Simulator.Run(Examples.Sweep, new() { Progress = reports.Add });
        (int, long)[] steps = [.. reports.Select(report => (report.Points.Length, report.Points[^1].Counts.Frames))];

        Assert.Equal(steps.Order(), steps);
        Assert.Equal((1, 0), steps[0]);
        Assert.Equal(result.Counts(), reports[^1].Counts());
    }

    [Fact]
    public void SettingsThatMakeNoSenseAreRefused()
    {
        Refuses<ArgumentException>("from 1 to 10000 points", () => new Sweep(Specification, []));
        Refuses<ArgumentException>(
            "from 1 to 10000 points", () => new Sweep(Specification, Enumerable.Repeat(AtEbN0(1)[0], int.MaxValue)));
        Refuses<ArgumentException>("3 is a duplicate", () => new Sweep(Specification, AtEbN0(3, 4, 3)));
        Refuses<ArgumentException>("one kind", () => new Sweep(Specification, [.. AtEbN0(3), Channel.Awgn(Snr.EsN0(4))]));
        Refuses<ArgumentException>("single bits", () => new Sweep(Specification, [Channel.Erasure(0.1)]));
        Refuses<ArgumentException>("without message bits", () => new Sweep(Specification with { MessageBits = 0 }, AtEbN0(3)));
        Refuses<ArgumentException>(
            "Nothing would end", () => Simulator.Run(Examples.Sweep with { Stop = new() { Errors = null } }));
        Refuses<ArgumentException>(
            "Shards cannot", () => Simulator.Run(Examples.Sweep with { Stop = new() { StopFer = 0.1 }, Shard = new(0, 2) }));
        Refuses<ArgumentException>(
            "needs a CRC", () => Simulator.Run(Examples.Sweep with { Decoder = new() { ListStrategy = ListStrategy.Adaptive } }));
        Refuses<ArgumentException>("threads", () => Simulator.Run(Examples.Sweep, new() { Threads = 0 }));
    }
}
