namespace PolarMlcFast.Design;

/// <summary>Runs the constructions on one channel, whose SNR is Es/N0, for layouts like the given one.</summary>
internal sealed class Estimator(CodeLayout like, Channel channel, ConstructionOptions options)
{
    private SymbolSamples? symbolSamples;

    public BitCapacity[] Capacities { get; } = Capacity.OfLabelBits(like.Constellation, like.Scheme, channel);

    private bool IsErasure => channel.Kind == ChannelKind.Erasure;

    /// <summary>The error probabilities. A method that only ranks borrows them from the channel's default method.</summary>
    public ChannelEstimates Estimate(CodeLayout layout) => options.Method switch
    {
        Construction.GaussianApproximation => Gaussian(layout, SymbolSamples.Count),
        Construction.DensityEvolution when !IsErasure => new(RankDensities(layout), GaussianLlr.ErrorProbability),
        Construction.MonteCarlo => GenieSimulation.Run(layout, channel, options, Default(layout)),
        _ => Default(layout),
    };

    public Ranking Rank(CodeLayout layout, ChannelEstimates estimates) => options.Method switch
    {
        Construction.Erasure when !IsErasure => RankByBhattacharyya(layout),
        Construction.ReedMuller => RankByWeight(layout, estimates.Ranking),
        _ => estimates.Ranking,
    };

    /// <summary>A quicker and rougher estimate, to compare the label bit orders of a BICM code.</summary>
    public ChannelEstimates Rough(CodeLayout layout) => Gaussian(layout, SymbolSamples.Count / 8);

    private ChannelEstimates Default(CodeLayout layout) => IsErasure
        ? new(RankErasures(layout, Capacities.Select(capacity => capacity.Exponent)), ErasureModel.ErrorProbability)
        : Gaussian(layout, SymbolSamples.Count);

    private static Ranking RankErasures(CodeLayout layout, IEnumerable<double> exponents) =>
        layout.Rank(new ErasureModel(), [.. exponents.Select(ErasureModel.WithExponent)], double.PositiveInfinity);

    // Each level keeps the places that it has in the given order, and fills them with its heaviest rows first.
    private static Ranking RankByWeight(CodeLayout layout, Ranking reliability)
    {
        int length = layout.MotherLength;
        int[] order = [.. reliability.Order().Where(layout.Shape.IsSent)];
        Dictionary<int, Queue<int>> heaviest = order
            .GroupBy(channel => channel / length)
            .ToDictionary(level => level.Key, level => new Queue<int>(level.OrderByDescending(c => int.PopCount(c % length))));
        return Ranking.FromOrder(layout, order.Select(channel => heaviest[channel / length].Dequeue()));
    }

    // A density whose errors are too rare to be sampled still has a finite Bhattacharyya parameter, which then gives the mean.
    private static double GaussianOfEqualCapacity(LlrDensity density) => density.Capacity() is { Equivocation: > 1e-30 } capacity
        ? GaussianLlr.WithCapacity(capacity)
        : Math.Log(-4 * Math.Log(density.Bhattacharyya));

    // A Gaussian channel's Bhattacharyya parameter is e^(-μ/4), which for BPSK is the usual e^(-Es/N0).
    private Ranking RankByBhattacharyya(CodeLayout layout) =>
        RankErasures(layout, Capacities.Select(capacity => Math.Exp(GaussianLlr.WithCapacity(capacity)) / 4));

    private ChannelEstimates Gaussian(CodeLayout layout, int samples)
    {
        var model = new GaussianModel();
        Ranking ranking = AfterSymbolSteps(layout, samples) is { } densities
            ? layout.RankAfterSymbolSteps(model, densities.Select(GaussianOfEqualCapacity), double.PositiveInfinity)
            : layout.Rank(model, [.. Capacities.Select(GaussianLlr.WithCapacity)], double.PositiveInfinity);
        return new(ranking, GaussianLlr.ErrorProbability);
    }

    private Ranking RankDensities(CodeLayout layout)
    {
        var model = new DensityModel(options.CheckNode);
        return AfterSymbolSteps(layout, SymbolSamples.Count) is { } densities
            ? layout.RankAfterSymbolSteps(model, densities.Select(DensityChannel.Of), DensityChannel.Known)
            : layout.Rank(
                model,
                [.. LabelBit.Of(like.Constellation, like.Scheme).Zip(Capacities, (bit, c) => DensityChannel.Of(bit, c, channel))],
                DensityChannel.Known);
    }

    // Null where the label bits count as independent: they do not meet, or their errors are too rare for the samples to show.
    private LlrDensity[]? AfterSymbolSteps(CodeLayout layout, int samples) =>
        layout.SymbolBitsMeet && Capacities.Any(capacity => capacity.Equivocation > 1e-10)
            ? (symbolSamples ??= new(like.Constellation, channel)).Polarize(layout.LabelBits, options.CheckNode, samples)
            : null;
}
