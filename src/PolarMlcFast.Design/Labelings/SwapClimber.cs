using System.Numerics;

namespace PolarMlcFast.Design;

/// <summary>
/// Raises a labeling's variance by swapping labels. It keeps the output density of every subset on a coarse grid, so a swap
/// costs only the cells around its two points. Level i's capacity is the fall in output entropy from depth i to depth i + 1.
/// </summary>
internal sealed class SwapClimber
{
    private const double ReachInSigmas = 4.5;

    private readonly PolarizedSquare objective;
    private readonly int levels;
    private readonly (int Cell, double Mass)[][] footprints;
    private readonly int[] labels;

    // The subset whose lowest d label bits are r is entry 2^d + r.
    private readonly double[][] densities;
    private double[] entropies;

    public SwapClimber(Constellation start, double sigma, PolarizedSquare objective)
    {
        (this.objective, levels) = (objective, start.BitsPerSymbol);
        var cells = new Dictionary<(long, long), int>();
        footprints = [.. start.Points.Select(point => Footprint(point / sigma, start.Dimensions, cells))];
        labels = [.. Enumerable.Range(0, start.Points.Length)];
        densities = [.. labels.Select(_ => new double[cells.Count])];
        entropies = new double[levels + 1];
        foreach (int point in labels)
        {
            for (int depth = 0; depth < levels; depth++)
            {
                entropies[depth] += Place(point, depth, 1);
            }

            entropies[levels] += footprints[point].Sum(cell => Entropy(cell.Mass));
        }
    }

    /// <summary>Tries random swaps and keeps those that help. Returns the new label of each of the start's points.</summary>
    public int[] Climb(ulong seed, int swaps)
    {
        double best = Variance(entropies);
        int patience = 4 * labels.Length * labels.Length;
        for (int attempt = 0, lastGain = 0; attempt < swaps && attempt - lastGain < patience; attempt++)
        {
            ulong random = SplitMix.At(seed, (ulong)attempt);
            (int a, int b) = ((int)random & (labels.Length - 1), (int)(random >> 32) & (labels.Length - 1));
            double[] changed = [.. entropies];
            Swap(a, b, changed);
            double variance = Variance(changed);
            if (variance > best + 1e-8)
            {
                (best, entropies, lastGain) = (variance, changed, attempt);
            }
            else
            {
                Swap(a, b, null);
            }
        }

        return labels;
    }

    private static double Entropy(double mass) => mass > 1e-14 ? -mass * Math.Log2(mass) : 0;

    private static (int, double)[] Footprint(Complex centre, int dimensions, Dictionary<(long, long), int> cells)
    {
        double step = dimensions == 1 ? 0.5 : 0.8;
        int reach = (int)(ReachInSigmas / step) + 1;
        (int Cell, double Mass)[] footprint =
        [
            .. from x in Enumerable.Range(-reach, (2 * reach) + 1)
               from y in dimensions == 1 ? [0] : Enumerable.Range(-reach, (2 * reach) + 1)
               let cell = (X: (long)Math.Round(centre.Real / step) + x, Y: (long)Math.Round(centre.Imaginary / step) + y)
               let square = Geometry.SquaredDistance(new Complex(cell.X * step, cell.Y * step), centre)
               where square < ReachInSigmas * ReachInSigmas
               select (cells.TryAdd(cell, cells.Count) ? cells.Count - 1 : cells[cell], Math.Exp(-square / 2)),
        ];
        double total = footprint.Sum(cell => cell.Mass);
        return [.. footprint.Select(cell => (cell.Cell, cell.Mass / total))];
    }

    // Entropies are of unnormalized densities, which the 1 corrects: each depth halves the subsets.
    private double Variance(double[] byDepth) =>
        objective.Variance(
            [.. Enumerable.Range(0, levels).Select(level => 1 + ((byDepth[level] - byDepth[level + 1]) / labels.Length))]);

    // Undoing a swap needs no entropies, and so no logarithms.
    private void Swap(int a, int b, double[]? changed)
    {
        int firstDepth = int.TrailingZeroCount(labels[a] ^ labels[b]) + 1;
        foreach (int sign in (ReadOnlySpan<int>)[-1, 1])
        {
            for (int depth = firstDepth; depth < levels; depth++)
            {
                double change = Place(a, depth, sign, changed is not null) + Place(b, depth, sign, changed is not null);
                changed?[depth] += change;
            }

            if (sign < 0)
            {
                (labels[a], labels[b]) = (labels[b], labels[a]);
            }
        }
    }

    // Adds a point to its subset at one depth, or takes it out, and returns the change in entropy.
    private double Place(int point, int depth, int sign, bool measure = true)
    {
        double[] density = densities[(1 << depth) + (labels[point] & ((1 << depth) - 1))];
        double change = 0;
        foreach ((int cell, double mass) in footprints[point])
        {
            double before = density[cell];
            density[cell] += sign * mass;
            change += measure ? Entropy(density[cell]) - Entropy(before) : 0;
        }

        return change;
    }
}
