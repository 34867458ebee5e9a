namespace PolarMlcFast.Design;

/// <summary>The best bit channels for a specification on a channel: a design, before a code object is made of it.</summary>
internal sealed record Selection(CodeLayout Layout, BitCapacity[] Capacities, Ranking Ranking, int[] InformationSet, double Hazard)
{
    public double Fer => LogMath.OneMinusExp(Hazard);

    public static Selection Make(CodeSpecification specification, CodeLayout layout, Channel channel)
    {
        var estimator = new Estimator(layout, channel.AtRate(specification.Rate), specification.Construction);
        if (layout.Scheme == Scheme.Bicm && specification.LabelBitOrder is null)
        {
            layout = LabelBitSearch.Choose(layout, specification.DataBits, estimator);
        }

        ChannelEstimates estimates = estimator.Estimate(layout);
        Ranking ranking =
            specification.ReliabilityOrder is { } order ? Ranking.FromOrder(layout, order) : estimator.Rank(layout, estimates);
        int[] informationSet = ranking.Best(specification.DataBits);
        return new(layout, estimator.Capacities, ranking, informationSet, estimates.Hazard(informationSet));
    }
}
