namespace PolarMlcFast.Simulation.Tests;

/// <summary>Compares error rates within their sampling error.</summary>
internal static class Sampling
{
    // Among the few dozen comparisons, a right result fails one by chance about once in 500 seeds.
    private const double Sigmas = 4;

    /// <summary>The frames are limited too, so that a chain that makes too few errors fails instead of running for ever.</summary>
    public static StopRule Until(int errors) => new() { Errors = errors, MaxFrames = 10_000_000 };

    public static void AssertMeets(PointResult measured, long frames, long errors, double allowance = 0) =>
        Assert.InRange(
            measured.Fer, Limit(measured, frames, errors, -1) / (1 + allowance),
            Limit(measured, frames, errors, 1) * (1 + allowance));

    public static void AssertMeetsOrBeats(PointResult measured, long frames, long errors) =>
        Assert.InRange(measured.Fer, 0, Limit(measured, frames, errors, 1));

    /// <summary>Against a probability that is known exactly.</summary>
    public static void AssertRate(double expected, long events, long trials) =>
        Assert.Equal(expected, (double)events / trials, Sigmas * Math.Sqrt(expected * (1 - expected) / trials));

    private static double Limit(PointResult measured, long frames, long errors, int side)
    {
        double fer = (double)errors / frames;
        return fer * Math.Exp(
            side * Sigmas * Math.Sqrt((1 - fer) * ((1.0 / errors) + (1.0 / Math.Max(measured.Counts.FrameErrors, 100)))));
    }
}
