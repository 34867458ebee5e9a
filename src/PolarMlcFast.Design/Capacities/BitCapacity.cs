namespace PolarMlcFast.Design;

/// <summary>A bit channel's capacity C, held as the exponent -ln(1 - C), which keeps its digits near both 0 and 1.</summary>
internal readonly record struct BitCapacity(double Exponent)
{
    // Keeps the exponent and its logarithm finite for useless and for perfect channels.
    private const double Tiny = 1e-300;

    public double Value => LogMath.OneMinusExp(Exponent);

    /// <summary>1 - C.</summary>
    public double Equivocation => Math.Exp(-Exponent);

    /// <summary>From C and 1 - C, each summed on its own. The smaller one is the accurate one.</summary>
    public static BitCapacity FromParts(double capacity, double equivocation) =>
        new(capacity < equivocation ? -LogMath.Log1P(-Math.Max(capacity, Tiny)) : -Math.Log(Math.Max(equivocation, Tiny)));

    /// <summary>The channel that is each part with the given probability, where the receiver knows which.</summary>
    public static BitCapacity Mix(IEnumerable<(BitCapacity Part, double Weight)> parts)
    {
        (double capacity, double logEquivocation) = (0, double.NegativeInfinity);
        foreach ((BitCapacity part, double weight) in parts)
        {
            capacity += weight * part.Value;
            logEquivocation = LogMath.LogSum(logEquivocation, Math.Log(weight) - part.Exponent);
        }

        return capacity < 0.5 ? FromParts(capacity, 1 - capacity) : new(-logEquivocation);
    }
}
