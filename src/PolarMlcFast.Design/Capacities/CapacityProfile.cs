using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace PolarMlcFast.Design;

/// <summary>The capacities of a row of bit channels, in bits per use, and how far they are polarized.</summary>
public sealed class CapacityProfile
{
    internal CapacityProfile(double[] capacities)
    {
        Capacities = ImmutableCollectionsMarshal.AsImmutableArray(capacities);

        // Plain loops fix the order of the additions, whatever the vector width.
        foreach (double capacity in capacities)
        {
            Total += capacity;
        }

        double mean = Mean;
        foreach (double capacity in capacities)
        {
            Variance += (capacity - mean) * (capacity - mean) / capacities.Length;
        }
    }

    /// <summary>Each bit channel's capacity, in decoding order.</summary>
    public ImmutableArray<double> Capacities { get; }

    /// <summary>Their sum. For the levels of a constellation this is its capacity in bits per symbol.</summary>
    public double Total { get; }

    /// <summary>Their mean M.</summary>
    public double Mean => Total / Capacities.Length;

    /// <summary>Their variance, which measures polarization.</summary>
    public double Variance { get; }

    /// <summary>M(1 - M), the variance if every capacity were 0 or 1.</summary>
    public double VarianceBound => Mean * (1 - Mean);
}
