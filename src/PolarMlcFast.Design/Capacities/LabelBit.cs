using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace PolarMlcFast.Design;

/// <summary>The channel that one label bit sees: given the bits below it for a level, and given nothing for BICM.</summary>
internal sealed class LabelBit
{
    // Fading is averaged over a fixed grid of SNRs, so that each AWGN capacity is computed once for a whole sweep.
    private const double FadingStepDecibels = 2;

    private static readonly ConditionalWeakTable<Constellation, LabelBit[]> Levels = [];
    private static readonly ConditionalWeakTable<Constellation, LabelBit[]> ParallelBits = [];

    private readonly (SplitSubset Subset, double Weight)[] subsets;
    private readonly ConcurrentDictionary<double, BitCapacity> capacityOnFadingGrid = [];

    private LabelBit(IEnumerable<Complex[]> splitSubsets)
    {
        Complex[][] all = [.. splitSubsets.Select(SplitSubset.Canonical)];
        subsets =
        [
            .. all.GroupBy(points => string.Join(' ', points.SelectMany(p => new[] { p.Real, p.Imaginary }).Select(SplitSubset.Key)))
                .Select(congruent => (new SplitSubset(congruent.First()), (double)congruent.Count() / all.Length)),
        ];
    }

    public static LabelBit[] Of(Constellation constellation, Scheme scheme) => scheme == Scheme.Multilevel
        ? Levels.GetValue(constellation, c => [.. Enumerable.Range(0, c.BitsPerSymbol).Select(level => Level(c, level))])
        : ParallelBits.GetValue(constellation, c => [.. Enumerable.Range(0, c.BitsPerSymbol).Select(bit => ParallelBit(c, bit))]);

    /// <summary>The capacity on a channel whose SNR, if it has one, is Es/N0.</summary>
    public BitCapacity Capacity(Channel channel)
    {
        if (channel.Probability is not { } probability)
        {
            return channel.Kind == ChannelKind.Awgn
                ? AwgnCapacity(channel.Snr!.Value.Decibels)
                : BitCapacity.Mix(Fades(channel).Select(fade => (capacityOnFadingGrid.GetOrAdd(fade.EsN0, AwgnCapacity), fade.Weight)));
        }

        double equivocation = channel.Kind == ChannelKind.Erasure ? probability : LogMath.BinaryEntropy(probability);
        return BitCapacity.FromParts(1 - equivocation, equivocation);
    }

    /// <summary>The AWGN channels that an AWGN or Rayleigh channel is a mixture of.</summary>
    public IEnumerable<(SplitSubset Subset, double Sigma, double Weight)> Parts(Channel channel) =>
        from fade in Fades(channel)
        from part in subsets
        select (part.Subset, Sigma(fade.EsN0), fade.Weight * part.Weight);

    private static double Sigma(double esN0) => Math.Sqrt(0.5 / LogMath.FromDecibels(esN0));

    // The trapezoid rule in ln|h|². The deepest fade stands for all below it, where next to nothing gets through.
    private static (double EsN0, double Weight)[] Fades(Channel channel)
    {
        double mean = channel.Snr!.Value.Decibels;
        if (channel.Kind == ChannelKind.Awgn)
        {
            return [(mean, 1)];
        }

        List<(double, double)> fades = [];
        double esN0 = FadingStepDecibels * Math.Floor((mean + 14) / FadingStepDecibels);
        for (; esN0 > Math.Min(mean, 0) - 32; esN0 -= FadingStepDecibels)
        {
            double power = LogMath.FromDecibels(esN0 - mean);
            fades.Add((esN0, power * Math.Exp(-power) * Math.Log(LogMath.FromDecibels(FadingStepDecibels))));
        }

        double step = LogMath.FromDecibels(FadingStepDecibels);
        return [.. fades, (esN0, LogMath.FromDecibels(esN0 - mean) * Math.Log(step) / (1 - (1 / step)))];
    }

    private static LabelBit Level(Constellation constellation, int level) =>
        new(constellation.Points.Index().GroupBy(p => p.Index & ((1 << level) - 1), p => p.Item).Select(subset => subset.ToArray()));

    private static LabelBit ParallelBit(Constellation constellation, int bit)
    {
        ILookup<int, Complex> halves = constellation.Points.Index().ToLookup(p => (p.Index >> bit) & 1, p => p.Item);
        return new([Geometry.Interleave(halves[0], halves[1])]);
    }

    private BitCapacity AwgnCapacity(double esN0) => BitCapacity.Mix(subsets.Select(s => (s.Subset.Capacity(Sigma(esN0)), s.Weight)));
}
