namespace PolarMlcFast.Design.Tests;

public class CodeDesignTests
{
    [SeededProperty(MaxTest = 60)]
    public void AnyDesignTakesTheStartOfItsOrderAndCanBeRebuiltFromIt(int seed)
    {
        var random = new Random(seed);
        Constellation constellation =
            Named(random.GetItems(["2ask", "8ask", "16qam", "8psk"], 1)[0], random.Next(2) == 0 ? "sp" : "gray");
        int symbols = random.Next(1, 40);
        int messageBits = random.Next((symbols * constellation.BitsPerSymbol) + 1);
        var snr = Snr.EsN0(random.Next(-5, 20));
        Channel channel = random.Next(4) switch
        {
            0 => Channel.Rayleigh(snr),
            1 when constellation.BitsPerSymbol == 1 => Channel.Erasure(random.NextDouble()),
            2 when constellation.BitsPerSymbol == 1 => Channel.BinarySymmetric(random.NextDouble() / 2),
            _ => Channel.Awgn(snr),
        };
        CodeSpecification specification = Specify(constellation, symbols, messageBits, (Scheme)random.Next(2)) with
        {
            Construction = new() { Method = (Construction)random.Next(5), Frames = 200 },
        };

        DesignResult design = CodeDesign.ForChannel(specification, channel);
        Assert.Equal(messageBits, design.Code.MessageBits);
        Assert.Equal(design.ReliabilityOrder.Take(messageBits).Order(), design.Code.InformationSet);
        Assert.Equal(design.EstimatedFer, CodeDesign.EstimateFer(design.Code, channel, specification.Construction));
        Assert.Equal(design.Code.Rate, design.LevelRates.Sum(), 1e-12);

        CodeSpecification fromOrder = specification with { ReliabilityOrder = design.ReliabilityOrder, Construction = new() };
        Assert.Equal<int>(design.Code.InformationSet, CodeDesign.ForChannel(fromOrder, channel).Code.InformationSet);
    }

    [Fact]
    public void ALongerOrderServesAShortenedCode()
    {
        CodeSpecification specification = Specify(Constellation.Bpsk, 6, 3) with { ReliabilityOrder = [9, 7, 6, 5, 8, 3, 4, 2, 1, 0] };
        Assert.Equal<int>([3, 4, 5], CodeDesign.ForChannel(specification, EbN0(3)).Code.InformationSet);
    }

    [PublicDataFact]
    public void The5GSequenceComesCloseToADesignForThePoint()
    {
        string[] fields =
            File.ReadAllText(Repository.PublicFile("aff3ct/N_1024.pc")).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        CodeSpecification own = Specify(Constellation.Bpsk, 256, 128);
        CodeSpecification standard = own with { ReliabilityOrder = [.. fields[^1024..].Select(field => (int)Number(field))] };
        static double EbN0Needed(CodeSpecification specification) =>
            CodeDesign.ForTargetFer(specification, 1e-2).Channel.Snr!.Value.Decibels;
        Assert.InRange(EbN0Needed(standard) - EbN0Needed(own), 0, 0.15);
    }

    [Fact]
    public void TheCrcTakesChannelsButIsLeftOutOfTheRate()
    {
        PolarCode code = CodeDesign.Binary(256, 112, Snr.EbN0(2), new CodeOptions { Crc = Crc.Crc16 });
        Assert.Equal(112, code.MessageBits);
        Assert.Equal<int>(
            CodeDesign.Binary(256, 128, Snr.EsN0(Snr.EbN0(2).EsN0Decibels(112.0 / 256))).InformationSet, code.InformationSet);
    }

    [Fact]
    public void TheErasureChannelIsExactByDefault()
    {
        DesignResult design = CodeDesign.ForChannel(Specify(Constellation.Bpsk, 8, 2), Channel.Erasure(0.5));
        Assert.Equal<int>([7, 6, 5, 3, 4, 2, 1, 0], design.ReliabilityOrder);
        Assert.Equal(1 - ((1 - (1 / 512.0)) * (1 - (31 / 512.0))), design.EstimatedFer, 1e-12);
        Assert.Null(design.GapToCapacityDecibels);
    }

