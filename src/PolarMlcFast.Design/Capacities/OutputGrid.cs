using System.Numerics;
using MathNet.Numerics;

namespace PolarMlcFast.Design;

/// <summary>
/// Samples the output of an AWGN channel on a square grid: the trapezoid rule. Only the tiles near a point are visited, so the
/// work depends on the number of points and not on the SNR.
/// </summary>
internal static class OutputGrid
{
    private const double ReachInSigmas = 7.5;
    private const int TileBits = 5;
    private const int TileSide = 1 << TileBits;

    /// <summary>Gives the sink each cell's probability. Even points carry 0, the step is in σ, and the weight is the total.</summary>
    public static void Visit(Complex[] points, bool isReal, double sigma, double step, double weight, IOutputSink sink)
    {
        var across = new Axis(step, ReachInSigmas / step);
        Axis down = isReal ? default : across;
        Complex[] centres = [.. points.Select(point => point / (sigma * step))];
        List<(long Row, long Column, int Point)> touches = FindTouches(centres, across, down);

        int cells = isReal ? TileSide : TileSide * TileSide;
        double[][] densities = [new double[cells], new double[cells]];
        Span<double> horizontal = stackalloc double[TileSide];
        Span<double> vertical = stackalloc double[TileSide];
        for (int i = 0; i < touches.Count; i++)
        {
            (long row, long column, int point) = touches[i];
            (int left, int right) = across.Sample(centres[point].Real, column, horizontal);
            (int top, int bottom) = down.Sample(centres[point].Imaginary, row, vertical);
            for (int y = top; y < bottom; y++)
            {
                Span<double> sums = densities[point & 1].AsSpan((y * TileSide) + left);
                AddScaled(horizontal[left..right], vertical[y] * weight / points.Length, sums);
            }

            if (i + 1 == touches.Count || (touches[i + 1].Row, touches[i + 1].Column) != (row, column))
            {
                Flush(densities[0], densities[1], sink);
            }
        }
    }

    private static List<(long, long, int)> FindTouches(Complex[] centres, Axis across, Axis down)
    {
        List<(long, long, int)> touches = [];
        foreach ((int point, Complex centre) in centres.Index())
        {
            for (long row = down.First(centre.Imaginary) >> TileBits; row <= down.Last(centre.Imaginary) >> TileBits; row++)
            {
                for (long column = across.First(centre.Real) >> TileBits; column <= across.Last(centre.Real) >> TileBits; column++)
                {
                    touches.Add((row, column, point));
                }
            }
        }

        touches.Sort();
        return touches;
    }

    private static void AddScaled(ReadOnlySpan<double> values, double scale, Span<double> sums)
    {
        for (int i = 0; i < values.Length; i++)
        {
            sums[i] += scale * values[i];
        }
    }

    private static void Flush(double[] withZero, double[] withOne, IOutputSink sink)
    {
        for (int cell = 0; cell < withZero.Length; cell++)
        {
            sink.Add(withZero[cell], withOne[cell]);
        }

        Array.Clear(withZero);
        Array.Clear(withOne);
    }

    /// <summary>One dimension of the grid, in cells. The default has a single cell, for the dimension that real points lack.</summary>
    private readonly record struct Axis(double Step, double Reach)
    {
        public long First(double centre) => (long)Math.Ceiling(centre - Reach);

        public long Last(double centre) => (long)Math.Floor(centre + Reach);

        /// <summary>Writes the noise's probability for the cells of a tile that it reaches, and returns their range.</summary>
        public (int Start, int End) Sample(double centre, long tile, Span<double> probabilities)
        {
            long origin = tile << TileBits;
            (int start, int end) = ((int)Math.Max(First(centre) - origin, 0), (int)Math.Min(Last(centre) - origin + 1, TileSide));
            for (int cell = start; cell < end; cell++)
            {
                double noise = (origin + cell - centre) * Step;
                probabilities[cell] = Step == 0 ? 1 : Math.Exp(-0.5 * noise * noise) * Step / Constants.Sqrt2Pi;
            }

            return (start, end);
        }
    }
}
