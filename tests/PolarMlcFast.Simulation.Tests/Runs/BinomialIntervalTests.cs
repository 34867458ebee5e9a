namespace PolarMlcFast.Simulation.Tests;

public sealed class BinomialIntervalTests
{
    // From sums of the binomial distribution's terms.
    [Theory]
    [InlineData(1, 10, 0.002528579, 0.4450161)]
    [InlineData(5, 10, 0.187086, 0.812914)]
    [InlineData(100, 1000, 0.08210533, 0.1202879)]
    [InlineData(100, 20_000_000, 4.068201e-6, 6.081336e-6)]
    [InlineData(100_001, 10_000_000, 0.009938523, 0.01006196)]
    [InlineData(3, 999_999_995, 6.186721e-10, 8.767273e-9)]
    [InlineData(100, 100_000_000_000, 8.136399e-10, 1.216268e-9)]
    [InlineData(1, 1_000_000_000_000_000, 2.531781e-17, 5.571643e-15)]
    public void TheEndsAreClopperAndPearsons(long errors, long frames, double low, double high)
    {
        Assert.Equal(low, BinomialInterval.Low(errors, frames), 1e-4 * low);
        Assert.Equal(high, BinomialInterval.High(errors, frames), 1e-4 * high);
    }

    [SeededProperty(MaxTest = 1000)]
    public void AnyCountsLieWithinTheirInterval(byte errorSize, byte restSize)
    {
        static long Count(byte size) => (long)Math.Pow(10, size * 17.0 / 255) - 1;
        (long errors, long frames) = (Count(errorSize), Math.Max(Count(errorSize) + Count(restSize), 1));
        (double low, double high) = (BinomialInterval.Low(errors, frames), BinomialInterval.High(errors, frames));

        Assert.InRange((double)errors / frames, low, high);
        Assert.True(low >= 0 && high <= 1);
    }
}
