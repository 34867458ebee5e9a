namespace PolarMlcFast.Design;

/// <summary>Finds the capacities of a partition's bit channels, by the quickest way that the channel allows.</summary>
internal static class PartitionCapacities
{
    public static double[] OverBinary(Partition partition, Channel channel, Constellation twoPoints)
    {
        BitCapacity[] capacity = Capacity.OfLabelBits(twoPoints, Scheme.Multilevel, channel);
        return channel switch
        {
            { Probability: null } => OverGaussianLevels(partition, 0, capacity),
            { Kind: ChannelKind.BinarySymmetric, Probability: double p } => OverDiscrete(partition, new([1 - p, p], [p, 1 - p])),
            { Probability: double p } when partition.IsPolarFrom(0) =>
                partition.Polarize(new ErasureCapacities(), [[new(1 - p, partition.Order)]]),
            { Probability: double p } => OverDiscrete(partition, new([1 - p, p, 0], [0, p, 1 - p])),
        };
    }

    public static double[] OverDiscrete(Partition partition, DiscreteChannel channel)
    {
        IReadOnlyList<Factor> factors = partition.Factors is [] ? [new Factor([0, 1])] : partition.Factors;
        return factors[0].Order % channel.InputBits == 0
            ? DiscreteSplit.Capacities(factors, channel.ByOutput, partition.Order)
            : throw new ArgumentException(
                $"The partition's first factor has order {factors[0].Order}, "
                + $"which is no multiple of the channel's {channel.InputBits} input bits.");
    }

    public static double[] OverConstellation(Partition partition, Constellation constellation, Channel channel)
    {
        if (partition.Factors is not [var labeling, ..] || labeling.Order != constellation.BitsPerSymbol)
        {
            throw new ArgumentException(
                $"Over {constellation.Points.Length} points a partition must start with a factor of order {constellation.BitsPerSymbol}.");
        }

        Constellation relabelled = labeling.Inputs.Index().All(label => label.Index == label.Item)
            ? constellation
            : Constellation.FromPoints([.. labeling.Inputs.Select(input => constellation.Points[input])]);
        return OverGaussianLevels(partition, 1, Capacity.OfLabelBits(relabelled, Scheme.Multilevel, channel));
    }

    private static double[] OverGaussianLevels(Partition partition, int firstFactor, BitCapacity[] levels)
    {
        int length = partition.Order / levels.Length;
        if (partition.IsPolarFrom(firstFactor))
        {
            return partition.Polarize(
                new GaussianCapacities(), [.. levels.Select(level => new[] { new Run<double>(level.Value, length) })]);
        }

        Factor[] rest = [.. partition.Factors.Skip(firstFactor)];
        int outputs = DiscreteSplit.OutputsFor(rest[0], 256);
        return [.. levels.SelectMany(level => DiscreteSplit.Capacities(rest, Quantize(level, outputs), partition.Order))];
    }

    // BPSK at ±1 has the LLR mean 2/σ².
    private static double[][] Quantize(BitCapacity capacity, int outputs)
    {
        var merger = new OutputMerger(outputs);
        double sigma = Math.Sqrt(2 / Math.Exp(Math.Clamp(GaussianLlr.WithCapacity(capacity), -40, 10)));
        OutputGrid.Visit([1, -1], isReal: true, sigma, step: 1.0 / 256, weight: 1, merger);
        return merger.ToChannel();
    }

    private sealed class ErasureCapacities : IBitChannelModel<double>
    {
        public double Worse(double a, double b) => a * b;

        public double Better(double a, double b) => a + b - (a * b);

        public double Measure(double channel) => channel;
    }
}

/// <summary>
/// The polar step on the capacities of Gaussian channels. The better channel is Gaussian again, and the worse one has what the
/// chain rule leaves, so one step is exact and the mean is always kept.
/// </summary>
internal sealed class GaussianCapacities : IBitChannelModel<double>
{
    public double Worse(double a, double b) => Math.Max(a + b - Better(a, b), 0);

    public double Better(double a, double b) =>
        Math.Min(GaussianLlr.Capacity(a == b ? LogMean(a) + LogMath.Ln2 : LogMath.LogSum(LogMean(a), LogMean(b))).Value, a + b);

    public double Measure(double channel) => channel;

    private static double LogMean(double capacity) => GaussianLlr.WithCapacity(BitCapacity.FromParts(capacity, 1 - capacity));
}
