using System.Numerics;
using MathNet.Numerics;

namespace PolarMlcFast.Design.Tests;

public class CapacityTests
{
    public static TheoryData<string> LevelCapacities => Lines("level-capacities.csv");

    [Theory]
    [MemberData(nameof(LevelCapacities))]
    public void LevelsMeetTheReference(string line)
    {
        string[] row = line.Split(',');
        CapacityProfile levels = Capacity.Levels(Named(row[0], row[1]), EsN0(Number(row[2])));
        AssertClose(row[3..5].Concat(row[5].Split(' ')).Select(Number), [levels.Total, levels.Variance, .. levels.Capacities], 2e-5);
    }

    [SeededProperty(MaxTest = 40)]
    public void AnyPointsAgreeWithTheDefiningIntegral(int seed)
    {
        var random = new Random(seed);
        Constellation constellation = RandomConstellation(random.Next(1, 4), random.Next(1, 3), random);
        var snr = Snr.EsN0(random.Next(-15, 35));
        IEnumerable<int> bits = Enumerable.Range(0, constellation.BitsPerSymbol);
        AssertClose(
            bits.Select(bit => Integrate(constellation, snr.Sigma(1), bit, knownMask: (1 << bit) - 1)),
            Capacity.Levels(constellation, Channel.Awgn(snr)).Capacities,
            1e-4);
        AssertClose(
            bits.Select(bit => Integrate(constellation, snr.Sigma(1), bit, knownMask: 0)),
            Capacity.Bicm(constellation, Channel.Awgn(snr)).Capacities,
            1e-4);
    }

    [Theory]
    [InlineData(16, 5)]
    [InlineData(256, 18)]
    [InlineData(4096, 33)]
    public void SquareQamIsTwoAsksUnderAnyLabeling(int order, double esN0)
    {
        Constellation ask = Constellation.Ask((int)Math.Sqrt(order), Labeling.Gray);
        Channel perDimension = EsN0(esN0 - (10 * Math.Log10(2)));
        double twice = 2 * Capacity.Levels(ask, perDimension).Total;
        Assert.Equal(twice, Capacity.Levels(Named($"{order}qam", "sp"), EsN0(esN0)).Total, 1e-4);
        Assert.Equal(twice, Capacity.Levels(Named($"{order}qam", "gray"), EsN0(esN0)).Total, 1e-4);
        Assert.Equal(2 * Capacity.Bicm(ask, perDimension).Total, Capacity.Bicm(Named($"{order}qam", "gray"), EsN0(esN0)).Total, 1e-4);
    }

    [Theory]
    [InlineData("2ask", -20)]
    [InlineData("2ask", 3.3)]
    [InlineData("16ask", 17)]
    [InlineData("8psk", 40)]
    public void RayleighIsTheMeanOverTheGain(string modulation, double esN0)
    {
        Constellation constellation = Named(modulation);
        double AtLogPower(double t) =>
            Math.Exp(t - Math.Exp(t)) * Capacity.Levels(constellation, EsN0(esN0 + (10 * t / Math.Log(10)))).Total;
        double expected = MathNet.Numerics.Integration.SimpsonRule.IntegrateComposite(AtLogPower, -20, 4, 200);
        Assert.Equal(expected, Capacity.Levels(constellation, Channel.Rayleigh(Snr.EsN0(esN0))).Total, 2e-5);
    }

    [Fact]
    public void BinaryChannelsHaveTheirClosedForms()
    {
        Assert.Equal(0.7, Capacity.Levels(Constellation.Bpsk, Channel.Erasure(0.3)).Total, 1e-12);
        Assert.Equal(0.500084, Capacity.Levels(Constellation.Bpsk, Channel.BinarySymmetric(0.11)).Total, 1e-6);
    }

    [Theory]
    [InlineData(Scheme.Multilevel, ChannelKind.Awgn)]
    [InlineData(Scheme.Bicm, ChannelKind.Awgn)]
    [InlineData(Scheme.Bicm, ChannelKind.Rayleigh)]
    public void TheRequiredEsN0ReachesTheRate(Scheme scheme, ChannelKind kind)
    {
        Constellation constellation = Named("16qam", "gray");
        foreach (double rate in new[] { 0.001, 2, 3.999 })
        {
            Channel channel = Threshold.ChannelAt(kind, Capacity.RequiredEsN0(constellation, rate, scheme, kind));
            CapacityProfile reached =
                scheme == Scheme.Bicm ? Capacity.Bicm(constellation, channel) : Capacity.Levels(constellation, channel);
            Assert.InRange(reached.Total, rate, rate * (1 + 1e-5));
        }
    }

    [Theory]
    [InlineData("16ask", "gray")]
    [InlineData("16qam", "sp")]
    public void EachLevelRisesSmoothlyOverTheWholeRangeOfSnrs(string modulation, string labeling)
    {
        Constellation constellation = Named(modulation, labeling);
        BitCapacity[][] sweep =
            [.. Generate.LinearRange(-20, 0.1, 60).Select(db => Capacity.OfLabelBits(constellation, Scheme.Multilevel, EsN0(db)))];
        Assert.All(
            sweep.Zip(sweep.Skip(1)).SelectMany(step => step.First.Zip(step.Second, (before, after) => after.Exponent / before.Exponent)),
            growth => Assert.InRange(growth, 1.005, 1.2));
    }

    // 1 - E[log2(Σ over the known subset / Σ over the sent half)], on a plain grid of noise values.
    private static double Integrate(Constellation constellation, double sigma, int bit, int knownMask)
    {
        double[] steps = Generate.LinearRange(-6, 0.2, 6);
        double[] imaginarySteps = constellation.Dimensions == 2 ? steps : [0];
        (double sum, double total) = (0, 0);
        foreach (((int sent, Complex point), Complex noise) in
            from p in constellation.Points.Index() from x in steps from y in imaginarySteps select (p, new Complex(x, y)))
        {
            (double subset, double half) = (0, 0);
            for (int label = 0; label < constellation.Points.Length; label++)
            {
                double likelihood = Math.Exp(-Geometry.SquaredDistance((point - constellation.Points[label]) / sigma, -noise) / 2);
                subset += ((label ^ sent) & knownMask) == 0 ? likelihood : 0;
                half += ((label ^ sent) & (knownMask | (1 << bit))) == 0 ? likelihood : 0;
            }

            double weight = Math.Exp(-Geometry.SquaredDistance(noise, 0) / 2);
            (sum, total) = (sum + (weight * Math.Log2(subset / half)), total + weight);
        }

        return 1 - (sum / total);
    }
}
