using System.Numerics;

namespace PolarMlcFast.Design;

/// <summary>
/// Labels any points so that close ones differ in few bits. On a line, a circle or a square grid that is the Gray code.
/// </summary>
internal sealed class GrayLabeler
{
    private const int Neighbours = 8;

    // The points of all random starts together: small constellations get many starts.
    private const int ShuffledPoints = 1 << 14;

    private readonly (int Point, double Weight)[][] links;

    private GrayLabeler(Complex[] points)
    {
        // A pair counts by the fourth power of its closeness, and for both of its points.
        (int From, int To, double Square)[] near = [.. Enumerable.Range(0, points.Length).SelectMany(p => Nearest(points, p))];
        double least = near.Min(link => link.Square);
        links =
        [
            .. near.Concat(near.Select(link => (From: link.To, To: link.From, link.Square))).Distinct()
                .GroupBy(link => link.From, link => (link.To, Math.Pow(least / link.Square, 2)))
                .OrderBy(point => point.Key)
                .Select(point => point.ToArray()),
        ];
    }

    /// <summary>The label of each point: a regular start that is Gray, or else the best that swaps make of any start.</summary>
    public static int[] Label(Complex[] points)
    {
        var labeler = new GrayLabeler(points);
        int bits = int.Log2(points.Length);
        static double Angle(Complex point) => point.Phase < -1e-9 ? point.Phase + Math.Tau : point.Phase;
        int[][] regular =
        [
            .. Enumerable.Range(0, bits + 1).SelectMany(outerBits => new[]
            {
                InGroups(points, outerBits, p => -p.Imaginary, p => -p.Real),
                InGroups(points, outerBits, p => p.Magnitude, Angle),
                InGroups(points, outerBits, Angle, p => p.Magnitude),
            }),
        ];
        IEnumerable<int[]> shuffled =
            Enumerable.Range(0, ShuffledPoints / points.Length).Select(seed => Permutation.Random(points.Length, (ulong)seed));
        return regular.FirstOrDefault(labeler.IsGray)
            ?? regular.Concat(shuffled).Select(labeler.Improve).MinBy(labeler.TotalCost)!;
    }

    private static IEnumerable<(int, int, double)> Nearest(Complex[] points, int point) =>
        Enumerable.Range(0, points.Length)
            .Select(other => (point, other, Square: Geometry.SquaredDistance(points[point], points[other])))
            .OrderBy(link => link.Square)
            .Skip(1)
            .Take(Neighbours);

    // Equal groups by one coordinate give the upper bits, and the rank within the group by another gives the lower ones.
    private static int[] InGroups(Complex[] points, int outerBits, Func<Complex, double> outer, Func<Complex, double> inner)
    {
        var labels = new int[points.Length];
        int size = points.Length >> outerBits;
        foreach ((int group, int[] members) in Enumerable.Range(0, points.Length).OrderBy(p => outer(points[p])).Chunk(size).Index())
        {
            foreach ((int rank, int point) in members.OrderBy(p => inner(points[p])).Index())
            {
                labels[point] = ((group ^ (group >> 1)) * size) + (rank ^ (rank >> 1));
            }
        }

        return labels;
    }

    // Each point must be one bit from all its nearest neighbours, and from the next ones if they are about as near.
    private bool IsGray(int[] labels) => links.Index().All(point =>
    {
        double near = point.Item.Max(link => link.Weight) / 3;
        return point.Item.All(link => link.Weight < near || int.PopCount(labels[point.Index] ^ labels[link.Point]) == 1);
    });

    private double TotalCost(int[] labels) => labels.Select((_, point) => Cost(labels, point)).Sum();

    private double Cost(int[] labels, int point)
    {
        double cost = 0;
        foreach ((int other, double weight) in links[point])
        {
            cost += weight * int.PopCount(labels[point] ^ labels[other]);
        }

        return cost;
    }

    private int[] Improve(int[] labels)
    {
        for (bool improved = true; improved;)
        {
            improved = false;
            for (int a = 0; a < labels.Length; a++)
            {
                foreach ((int b, _) in links[a])
                {
                    double before = Cost(labels, a) + Cost(labels, b);
                    (labels[a], labels[b]) = (labels[b], labels[a]);
                    if (Cost(labels, a) + Cost(labels, b) < before - 1e-9)
                    {
                        improved = true;
                    }
                    else
                    {
                        (labels[a], labels[b]) = (labels[b], labels[a]);
                    }
                }
            }
        }

        return labels;
    }
}
