using System.Globalization;
using System.Numerics;

namespace PolarMlcFast.Design.Tests;

/// <summary>Short ways to name the things under test.</summary>
internal static class Cases
{
    /// <summary>The 4+12 constellation, with a ring ratio of 2.7.</summary>
    public static Constellation Apsk16 { get; } = Constellation.FromPoints(
    [
        .. Enumerable.Range(0, 4).Select(i => Complex.FromPolarCoordinates(1, Math.PI * (i + 0.5) / 2)),
        .. Enumerable.Range(0, 12).Select(i => Complex.FromPolarCoordinates(2.7, Math.PI * (i + 0.5) / 6)),
    ]);

    public static Constellation Named(string modulation, string labeling = "sp")
    {
        Labeling labels = labeling == "sp" ? Labeling.SetPartitioning : Labeling.Gray;
        int order = int.Parse(modulation[..^3], CultureInfo.InvariantCulture);
        return modulation[^3..] switch
        {
            "ask" => Constellation.Ask(order, labels),
            "psk" => Constellation.Psk(order, labels),
            _ => Constellation.Qam(order, labels),
        };
    }

    public static CodeSpecification Specify(
        Constellation constellation, int symbols, int messageBits, Scheme scheme = Scheme.Multilevel, Construction? method = null) =>
        new()
        {
            Constellation = constellation,
            Symbols = symbols,
            MessageBits = messageBits,
            Scheme = scheme,
            Construction = new() { Method = method },
        };

    public static Channel EbN0(double decibels) => Channel.Awgn(Snr.EbN0(decibels));

    public static Channel EsN0(double decibels) => Channel.Awgn(Snr.EsN0(decibels));

    public static TheoryData<string> Lines(string file) =>
        [.. File.ReadLines(Path.Combine(Repository.Root, "tests", "PolarMlcFast.Design.Tests", "Data", file)).Skip(1)];

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static int[] Shuffled(int count, Random random)
    {
        int[] values = [.. Enumerable.Range(0, count)];
        random.Shuffle(values);
        return values;
    }

    public static Constellation RandomConstellation(int bits, int dimensions, Random random) => Constellation.FromPoints(
    [
        .. Enumerable.Range(0, 1 << bits).Select(_ => new Complex(random.NextDouble() - 0.5, (dimensions - 1) * random.NextDouble())),
    ]);

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
