using System.Numerics;

namespace PolarMlcFast.Design;

/// <summary>Halves any points again and again, each time so that close points part.</summary>
internal static class SetPartitioner
{
    /// <summary>The points in label order.</summary>
    public static Complex[] Arrange(Complex[] points)
    {
        if (points.Length <= 2)
        {
            return points;
        }

        int[] sides = ColourSpanningTree(points, out double least);
        Separate(points, sides, least);
        Complex[] Half(int side) => Arrange([.. points.Where((_, p) => sides[p] == side)]);
        return Geometry.Interleave(Half(sides[0]), Half(-sides[0]));
    }

    // Alternate sides, ±1, along a minimum spanning tree give the greatest least distance of all splits, though not always halves.
    private static int[] ColourSpanningTree(Complex[] points, out double least)
    {
        var sides = new int[points.Length];
        var links = new (double Square, int Side)[points.Length];
        Array.Fill(links, (double.PositiveInfinity, -1));
        least = double.PositiveInfinity;
        for (int added = 0; added >= 0;)
        {
            sides[added] = -links[added].Side;
            least = Math.Min(least, links[added].Square);
            int nearest = -1;
            for (int p = 0; p < points.Length; p++)
            {
                if (sides[p] == 0)
                {
                    double square = Geometry.SquaredDistance(points[p], points[added]);
                    links[p] = square < links[p].Square ? (square, sides[added]) : links[p];
                    nearest = nearest < 0 || links[p].Square < links[nearest].Square ? p : nearest;
                }
            }

            added = nearest;
        }

        return sides;
    }

    // Points of one side repel each other with the eighth power of closeness. The most crowded points move until the sides are
    // equal, and then pairs trade places while that lowers the energy.
    private static void Separate(Complex[] points, int[] sides, double least)
    {
        double Repulsion(int a, int b)
        {
            double closeness = a == b ? 0 : least / Geometry.SquaredDistance(points[a], points[b]);
            return closeness * closeness * closeness * closeness;
        }

        IEnumerable<int> all = Enumerable.Range(0, points.Length);
        double[] fields = [.. all.Select(a => all.Sum(b => sides[b] * Repulsion(a, b)))];
        double Relief(int p) => sides[p] * fields[p];
        void Move(int p)
        {
            sides[p] = -sides[p];
            for (int other = 0; other < points.Length; other++)
            {
                fields[other] += 2 * sides[p] * Repulsion(other, p);
            }
        }

        for (int excess = sides.Sum(); excess != 0; excess = sides.Sum())
        {
            Move(all.Where(p => sides[p] * excess > 0).MaxBy(Relief));
        }

        for (bool improved = true; improved;)
        {
            improved = false;
            for (int a = 0; a < points.Length; a++)
            {
                for (int b = 0; b < a; b++)
                {
                    if (sides[a] != sides[b] && Relief(a) + Relief(b) + (2 * Repulsion(a, b)) > 1e-9)
                    {
                        Move(a);
                        Move(b);
                        improved = true;
                    }
                }
            }
        }
    }
}
