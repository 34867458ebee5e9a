namespace PolarMlcFast.Design;

/// <summary>Runs the constructions for one constellation and scheme on one channel, whose SNR is Es/N0.</summary>
internal sealed class Estimator(Constellation constellation, Scheme scheme, Channel channel, ConstructionOptions options)
{
    public BitCapacity[] Capacities { get; } = Capacity.OfLabelBits(constellation, scheme, channel);

    private bool IsErasure => channel.Kind == ChannelKind.Erasure;

    /// <summary>The error probabilities. A method that only ranks borrows them from the channel's default method.</summary>
    public ChannelEstimates Estimate(CodeLayout layout) => options.Method switch
    {
        Construction.GaussianApproximation => Gaussian(layout),
        _ => Default(layout),
    };

    public Ranking Rank(CodeLayout layout, ChannelEstimates estimates) => options.Method switch
    {
        Construction.Erasure when !IsErasure => RankByBhattacharyya(layout),
        Construction.ReedMuller => RankByWeight(layout, estimates.Ranking),
        _ => estimates.Ranking,
    };

    public ChannelEstimates Default(CodeLayout layout) => IsErasure
        ? new(RankErasures(layout, Capacities.Select(capacity => capacity.Exponent)), ErasureModel.ErrorProbability)
        : Gaussian(layout);

    private static Ranking RankErasures(CodeLayout layout, IEnumerable<double> exponents) =>
        layout.Rank(new ErasureModel(), [.. exponents.Select(ErasureModel.WithExponent)], double.PositiveInfinity);

    // Each level keeps the places that it has in the given order, and fills them with its heaviest rows first.
    private static Ranking RankByWeight(CodeLayout layout, Ranking reliability)
    {
        int length = layout.MotherLength;
        int[] order = [.. reliability.Order().Where(layout.IsUsable)];
        Dictionary<int, Queue<int>> heaviest = order
            .GroupBy(channel => channel / length)
            .ToDictionary(level => level.Key, level => new Queue<int>(level.OrderByDescending(channel => int.PopCount(channel % length))));
        return Ranking.FromOrder(layout, order.Select(channel => heaviest[channel / length].Dequeue()));
    }

    // A Gaussian channel's Bhattacharyya parameter is e^(-μ/4), which for BPSK is the usual e^(-Es/N0).
    private Ranking RankByBhattacharyya(CodeLayout layout) =>
        RankErasures(layout, Capacities.Select(capacity => Math.Exp(GaussianLlr.WithCapacity(capacity)) / 4));

    private ChannelEstimates Gaussian(CodeLayout layout) => new(
        layout.Rank(new GaussianModel(), [.. Capacities.Select(GaussianLlr.WithCapacity)], double.PositiveInfinity),
        GaussianLlr.ErrorProbability);
}
