using MathNet.Numerics;

namespace PolarMlcFast.Design;

/// <summary>Arithmetic on probabilities near 0 and 1. The runtime's own LogP1 and ExpM1 lose all digits there.</summary>
internal static class LogMath
{
    public const double Ln2 = 0.6931471805599453;

    private const double SeriesBound = 1e-4;

    /// <summary>ln(1 + x).</summary>
    public static double Log1P(double x) => Math.Abs(x) < SeriesBound ? x * (1 - (x * (0.5 - (x / 3)))) : Math.Log(1 + x);

    /// <summary>1 - e^-x.</summary>
    public static double OneMinusExp(double x) => Math.Abs(x) < SeriesBound ? x * (1 - (x * (0.5 - (x / 6)))) : 1 - Math.Exp(-x);

    /// <summary>ln(e^a + e^b).</summary>
    public static double LogSum(double a, double b) => a == b ? a + Ln2 : Math.Max(a, b) + Log1P(Math.Exp(-Math.Abs(a - b)));

    /// <summary>The entropy in bits of a choice that has probability p, at most one half, on one side.</summary>
    public static double BinaryEntropy(double p) => p <= 0 ? 0 : -((p * Math.Log(p)) + ((1 - p) * Log1P(-p))) / Ln2;

    /// <summary>The probability that a standard normal variable exceeds x.</summary>
    public static double Q(double x) => 0.5 * SpecialFunctions.Erfc(x / Constants.Sqrt2);

    public static double InverseQ(double p) => Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * p);

    public static double FromDecibels(double decibels) => Math.Pow(10, decibels / 10);
}
