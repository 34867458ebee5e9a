using System.Numerics;

namespace PolarMlcFast.Design;

/// <summary>
/// The points that remain once the known label bits are fixed, split in two by the next bit: a binary-input channel on AWGN.
/// Points with an even index carry 0.
/// </summary>
internal sealed class SplitSubset
{
    // From this distance, in σ, between the halves on, errors are so rare that those of different pairs simply add up.
    private const double SeparatedDistance = 10;

    // A grid that is askew to the decision boundaries samples them evenly.
    private static readonly Complex Skew = Complex.FromPolarCoordinates(1, 0.4);

    private readonly Complex[] points;
    private readonly bool isReal;
    private readonly (double Distance, int Pairs)[] closestPairs;

    /// <param name="canonical">Points as <see cref="Canonical"/> returns them.</param>
    public SplitSubset(Complex[] canonical)
    {
        Complex[] reduced = SingleRow(canonical) ?? SingleRow([.. canonical.Select(p => new Complex(p.Imaginary, p.Real))]) ?? [];
        isReal = reduced.Length > 0;
        points = isReal ? reduced : [.. canonical.Select(point => point * Skew)];
        closestPairs = FindClosestPairs(points);
    }

    /// <summary>Moves the first point to 0 and turns the second onto the real axis, so that congruent subsets become equal.</summary>
    public static Complex[] Canonical(Complex[] points)
    {
        Complex turn = Complex.Conjugate(points[1] - points[0]) / (points[1] - points[0]).Magnitude;
        return [.. points.Select(point => (point - points[0]) * turn)];
    }

    /// <summary>A coordinate without its rounding noise, for comparisons.</summary>
    public static long Key(double coordinate) => (long)Math.Round(coordinate * 1e11);

    public bool IsSeparated(double sigma) => closestPairs[0].Distance > SeparatedDistance * sigma;

    public BitCapacity Capacity(double sigma)
    {
        if (IsSeparated(sigma))
        {
            return new(-closestPairs
                .Select(c => Math.Log(2.0 * c.Pairs / points.Length) - PairCapacity(c.Distance / sigma).Exponent)
                .Aggregate(LogMath.LogSum));
        }

        var sum = new CapacitySum();
        OutputGrid.Visit(points, isReal, sigma, isReal ? 0.25 : 0.5, 1, sum);
        return sum.Result;
    }

    /// <summary>Gives the sink the outputs, with the given total probability, finely enough to trace the LLR's density.</summary>
    public void VisitOutputs(double sigma, double weight, IOutputSink sink)
    {
        double step = isReal ? 1.0 / 64 : points.Length switch { <= 8 => 0.125, <= 256 => 0.25, _ => 0.5 };
        OutputGrid.Visit(points, isReal, sigma, step, weight, sink);
    }

    private static BitCapacity PairCapacity(double distance) => GaussianLlr.Capacity(Math.Log(distance * distance / 2));

    // If all rows hold the same pattern, the imaginary part says nothing about the bit, and one row stands for all.
    private static Complex[]? SingleRow(Complex[] points)
    {
        List<(int Bit, double Real)[]> rows =
        [
            .. points.Index().GroupBy(p => Key(p.Item.Imaginary), p => (Bit: p.Index & 1, p.Item.Real))
                .Select(row => row.Order().ToArray()),
        ];
        (int Bit, double Real)[] first = rows[0];
        bool alike = rows.All(row => row.Select(p => (p.Bit, Key(p.Real))).SequenceEqual(first.Select(p => (p.Bit, Key(p.Real)))));
        return alike ? [.. first.Select((_, i) => new Complex(first[(i / 2) + (i % 2 * first.Length / 2)].Real, 0))] : null;
    }

    // Pairs beyond √2 times the least distance do not matter once the halves are separated.
    private static (double, int)[] FindClosestPairs(Complex[] points)
    {
        double least = double.PositiveInfinity;
        List<double> squares = [];
        for (int zero = 0; zero < points.Length; zero += 2)
        {
            for (int one = 1; one < points.Length; one += 2)
            {
                double square = Geometry.SquaredDistance(points[zero], points[one]);
                if (square < 1.9 * least)
                {
                    least = Math.Min(least, square);
                    squares.Add(square);
                }
            }
        }

        return
        [
            .. squares.Where(square => square < 1.9 * least).Select(Math.Sqrt).Order().GroupBy(Key).Select(g => (g.First(), g.Count())),
        ];
    }
}
