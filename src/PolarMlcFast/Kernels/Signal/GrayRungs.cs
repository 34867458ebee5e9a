namespace PolarMlcFast.Kernels;

/// <summary>The factors by which <see cref="ParallelDemap"/> climbs the positive half of Gray ASK, at the latest noise level.</summary>
internal sealed unsafe class GrayRungs(int points, float peak)
{
    // Above this w·peak², the outer symbols are out of the range of a chain that starts in the middle.
    private const float LargestSpread = 100;

    private const double SmallestCoefficient = 1e-18;

    private readonly AlignedBuffer<Rung> rungs = new(points / 2);
    private float filledFor = float.NaN;

    /// <summary>Null if the noise is too weak.</summary>
    public Rung* For(float weight)
    {
        if (weight * peak * peak > LargestSpread)
        {
            return null;
        }

        if (weight != filledFor)
        {
            double cost = weight * Math.Pow(2.0 * peak / (points - 1), 2);
            for (int j = 0, inwards = (points / 2) - 1; inwards >= 0; j++, inwards--)
            {
                rungs.Span[j] = new Rung(
                    (float)Math.Exp(-2 * cost * (j + 1)), (float)Math.Max(Math.Exp(-cost * inwards * (inwards + 1)), SmallestCoefficient));
            }

            filledFor = weight;
        }

        return rungs.Pointer;
    }

    /// <param name="Decay">The next rung's likelihood over this one's, for a symbol at 0.</param>
    /// <param name="Coefficient">The likelihood of a rung over the innermost one's for that symbol, counting from outside.</param>
    public readonly record struct Rung(float Decay, float Coefficient);
}
