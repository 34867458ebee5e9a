using PolarMlcFast.Design;

namespace PolarMlcFast.Simulation.Tests;

public sealed class GettingStartedTests
{
    [Fact]
    public void TheExampleRuns()
    {
        var code = new CodeSpecification
        {
            Constellation = Constellation.Ask(16, Labeling.SetPartitioning),
            Symbols = 128,
            MessageBits = 256,
        };
        var sweep = new Sweep(code, [Channel.Awgn(Snr.EbN0(8)), Channel.Awgn(Snr.EbN0(9))]) { Stop = new() { Errors = 200 } };
        SimulationResult result = Simulator.Run(sweep);
        string csv = result.ToCsv();
        string svg = SvgPlot.ErrorRates([new ErrorCurve(result)]);

        Assert.Equal(3, csv.Count('\n'));
        Assert.Contains("16-ASK SP multilevel", svg, StringComparison.Ordinal);
    }

    [Fact]
    public void ThePageShowsThatExample() => Repository.AssertExampleIsTested("docs/getting-started.md");
}
