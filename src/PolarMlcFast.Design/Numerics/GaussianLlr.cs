using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace PolarMlcFast.Design;

/// <summary>
/// The binary-input Gaussian channel, whose LLR is N(μ, 2μ). It is named by ln μ, which neither overflows nor vanishes in
/// twenty polarization steps. An LLR that is certain has ln μ = +∞.
/// </summary>
internal static class GaussianLlr
{
    // Below this ln μ the tabulated functions have reached their asymptotes, as they have above the last knot.
    private const double Small = -16;
    private const int KnotsPerUnit = 16;

    private static readonly double[] Knots =
        [.. Enumerable.Range(0, 48 * KnotsPerUnit).Select(i => Small + ((double)i / KnotsPerUnit))];

    // φ(μ) = 1 - E[tanh(L/2)] and the equivocation 1 - C(μ).
    private static readonly Decay Phi = new(llr => 1 / Math.Cosh(llr / 2));
    private static readonly Decay Equivocation = new(llr => Math.Cosh(llr / 2) * LogMath.BinaryEntropy(1 / (1 + Math.Exp(llr))));

    private static readonly CubicSpline LossOfEqualPair =
        CubicSpline.InterpolateNaturalSorted(Knots, [.. Knots.Select(x => WorseOfAnyPair(x, x) - x)]);

    public static double WithCapacity(BitCapacity capacity) => Equivocation.LogMean(Math.Log(capacity.Exponent));

    public static BitCapacity Capacity(double logMean) => new(Math.Exp(Equivocation.LogExponent(logMean)));

    /// <summary>Q(√(μ/2)), which is 0 in doubles from μ = e^8 on.</summary>
    public static double ErrorProbability(double logMean) => logMean > 8 ? 0 : LogMath.Q(Math.Exp((logMean - LogMath.Ln2) / 2));

    public static double WithErrorProbability(double probability) =>
        LogMath.Ln2 + (2 * Math.Log(LogMath.InverseQ(Math.Clamp(probability, 1e-300, 0.5 - 1e-12))));

    /// <summary>The check node: φ⁻¹(1 - (1 - φ(μa))(1 - φ(μb))).</summary>
    public static double Worse(double a, double b) =>
        Math.Max(a, b) > Knots[^1] ? Math.Min(a, b)
        : a == b && a > Small ? a + LossOfEqualPair.Interpolate(a)
        : WorseOfAnyPair(a, b);

    // Works on the exponents e = -ln φ, with a form for each range in which another would cancel.
    private static double WorseOfAnyPair(double a, double b)
    {
        (double logLow, double logHigh) = (Phi.LogExponent(Math.Min(a, b)), Phi.LogExponent(Math.Max(a, b)));
        (double low, double high) = (Math.Exp(logLow), Math.Exp(logHigh));
        double logExponent =
            logHigh < Small ? logLow + logHigh
            : logLow < Small ? logLow + Math.Log(LogMath.OneMinusExp(high))
            : low < 1 ? Math.Log(-LogMath.Log1P(-LogMath.OneMinusExp(low) * LogMath.OneMinusExp(high)))
            : Math.Log(low - Math.Log(1 + Math.Exp(low - high) - Math.Exp(-high)));
        return Math.Min(Phi.LogMean(logExponent), Math.Min(a, b));
    }

    /// <summary>
    /// A function that falls from 1 as e^(-μ/4)·E[kernel(L)], L ~ N(0, 2μ). Its exponent is within a bounded factor of μ, and
    /// only that factor is tabulated, so the relative error is small over the whole range.
    /// </summary>
    private sealed class Decay
    {
        private readonly double[] logExponents;
        private readonly CubicSpline factorByMean;
        private readonly CubicSpline factorByExponent;

        public Decay(Func<double, double> kernel)
        {
            logExponents = [.. Knots.Select(Math.Exp).Select(mean => Math.Log((mean / 4) - Math.Log(Expectation(kernel, mean))))];
            double[] logFactors = [.. logExponents.Select((logExponent, i) => logExponent - Knots[i])];
            factorByMean = CubicSpline.InterpolateNaturalSorted(Knots, logFactors);
            factorByExponent = CubicSpline.InterpolateNaturalSorted(logExponents, logFactors);
        }

        public double LogExponent(double logMean) => logMean + factorByMean.Interpolate(Math.Clamp(logMean, Knots[0], Knots[^1]));

        public double LogMean(double logExponent) =>
            logExponent - factorByExponent.Interpolate(Math.Clamp(logExponent, logExponents[0], logExponents[^1]));

        // The trapezoid rule converges geometrically on smooth integrands that vanish at both ends.
        private static double Expectation(Func<double, double> kernel, double mean)
        {
            double deviation = Math.Sqrt(2 * mean);
            double step = Math.Min(0.75, deviation / 2);
            double sum = kernel(0);
            for (double llr = step; llr < Math.Min(54, 9 * deviation); llr += step)
            {
                sum += 2 * kernel(llr) * Math.Exp(-llr * llr / (4 * mean));
            }

            return sum * step / (deviation * Constants.Sqrt2Pi);
        }
    }
}
