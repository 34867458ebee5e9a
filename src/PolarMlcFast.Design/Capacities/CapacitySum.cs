namespace PolarMlcFast.Design;

/// <summary>Takes the outputs of a binary-input channel, one by one.</summary>
internal interface IOutputSink
{
    /// <summary>Adds an output y, given as P(0, y) and P(1, y).</summary>
    void Add(double withZero, double withOne);
}

/// <summary>Sums a bit channel's capacity over its outputs.</summary>
internal sealed class CapacitySum : IOutputSink
{
    private double capacity;
    private double equivocation;

    public BitCapacity Result => BitCapacity.FromParts(capacity, equivocation);

    public void Add(double withZero, double withOne)
    {
        double mass = withZero + withOne;
        if (mass == 0)
        {
            return;
        }

        // Near even odds 1 - h cancels, and its series takes over.
        double bias = (withZero - withOne) / mass;
        double square = bias * bias;
        double entropy = LogMath.BinaryEntropy(Math.Min(withZero, withOne) / mass);
        capacity += mass * (square < 1e-5 ? square * (1 + (square / 6)) / (2 * LogMath.Ln2) : 1 - entropy);
        equivocation += mass * entropy;
    }
}
