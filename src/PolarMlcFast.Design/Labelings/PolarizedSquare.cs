using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace PolarMlcFast.Design;

/// <summary>
/// The mean squared capacity after n polar steps, tabulated over a level's capacity, so that a labeling's variance is m
/// look-ups.
/// </summary>
internal sealed class PolarizedSquare
{
    // Dense at both ends, where the function bends most.
    private static readonly double[] Knots = [.. Generate.LinearSpaced(513, 0, 1).Select(t => (1 - double.CosPi(t)) / 2)];

    private readonly CubicSpline table;

    public PolarizedSquare(int steps)
    {
        var model = new GaussianCapacities();
        table = CubicSpline.InterpolateNaturalSorted(Knots, [.. Knots.Select(c => c * c)]);
        for (int step = 0; step < steps; step++)
        {
            double[] next = [.. Knots.Select(c => (table.Interpolate(model.Worse(c, c)) + table.Interpolate(model.Better(c, c))) / 2)];
            table = CubicSpline.InterpolateNaturalSorted(Knots, next);
        }
    }

    /// <summary>The variance of λ⊗π^n, given the level capacities of λ.</summary>
    public double Variance(ReadOnlySpan<double> levels)
    {
        (double mean, double square) = (0, 0);
        foreach (double capacity in levels)
        {
            mean += capacity / levels.Length;
            square += table.Interpolate(Math.Clamp(capacity, 0, 1)) / levels.Length;
        }

        return square - (mean * mean);
    }
}
