namespace PolarMlcFast.Design.Tests;

/// <summary>Each run expects 1000 errors, so its FER has a standard deviation of 3.2 %.</summary>
public class SimulatedDesignTests
{
    private const double Errors = 1000;

    public static TheoryData<string> SimulatedFers => Lines("simulated-fer.csv");

    [Theory]
    [MemberData(nameof(SimulatedFers))]
    public void DensityEvolutionPredictsItsOwnCodes(string line)
    {
        string[] row = line.Split(',');
        CodeSpecification specification =
            Specify(Named(row[0], row[1]), (int)Number(row[2]), (int)Number(row[3]), method: Construction.DensityEvolution);
        AssertPredicted(CodeDesign.ForChannel(specification, EbN0(Number(row[4]))), CheckNode.MinSum);
    }

    [Theory]
    [InlineData("16ask", Scheme.Bicm, 64, ChannelKind.Awgn, CheckNode.MinSum)]
    [InlineData("8ask", Scheme.Bicm, 64, ChannelKind.Awgn, CheckNode.Exact)]
    [InlineData("64qam", Scheme.Bicm, 32, ChannelKind.Rayleigh, CheckNode.MinSum)]
    [InlineData("16qam", Scheme.Bicm, 75, ChannelKind.Awgn, CheckNode.MinSum)]
    [InlineData("8psk", Scheme.Multilevel, 83, ChannelKind.Awgn, CheckNode.Exact)]
    [InlineData("16ask", Scheme.Multilevel, 64, ChannelKind.Rayleigh, CheckNode.MinSum)]
    public void DensityEvolutionPredictsOtherLinks(string modulation, Scheme scheme, int symbols, ChannelKind kind, CheckNode checkNode)
    {
        Constellation constellation = Named(modulation, scheme == Scheme.Bicm ? "gray" : "sp");
        CodeSpecification specification = Specify(constellation, symbols, symbols * constellation.BitsPerSymbol / 2, scheme) with
        {
            Construction = new() { Method = Construction.DensityEvolution, CheckNode = checkNode },
        };
        AssertPredicted(CodeDesign.ForTargetFer(specification, 1e-2, kind), checkNode);
    }

    [Theory]
    [InlineData("2ask", Scheme.Multilevel, 100, ChannelKind.Erasure)]
    [InlineData("2ask", Scheme.Multilevel, 128, ChannelKind.BinarySymmetric)]
    [InlineData("8psk", Scheme.Multilevel, 50, ChannelKind.Rayleigh)]
    [InlineData("16ask", Scheme.Multilevel, 32, ChannelKind.Awgn)]
    [InlineData("8ask", Scheme.Bicm, 32, ChannelKind.Awgn)]
    public void MonteCarloAgreesWithDensityEvolution(string modulation, Scheme scheme, int symbols, ChannelKind kind)
    {
        Constellation constellation = Named(modulation, "gray");
        CodeSpecification specification =
            Specify(constellation, symbols, symbols * constellation.BitsPerSymbol / 2, scheme, Construction.DensityEvolution);
        DesignResult evolved = CodeDesign.ForTargetFer(specification, 0.05, kind);
        DesignResult simulated = CodeDesign.ForChannel(
            specification with { Construction = new() { Method = Construction.MonteCarlo, Frames = 60_000 } }, evolved.Channel);

        // 3000 errors, which come in clusters: 8 % is three standard deviations.
        Assert.Equal(1, simulated.EstimatedFer / evolved.EstimatedFer, 0.08);
        Assert.InRange(
            CodeDesign.EstimateFer(simulated.Code, evolved.Channel, specification.Construction) / evolved.EstimatedFer, 1, 1.03);
    }

    // From the plots of github.com/tavildar/Polar, commit 75f13c4: exact SC, 16-ASK, 256 symbols, K = 512.
    [Theory]
    [InlineData(Scheme.Multilevel, 12, 8.88, 1e-2)]
    [InlineData(Scheme.Multilevel, 12, 9.44, 1e-3)]
    [InlineData(Scheme.Bicm, 13, 10.55, 1e-2)]
    [InlineData(Scheme.Bicm, 13, 11.28, 1e-3)]
    public void PublishedSimulationsAreMetOrBeaten(Scheme scheme, double designEsN0, double ebN0, double fer)
    {
        CodeSpecification specification = Specify(Named("16ask", scheme == Scheme.Bicm ? "gray" : "sp"), 256, 512, scheme);
        ModulationCode code = CodeDesign.ForChannel(specification, EsN0(designEsN0)).Code;
        Assert.InRange(Link.Fer(code, EbN0(ebN0 + 0.15), 200 / fer, CheckNode.Exact), fer / 10, fer);
    }

    private static void AssertPredicted(DesignResult design, CheckNode checkNode) =>
        Assert.Equal(1, design.EstimatedFer / Link.Fer(design.Code, design.Channel, Errors / design.EstimatedFer, checkNode), 0.2);
}
