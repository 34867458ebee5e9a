using System.Numerics;

namespace PolarMlcFast.Design.Tests;

public class LabelingTests
{
    [Theory]
    [InlineData("2ask")]
    [InlineData("64ask")]
    [InlineData("32psk")]
    [InlineData("16qam")]
    [InlineData("256qam")]
    public void DerivedLabelingsOfShuffledPointsAreTheStandardOnes(string modulation)
    {
        Constellation standard = Named(modulation);
        Constellation shuffled = Constellation.FromPoints(standard.Points.AsSpan(), Shuffled(standard.Points.Length, new Random(1)));
        AssertClose(LevelDistances(standard), LevelDistances(LabelingDesign.Relabel(shuffled, Labeling.SetPartitioning)), 1e-9);
        Assert.Equal(
            Named(modulation, "gray").Points,
            LabelingDesign.Relabel(shuffled, Labeling.Gray).Points,
            (a, b) => (a - b).Magnitude < 1e-12);
    }

    [Fact]
    public void SetPartitioningOfApskWidensTheDistanceAtEachLevel()
    {
        double[] distances = LevelDistances(LabelingDesign.Relabel(Apsk16, Labeling.SetPartitioning));
        Assert.All(distances.Zip(distances.Skip(1)), step => Assert.True(step.Second > 1.1 * step.First, string.Join(' ', distances)));
    }

    [Fact]
    public void GrayLabelsOfApskAreAsGoodAsThoseOfDvbS2()
    {
        Constellation standard =
            Constellation.FromPoints(Apsk16.Points.AsSpan(), [12, 14, 15, 13, 4, 0, 8, 10, 2, 6, 7, 3, 11, 9, 1, 5]);
        Constellation derived = LabelingDesign.Relabel(Apsk16, Labeling.Gray);
        Assert.InRange(Capacity.Bicm(derived, EsN0(10)).Total - Capacity.Bicm(standard, EsN0(10)).Total, -1e-4, 0.05);
    }

    [SeededProperty(MaxTest = 30)]
    public void RelabelingKeepsThePoints(int seed, Labeling labeling)
    {
        var random = new Random(seed);
        Constellation constellation = RandomConstellation(random.Next(1, 7), random.Next(1, 3), random);
        Assert.Equal(constellation.Points.ToHashSet(), LabelingDesign.Relabel(constellation, labeling).Points.ToHashSet());
    }

    [SeededProperty(MaxTest = 10)]
    public void NoLabelingBeatsTheExhaustiveSearch(int seed)
    {
        var random = new Random(seed);
        Constellation constellation = RandomConstellation(random.Next(2, 4), random.Next(1, 3), random);
        var snr = Snr.EsN0(random.Next(-5, 15));
        double Variance(Partition labeling, Constellation points) =>
            labeling.Times(Partition.Polar.Power(4)).Over(points, Channel.Awgn(snr)).Variance;

        LabelingSearchResult result = LabelingDesign.Search(constellation, 16, snr);
        Assert.True(result.IsExhaustive);
        Assert.Equal(Variance(Partition.FromLabeling(constellation), result.Best.Constellation), result.Best.Variance, 1e-6);
        Assert.All(
            Enumerable.Range(0, 100).Select(_ => Partition.FromLabeling(Shuffled(constellation.Points.Length, random))),
            labeling => Assert.InRange(Variance(labeling, constellation), 0, result.Best.Variance + 1e-5));
    }

    [Fact]
    public void SetPartitioningWinsExceptAtSmallCapacities()
    {
        LabelingSearchResult high = LabelingDesign.Search(Named("8ask", "gray"), 128, Snr.EsN0(10));
        Assert.Same(high.SetPartitioning, high.Best);
        LabelingSearchResult low = LabelingDesign.Search(Named("8ask"), 128, Snr.EsN0(-5));
        Assert.True(low.Gray.Variance > low.SetPartitioning.Variance + 1e-3);
    }

    [Fact]
    public void LocalSearchBeatsBothClassicLabelingsAtLowSnrAndRepeats()
    {
        LabelingSearchResult result = LabelingDesign.Search(Named("16ask"), 128, Snr.EsN0(0), seed: 3);
        Assert.False(result.IsExhaustive);
        Assert.True(result.Best.Variance > Math.Max(result.SetPartitioning.Variance, result.Gray.Variance) + 5e-4);
        Assert.Equal<int>(result.Best.Labels, LabelingDesign.Search(Named("16ask"), 128, Snr.EsN0(0), seed: 3).Best.Labels);
        Assert.Equal<Complex>(
            result.Best.Constellation.Points,
            Constellation.FromPoints(Named("16ask").Points.AsSpan(), result.Best.Labels.AsSpan()).Points);
    }

    [SeededProperty(MaxTest = 10)]
    public void TheClimberEndsWhereNoSwapRaisesTheExactVariance(int seed)
    {
        var random = new Random(seed);
        Constellation start = RandomConstellation(3, random.Next(1, 3), random);
        var objective = new PolarizedSquare(5);
        double Variance(int[] labels) =>
            objective.Variance(Capacity.Levels(Constellation.FromPoints(start.Points.AsSpan(), labels), EsN0(8)).Capacities.AsSpan());
        int[] top = new SwapClimber(start, Snr.EsN0(8).Sigma(1), objective).Climb((ulong)seed, 5000);
        Assert.All(
            from a in top from b in top select top.Select(label => label == a ? b : label == b ? a : label).ToArray(),
            swapped => Assert.InRange(Variance(swapped), 0, Variance(top) + 2e-4));
    }

    // The least distance within the subsets that each level works on.
    private static double[] LevelDistances(Constellation constellation) =>
    [
        .. Enumerable.Range(0, constellation.BitsPerSymbol).Select(level => (
            from a in constellation.Points.Index()
            from b in constellation.Points.Index()
            where a.Index < b.Index && (b.Index - a.Index) % (1 << level) == 0
            select (a.Item - b.Item).Magnitude).Min()),
    ];
}
