using System.Numerics;
using FsCheck;

namespace PolarMlcFast.Tests;

public class DemapperTests
{
    [SeededProperty(MaxTest = 400)]
    public void LlrsAreWithinAThousandthOfTheReferenceOnEveryTier(DoNotSize<int> seed)
    {
        var cases = new Cases(seed);
        Constellation points = cases.Constellation(cases.Pick(4, 4, 6, 8, 12));
        int[] labels = [.. Enumerable.Range(0, cases.Length(points.BitsPerSymbol > 6 ? 20 : 600))
            .Select(_ => cases.Random.Next(points.Points.Length))];
        Transmission sent =
            cases.Send(labels.Select(label => points.Points[label]), points.Dimensions, cases.Pick(0.01, 0.03, 0.1, 0.3, 1, 10));

        // Now and then the lower levels were decoded wrongly.
        int[] decided = [.. labels.Select(label => cases.Random.Next(8) == 0 ? cases.Random.Next(points.Points.Length) : label)];
        Check(points, sent, decided, cases.Pick(Demapping.Exact, Demapping.Exact, Demapping.MaxLog));
    }

    // The noise levels straddle the one at which the shortcut for Gray ASK ends, and some symbols are out of its range.
    [SeededProperty(MaxTest = 300)]
    public void GrayAskAndQamAreRightAtEveryDistanceFromTheMiddle(DoNotSize<int> seed)
    {
        var cases = new Cases(seed);
        Constellation points = cases.Random.Next(4) == 0
            ? Constellation.Qam(cases.Pick(64, 256), Labeling.Gray)
            : Constellation.Ask(8 << cases.Random.Next(6), Labeling.Gray);
        double sigma = cases.Pick(0.08, 0.11, 0.125, 0.14, 0.2, 0.5, 3);
        float Anywhere() => (float)((cases.Random.NextDouble() - 0.5) * 40 * sigma);
        ReceivedSymbol[] symbols = [.. Enumerable.Range(0, 40).Select(
            _ => new ReceivedSymbol(new Complex(Anywhere(), points.Dimensions == 2 ? Anywhere() : 0), 1, sigma))];
        Check(points, new Transmission(Fading.None, points.Dimensions, sigma, symbols), new int[40], Demapping.Exact);
    }

    [Theory]
    [InlineData(Labeling.SetPartitioning)]
    [InlineData(Labeling.Gray)]
    public void FarOutliersKeepTheirPrecision(Labeling labeling)
    {
        ReceivedSymbol[] symbols = [.. new[] { 5f, -40, 1e3f, -1e6f }.Select(y => new ReceivedSymbol(y, 1, 0.25))];
        Check(Constellation.Ask(16, labeling), new Transmission(Fading.None, 1, 0.25, symbols), [0, 5, 10, 15], Demapping.Exact);
    }

    [Theory]
    [InlineData(1e-25)]
    [InlineData(1e-10)]
    [InlineData(1e25)]
    public void FadedSamplesMayComeInAnyUnit(double unit)
    {
        ReceivedSymbol[] symbols = [new(new Complex(1.2, 0.1) * unit, new Complex(0.8, -0.5) * unit, 0.2 * unit)];
        Check(Constellation.Qam(16, Labeling.Gray), new Transmission(Fading.Gains, 2, 0.2 * unit, symbols), [3], Demapping.Exact);
    }

    [SeededProperty]
    public void ExtremeInputsGiveFiniteLlrs(DoNotSize<int> seed)
    {
        var cases = new Cases(seed);
        Constellation points = cases.Constellation(6);
        float[] Extremes(params float[] values) =>
            [.. Enumerable.Range(0, 40 * points.Dimensions).Select(_ => cases.Pick(values) * cases.Pick(-1, 1))];
        float[] samples = Extremes(0, float.Epsilon, 1, 1e20f, float.MaxValue, float.PositiveInfinity);
        double sigma = cases.Pick(1e-300, 1e-20, 1, 1e20, 1e300);
        ChannelState state = cases.Random.Next(3) switch
        {
            0 => ChannelState.Faded(sigma, Extremes(0, float.Epsilon, 1e-20f, 1, float.MaxValue)),
            1 => ChannelState.PerSymbol(Extremes(float.Epsilon, 1e-20f, 1, float.MaxValue).Take(40).Select(Math.Abs).ToArray()),
            _ => sigma,
        };
        foreach (SimdTier tier in Cases.Tiers)
        {
            var demapper = new Demapper(points, Demapping.Exact, tier);
            var llrs = new float[40 * (points.BitsPerSymbol + 1)];
            demapper.DemapBits(samples, state, llrs.AsSpan(40));
            demapper.DemapLevel(samples, state, cases.Random.Next(points.BitsPerSymbol), new int[40], llrs);
            Assert.All(llrs, llr => Assert.True(float.IsFinite(llr)));
        }
    }

