using PolarMlcFast.Design;

namespace PolarMlcFast.Simulation.Tests;

/// <summary>Small codes and sweeps that many tests share.</summary>
internal static class Examples
{
    public static CodeSpecification Specification { get; } =
        new() { Constellation = Constellation.Ask(4, Labeling.SetPartitioning), Symbols = 32, MessageBits = 30 };

    public static Sweep Sweep { get; } = new(Specification, AtEbN0(3, 5)) { Seed = 7 };

    public static Channel[] AtEbN0(params double[] decibels) => [.. decibels.Select(value => Channel.Awgn(Snr.EbN0(value)))];

    public static ModulationCode Code(string mod, Scheme scheme = Scheme.Multilevel, CodeOptions? options = null, int symbols = 24) =>
        CodeDesign.ForChannel(
            new CodeSpecification
            {
                Constellation = ModulationName.Parse(mod, Labeling.Gray)!,
                Scheme = scheme,
                Symbols = symbols,
                MessageBits = 11,
                Options = options ?? new(),
            },
            Channel.Awgn(Snr.EbN0(5))).Code;

    public static string Fixture(string name) =>
        Path.Combine(Repository.Root, "tests", "PolarMlcFast.Simulation.Tests", "Fixtures", name);

    public static ErrorCounts[] Counts(this SimulationResult result) => [.. result.Points.Select(point => point.Counts)];

    public static void Refuses<TException>(string cause, Func<object?> action)
        where TException : Exception =>
        Assert.Contains(cause, Assert.ThrowsAny<TException>(action).Message, StringComparison.Ordinal);
}
