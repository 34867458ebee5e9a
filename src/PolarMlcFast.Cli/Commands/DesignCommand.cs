using System.Text.Json.Nodes;
using PolarMlcFast.Design;
using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

internal static class DesignCommand
{
    private static readonly Flag<double?> TargetFer =
        Flag.Real("--target-fer", "FER", "Design at the least Eb/N0, or the largest probability, whose estimate meets this FER.");

    private static readonly Flag<string?> Out =
        OutputFlags.Out("Save the code as JSON; or, under a name in .pc, its reliability order in AFF3CT's form.");

    public static ToolCommand Definition { get; } = new(
        "design",
        "Build a code for one point, or for a target FER.",
        [
            .. CodeFlags.Specification, .. ChannelFlags.All, TargetFer, DecoderFlags.CheckNodeFlag, RunFlags.Seed,
            OutputFlags.Format, Out, OutputFlags.Plot,
        ],
        Run);

    private static void Run(Arguments arguments, Terminal terminal)
    {
        CodeSpecification specification = ReadSpecification(arguments);
        OutputFormat format = OutputFlags.ReadFormat(arguments);
        (string? path, string? plot) = OutputFlags.ReadPaths(arguments, Out);
        OutputFlags.SpareSavedRun(path);
        arguments.ExactlyOne<Flag>(ChannelFlags.EbN0, ChannelFlags.EsN0, ChannelFlags.Probability, TargetFer);
        double? target = arguments.Get(TargetFer);
        DesignResult design = target is { } fer
            ? CodeDesign.ForTargetFer(specification, fer, ChannelFlags.ReadKind(arguments))
            : CodeDesign.ForChannel(specification, ChannelFlags.ReadPoint(arguments));

        JsonObject settings = SettingsRecord.Of(specification);
        (settings["channel"], settings["target_fer"]) = (Words.Channels[design.Channel.Kind], target);
        Report report = DesignReport.Of(design, settings);
        if (OutputFlags.HasExtension(path, ".pc"))
        {
            ReliabilityFile.Save(design.ReliabilityOrder.AsSpan(), path!, design.Channel.Kind);
        }
        else
        {
            report.Save(path);
        }

        terminal.Print(report.In(format));
        if (plot is not null)
        {
            AtomicFile.Write(plot, SvgPlot.Design(design, $"{SettingsRecord.Summary(settings)}, {DesignReport.Point(design)}"));
        }
    }

    private static CodeSpecification ReadSpecification(Arguments arguments)
    {
        CodeSpecification specification = CodeFlags.ReadSpecification(arguments);
        if (specification.Construction.Method is not Construction.MonteCarlo)
        {
            arguments.Forbid("without --construction mc", RunFlags.Seed);
        }

        if (specification.Construction.Method is not (Construction.MonteCarlo or Construction.DensityEvolution))
        {
            arguments.Forbid("without --construction de or mc", DecoderFlags.CheckNodeFlag);
        }

        return specification with { Construction = specification.Construction with { Seed = arguments.Get(RunFlags.Seed) ?? 0 } };
    }
}