    [Fact]
    public void TheErasureConstructionStartsFromTheBhattacharyyaParameter() => Assert.Equal<int>(
        CodeDesign.ForChannel(Specify(Constellation.Bpsk, 256, 128), Channel.Erasure(Math.Exp(-1))).Code.InformationSet,
        CodeDesign.ForChannel(Specify(Constellation.Bpsk, 256, 128, method: Construction.Erasure), EsN0(0)).Code.InformationSet);

    [Fact]
    public void TheReedMullerConstructionGivesReedMullerCodes() => Assert.Equal(
        Enumerable.Range(0, 128).Where(row => int.PopCount(row) >= 4),
        CodeDesign.ForChannel(Specify(Constellation.Bpsk, 128, 64, method: Construction.ReedMuller), EbN0(1)).Code.InformationSet);

    [Fact]
    public void TheReedMullerConstructionKeepsTheLevelRates() => Assert.Equal<int>(
        [0, 20, 108, 128],
        CodeDesign.ForChannel(Specify(Named("16ask"), 128, 256, method: Construction.ReedMuller), EbN0(9.1)).Code.DataBitsPerLevel);

    [Fact]
    public void LevelRatesOfALongCodeFollowTheCapacityRule()
    {
        DesignResult design = CodeDesign.ForTargetFer(Specify(Named("16ask"), 1 << 15, 1 << 16), 0.1);
        Assert.All(design.LevelCapacities.Zip(design.LevelRates), level => Assert.InRange(level.First - level.Second, 0, 0.07));
    }

    [Theory]
    [InlineData(ChannelKind.Awgn)]
    [InlineData(ChannelKind.Rayleigh)]
    [InlineData(ChannelKind.Erasure)]
    [InlineData(ChannelKind.BinarySymmetric)]
    public void ATargetIsMetAndOnlyJust(ChannelKind kind)
    {
        DesignResult design = CodeDesign.ForTargetFer(Specify(Constellation.Bpsk, 320, 136), 1e-4, kind);
        Assert.Equal(kind, design.Channel.Kind);
        Assert.InRange(design.EstimatedFer, 0.99e-4, 1e-4);
    }

    [Theory]
    [InlineData("8ask", 128, 8.0)]
    [InlineData("16ask", 64, 12.0)]
    [InlineData("16ask", 100, 13.0)]
    [InlineData("16qam", 128, 5.5)]
    public void NoLabelBitOrderIsMuchBetterThanTheChosenOne(string modulation, int symbols, double ebN0)
    {
        Constellation constellation = Named(modulation, "gray");
        CodeSpecification specification = Specify(constellation, symbols, symbols * constellation.BitsPerSymbol / 2, Scheme.Bicm);
        double chosen = CodeDesign.ForChannel(specification, EbN0(ebN0)).EstimatedFer;
        double[] all =
        [
            .. Enumerable.Range(0, 200).Select(seed => Shuffled(constellation.BitsPerSymbol, new Random(seed)))
                .DistinctBy(order => string.Concat(order))
                .Select(order => CodeDesign.ForChannel(specification with { LabelBitOrder = order }, EbN0(ebN0)).EstimatedFer),
        ];
        Assert.InRange(chosen / all.Min(), 1, 1.1);
        Assert.True(all.Max() > 1.3 * chosen);
    }

    [Fact]
    public void MonteCarloDependsOnItsSeedAlone()
    {
        int[] Order(ulong seed) =>
        [
            .. CodeDesign.ForChannel(
                Specify(Named("4ask"), 64, 64) with
                {
                    Construction = new() { Method = Construction.MonteCarlo, Seed = seed, Frames = 500 },
                },
                EbN0(4)).ReliabilityOrder,
        ];
        Assert.Equal(Order(1), Order(1));
        Assert.NotEqual(Order(1), Order(2));
    }

    [Fact]
    public void MonteCarloFallsBackOnTheGaussianOrderWhereItSeesNoErrors()
    {
        CodeSpecification gaussian = Specify(Constellation.Bpsk, 256, 100);
        CodeSpecification simulated = gaussian with { Construction = new() { Method = Construction.MonteCarlo, Frames = 100 } };
        Assert.Equal<int>(
            CodeDesign.ForChannel(gaussian, EbN0(9)).Code.InformationSet,
            CodeDesign.ForChannel(simulated, EbN0(9)).Code.InformationSet);
    }
}
