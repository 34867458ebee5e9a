using PolarMlcFast.Design;
using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

internal static class SimulateCommand
{
    private static readonly Flag<string?> Out =
        OutputFlags.Out("Save the result as JSON every two seconds, and go on from it. {shard} stands for the shard's index.");

    public static ToolCommand Definition { get; } = new(
        "simulate",
        "Measure error rates over a sweep.",
        [
            .. CodeFlags.Specification, CodeFlags.Code, .. ChannelFlags.DesignPoint, .. DecoderFlags.All,
            .. ChannelFlags.All, .. RunFlags.All, OutputFlags.Format, Out, OutputFlags.Plot,
        ],
        Run);

    public static void Plot(SimulationResult result, string? path)
    {
        if (path is not null && result.Points.Any(point => point.Counts.Frames > 0))
        {
            var curve = new ErrorCurve(result);
            AtomicFile.Write(path, SvgPlot.ErrorRates([curve with { Title = "Simulated, with 95 % intervals" }], curve.Title));
        }
    }

    private static void Run(Arguments arguments, Terminal terminal)
    {
        Sweep sweep = ReadSweep(arguments);
        (string? path, string? plot) = OutputFlags.ReadPaths(arguments, Out);
        if (OutputFlags.HasExtension(path, ".csv"))
        {
            throw new ArgumentException($"--out saves JSON, from which a run can go on. For CSV use '--format csv > {path}'.");
        }

        int threads = RunFlags.ReadThreads(arguments);
        using var display = new SweepDisplay(sweep, threads, OutputFlags.ReadFormat(arguments), terminal);
        using var interrupts = new Interrupts();
        SimulationResult result = Simulator.Run(
            sweep, new RunOptions { Threads = threads, ResultPath = path, Progress = display.Update }, interrupts.Token);
        display.Finish(result);
        Plot(result, plot is null ? null : Checkpoint.PathFor(plot, sweep.Shard));
        if (!result.IsComplete)
        {
            throw new OperationCanceledException(path is null
                ? "Interrupted. With --out FILE, a run can go on where it stopped."
                : $"Interrupted. The same command goes on from {Checkpoint.PathFor(path, sweep.Shard)}.");
        }
    }

    private static Sweep ReadSweep(Arguments arguments)
    {
        ModulationCode? code = CodeFlags.ReadSaved(arguments);
        CodeSpecification? specification = code is null ? CodeFlags.ReadSpecification(arguments) : null;
        Channel[] channels = ChannelFlags.ReadPoints(arguments);
        if (channels[0].Snr is null)
        {
            arguments.Forbid("on a channel without samples", DecoderFlags.Demapper);
        }

        if (specification is { ReliabilityOrder: not null, Scheme: Scheme.Multilevel })
        {
            arguments.Forbid($"with {CodeFlags.Reliability.Name}, whose order fixes the code", ChannelFlags.DesignPoint);
        }

        Sweep sweep = code is null ? new(specification!, channels, ChannelFlags.ReadDesignPoint(arguments)) : new(code, channels);
        return RunFlags.Apply(
            arguments, sweep with { Decoder = DecoderFlags.Read(arguments, (code?.Options ?? specification!.Options).Crc) });
    }
}
