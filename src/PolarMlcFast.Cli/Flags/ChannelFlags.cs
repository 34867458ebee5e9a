using System.Globalization;
using PolarMlcFast.Design;
using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

/// <summary>The flags that name a channel and its points.</summary>
internal static class ChannelFlags
{
    private const string Forms = "X|X,Y,Z|FROM:STEP:TO";

    public static readonly Flag<ChannelKind?> Kind =
        Flag.Choice("--channel", Words.Channels, "The channel. bec and bsc are for bpsk.");
    public static readonly Flag<double[]?> EbN0 = new("--ebn0", Forms, "Energy per message bit over N0, in dB.", ParsePoints);
    public static readonly Flag<double[]?> EsN0 = new("--esn0", Forms, "Energy per symbol over N0, in dB.", ParsePoints);
    public static readonly Flag<double[]?> Probability =
        new("--probability", Forms, "Of an erasure (bec) or a flip (bsc).", ParsePoints);

    private static readonly Flag<double?> DesignEbN0 =
        Flag.Real("--design-ebn0", "DB", "Design one code at this Eb/N0. Otherwise each point gets its own.");

    private static readonly Flag<double?> DesignEsN0 = Flag.Real("--design-esn0", "DB", "The same, at an Es/N0.");
    private static readonly Flag<double?> DesignProbability = Flag.Real("--design-probability", "P", "The same, for bec and bsc.");

    public static Flag[] All { get; } = [Kind, EbN0, EsN0, Probability];

    public static Flag[] DesignPoint { get; } = [DesignEbN0, DesignEsN0, DesignProbability];

    public static ChannelKind ReadKind(Arguments arguments) => arguments.Get(Kind) ?? ChannelKind.Awgn;

    /// <summary>The points. A command that has no rate passes <see cref="EsN0"/> as its only way to state an SNR.</summary>
    public static Channel[] ReadPoints(Arguments arguments, Flag<double[]?>? onlySnr = null)
    {
        Flag<double[]?> flag = arguments.ExactlyOne(Fitting(arguments, onlySnr is null ? [EbN0, EsN0] : [onlySnr], Probability));
        double[] values = arguments.Get(flag)!;
        return Arguments.Blame(flag, () => Array.ConvertAll(values, value => Create(ReadKind(arguments), flag == EbN0, value)));
    }

    public static Channel ReadPoint(Arguments arguments, Flag<double[]?>? onlySnr = null) => ReadPoints(arguments, onlySnr) switch
    {
        [var channel] => channel,
        var channels =>
            throw new ArgumentException($"This command works at one point, not {channels.Length}: give a single value."),
    };

    public static Channel? ReadDesignPoint(Arguments arguments) =>
        arguments.AtMostOne(Fitting(arguments, [DesignEbN0, DesignEsN0], DesignProbability)) is { } flag
            && arguments.Need(flag) is var value
            ? Arguments.Blame(flag, () => Create(ReadKind(arguments), flag == DesignEbN0, value))
            : null;

    /// <summary>The flags that suit the kind of channel, after refusing the others.</summary>
    private static T[] Fitting<T>(Arguments arguments, T[] snrs, T probability)
        where T : Flag
    {
        ChannelKind kind = ReadKind(arguments);
        (T[] right, T[] wrong) = kind is ChannelKind.Awgn or ChannelKind.Rayleigh
            ? (snrs, new[] { probability })
            : ([probability], snrs);
        return wrong.FirstOrDefault(arguments.Has) is { } flag
            ? throw new ArgumentException(
                $"{flag.Name} does not go with --channel {Words.Channels[kind]}: use {right[0].Name}, or another --channel.")
            : right;
    }

    private static Channel Create(ChannelKind kind, bool isEbN0, double value) => kind switch
    {
        ChannelKind.Erasure => Channel.Erasure(value),
        ChannelKind.BinarySymmetric => Channel.BinarySymmetric(value),
        _ => Threshold.ChannelAt(kind, isEbN0 ? Snr.EbN0(value) : Snr.EsN0(value)),
    };

    private static double[] ParsePoints(string text)
    {
        double[] points = text.Split(':') switch
        {
            [_] => [.. text.Split(',').Select(Flag.ParseReal)],
            [var from, var step, var to] => Range(Exact(from), Exact(step), Exact(to)),
            _ => throw new ArgumentException($"'{text}' is none of X, X,Y,Z and FROM:STEP:TO."),
        };
        return points.Length <= Sweep.MostPoints ? points : throw TooMany();
    }

    // In decimals 0:0.1:0.3 ends at 0.3, and each point is the number that a user would type for it.
    private static decimal Exact(string text) => Flag.ParseReal(text) is var value && Math.Abs(value) <= 1e6
        ? (decimal)value
        : throw new ArgumentException($"{text} is out of range.");

    private static double[] Range(decimal from, decimal step, decimal to)
    {
        if (step == 0 || (to - from) * Math.Sign(step) < 0)
        {
            throw new ArgumentException($"steps of {step} do not lead from {from} to {to}. The order is FROM:STEP:TO.");
        }

        int count = Math.Abs(to - from) < Sweep.MostPoints * Math.Abs(step) ? (int)((to - from) / step) + 1 : throw TooMany();
        return count > 1 || from == to
            ? [.. Enumerable.Range(0, count).Select(i => double.Parse($"{from + (i * step)}", CultureInfo.InvariantCulture))]
            : throw new ArgumentException($"one step of {step} already passes {to}. The order is FROM:STEP:TO.");
    }

    private static ArgumentException TooMany() => new($"a sweep has at most {Sweep.MostPoints} points: take larger steps.");
}