    [SeededProperty]
    public void MappingLooksUpEachLabel(DoNotSize<int> seed)
    {
        var cases = new Cases(seed);
        Constellation points = cases.Constellation(12);
        int[] labels = [.. Enumerable.Range(0, cases.Random.Next(70)).Select(_ => cases.Random.Next(points.Points.Length))];
        var samples = new Guarded<float>(labels.Length * points.Dimensions, 77);
        points.Map(labels, samples.Span);
        Assert.Equal(Cases.Samples(labels.Select(label => points.Points[label]), points.Dimensions), samples.Checked());
    }

    [Theory]
    [InlineData(16)]
    [InlineData(256)]
    public void QamSetPartitioningDoublesTheSquaredDistanceAtEachLevel(int order)
    {
        Complex[] points = [.. Constellation.Qam(order, Labeling.SetPartitioning).Points];
        double[] distances = [.. Enumerable.Range(0, int.Log2(order)).Select(level => Pairs(order)
            .Where(pair => (pair.A ^ pair.B) % (1 << level) == 0).Min(pair => Math.Pow((points[pair.A] - points[pair.B]).Magnitude, 2)))];
        Assert.All(distances.Index(), level => Assert.Equal(6.0 / (order - 1) * (1 << level.Index), level.Item, 1e-12));
    }

    [Fact]
    public void GrayNeighboursDifferInOneBit()
    {
        foreach (Constellation gray in new[] { Constellation.Ask(32, Labeling.Gray), Constellation.Psk(16, Labeling.Gray),
            Constellation.Qam(64, Labeling.Gray) })
        {
            (int Bits, double Distance)[] pairs =
                [.. Pairs(gray.Points.Length)
                    .Select(pair => (int.PopCount(pair.A ^ pair.B), (gray.Points[pair.A] - gray.Points[pair.B]).Magnitude))];
            double nearest = pairs.Min(pair => pair.Distance);
            Assert.All(pairs.Where(pair => pair.Distance < nearest * 1.001), pair => Assert.Equal(1, pair.Bits));
            Assert.Equal(1, gray.Points.Average(point => point.Magnitude * point.Magnitude), 1e-12);
        }

        Assert.Equal([1, -1], Constellation.Bpsk.Points.Select(point => point.Real));
    }

    private static IEnumerable<(int A, int B)> Pairs(int count) =>
        Enumerable.Range(0, count).SelectMany(a => Enumerable.Range(0, a).Select(b => (a, b)));

    private static void Check(Constellation points, Transmission sent, int[] labels, Demapping demapping)
    {
        (int m, int count) = (points.BitsPerSymbol, labels.Length);
        double[] Expected(bool multistage) => [.. Enumerable.Range(0, m).SelectMany(bit => sent.Symbols.Select((symbol, t) =>
            ReferenceDemapper.Llr(points, symbol, bit, multistage ? bit : 0, multistage ? labels[t] % (1 << bit) : 0, demapping)))];
        double[] expected = [.. Expected(true), .. Expected(false)];
        float[]? wide = null;
        foreach (SimdTier tier in Cases.Tiers)
        {
            var demapper = new Demapper(points, demapping, tier);
            var received = new Guarded<float>(sent.Samples, float.NaN);
            var llrs = new Guarded<float>(2 * m * count, 77);
            demapper.DemapBits(received.Span, sent.State, llrs.Span[(m * count)..]);
            for (int level = m - 1; level >= 0; level--)
            {
                demapper.DemapLevel(received.Span, sent.State, level, labels, llrs.Span.Slice(level * count, count));
            }

            float[] actual = llrs.Checked();
            int worst =
                Enumerable.Range(0, actual.Length).MaxBy(i => Math.Abs(expected[i] - actual[i]) / Math.Max(1, Math.Abs(expected[i])));
            Assert.Equal(expected[worst], actual[worst], 1e-3 * Math.Max(1, Math.Abs(expected[worst])));
            Assert.DoesNotContain(float.NaN, actual);

            // Simulations rely on the two wide tiers giving the same bits.
            Assert.True(tier < SimdTier.Vector256 || (wide ??= actual).SequenceEqual(actual));
        }
    }
}
