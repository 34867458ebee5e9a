namespace PolarMlcFast.Design;

/// <summary>Splits discrete channels by summing over all inputs and outputs. A channel is the likelihoods of each output.</summary>
internal static class DiscreteSplit
{
    // The most terms that one factor may sum, and the rough number for all polar steps of a partition together.
    private const double MaxTerms = 1 << 27;
    private const double PolarBudget = 1 << 23;
    private const int MinOutputs = 16;

    public static double[] Capacities(IReadOnlyList<Factor> factors, double[][] channel, int order)
    {
        var capacities = new List<double>();
        Split(factors, 0, channel, (int)Math.Max(Math.Sqrt(PolarBudget / order), 64), capacities);
        return [.. capacities];
    }

    /// <summary>The most outputs that a binary channel may have for the factor to be summed over it.</summary>
    public static int OutputsFor(Factor factor, int limit) =>
        (int)Math.Clamp(Math.Pow(MaxTerms / 8, 1.0 / factor.Order) / 2, MinOutputs, limit);

    private static void Split(IReadOnlyList<Factor> factors, int depth, double[][] channel, int outputLimit, List<double> capacities)
    {
        Factor factor = factors[depth];
        if (depth == factors.Count - 1)
        {
            capacities.AddRange(Visit(factor, channel, () => new CapacitySum()).Select(sum => sum.Result.Value));
            return;
        }

        foreach (OutputMerger bit in Visit(factor, channel, () => new OutputMerger(OutputsFor(factors[depth + 1], outputLimit))))
        {
            Split(factors, depth + 1, bit.ToChannel(), outputLimit, capacities);
        }
    }

    // Bit channel i has one output for each tuple of channel outputs and each value of the bits below i.
    private static TSink[] Visit<TSink>(Factor factor, double[][] channel, Func<TSink> createSink)
        where TSink : IOutputSink
    {
        int bitsPerUse = int.Log2(channel[0].Length);
        int uses = factor.Order / bitsPerUse;
        double tuples = Math.Pow(channel.Length, uses);
        if (tuples * factor.Inputs.Length > MaxTerms)
        {
            throw new ArgumentException(
                $"A factor of order {factor.Order} over a channel with {channel.Length} outputs is too large to sum: "
                + "build the partition as a product of smaller ones.");
        }

        TSink[] sinks = [.. Enumerable.Range(0, factor.Order).Select(_ => createSink())];
        var outputs = new double[uses][];
        var joint = new double[factor.Inputs.Length];
        for (int tuple = 0; tuple < tuples; tuple++)
        {
            for (int use = 0, rest = tuple; use < uses; use++, rest /= channel.Length)
            {
                outputs[use] = channel[rest % channel.Length];
            }

            for (int label = 0; label < joint.Length; label++)
            {
                joint[label] = 1.0 / joint.Length;
                for (int use = 0; use < uses; use++)
                {
                    joint[label] *= outputs[use][(factor.Inputs[label] >> (use * bitsPerUse)) & ((1 << bitsPerUse) - 1)];
                }
            }

            for (int bit = factor.Order - 1; bit >= 0; bit--)
            {
                for (int below = 0; below < 1 << bit; below++)
                {
                    sinks[bit].Add(joint[below], joint[below | (1 << bit)]);
                    joint[below] += joint[below | (1 << bit)];
                }
            }
        }

        return sinks;
    }
}
