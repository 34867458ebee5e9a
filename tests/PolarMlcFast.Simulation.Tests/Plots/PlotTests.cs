using System.Xml.Linq;
using PolarMlcFast.Design;

namespace PolarMlcFast.Simulation.Tests;

public sealed class PlotTests
{
    private static readonly ErrorCurve Curve = new(SimulationResult.Load(Examples.Fixture("result-v1.json")));

    [Fact]
    public void ErrorRatesShowTheCurveItsEstimateAndItsBound()
    {
        string svg = SvgPlot.ErrorRates([Curve]);

        Assert.Superset(new HashSet<string> { "4-ASK SP multilevel, N = 32, K = 30, SC", "Estimate", "Eb/N0 (dB)" }, Texts(svg));
        Assert.Contains(Texts(svg), text => text.StartsWith("No errors", StringComparison.Ordinal));
        Assert.Contains("stroke-dasharray", svg, StringComparison.Ordinal);
        Assert.DoesNotContain("NaN", svg, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<script>alert(1)</script> & \"more\"", "<script>alert(1)</script> & \"more\"")]
    [InlineData("a_{b} c^{d} {0} 極 😀", "a_{b} c^{d} {0} 極 😀")]
    [InlineData("bell\a and \uFFFF", "bell  and")]
    public void AUsersTextStaysText(string text, string shown) => Assert.Equal(
        2,
        XDocument.Parse(SvgPlot.ErrorRates([Curve with { Title = text }], text))
            .Descendants()
            .Count(node => !node.HasElements && Visible(node) == shown));

    [Fact]
    public void CurvesWithoutACommonAxisAreRefused()
    {
        var erasures = new ErrorCurve(
            Simulator.Run(new(Examples.Code("bpsk"), [Channel.Erasure(0.5)]) { Stop = new() { MaxFrames = 100 } }));

        Assert.Contains("Probability of an erasure or a flip", Texts(SvgPlot.ErrorRates([erasures])));
        Examples.Refuses<ArgumentException>("share no axis", () => SvgPlot.ErrorRates([Curve, erasures]));
        Examples.Refuses<ArgumentException>("nothing to plot", () => SvgPlot.ErrorRates([]));
    }

    [Fact]
    public void CapacitiesAndDesignsNameTheirLines()
    {
        CodeSpecification code = Examples.Specification;
        Channel[] channels = [Channel.Awgn(Snr.EsN0(0)), Channel.Awgn(Snr.EsN0(5))];

        Assert.Superset(
            new HashSet<string> { "All levels", "BICM", "Level 0", "Level 1" },
            Texts(SvgPlot.Capacities(code.Constellation, channels)));
        Assert.Superset(
            new HashSet<string> { "Data channels", "Rate of the level", "Capacity of the level" },
            Texts(SvgPlot.Design(CodeDesign.ForChannel(code, channels[1]))));
    }

    private static string Visible(XElement node) => node.Value.Replace("\u200B", "", StringComparison.Ordinal).Trim();

    private static HashSet<string> Texts(string svg) =>
        [.. XDocument.Parse(svg).Descendants().Where(node => node.Name.LocalName == "text").Select(Visible)];
}
