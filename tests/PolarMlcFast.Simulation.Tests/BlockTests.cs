using System.Numerics;
using FsCheck;
using MathNet.Numerics.Distributions;
using PolarMlcFast.Design;
using PolarMlcFast.Kernels;

namespace PolarMlcFast.Simulation.Tests;

public class BlockTests
{
    private const double Sigma = 0.25;

    private static readonly Snr Snr = Snr.EsN0(10 * Math.Log10(0.5 / (Sigma * Sigma)));

    [SeededProperty]
    public void FadingMultipliesEachSymbolByTheGainThatItReports(DoNotSize<ulong> seed, byte symbols, bool isComplex)
    {
        Constellation points = isComplex ? Constellation.Qam(4, Labeling.Gray) : Constellation.Bpsk;
        int count = symbols * points.Dimensions;
        (RandomStream random, Func<int, float, float[]> draw) = Twins(seed.Item);
        float[] sent = Noise(random, count, 1);
        draw(count, 1);
        ChannelModel model = ChannelModel.Create(Channel.Rayleigh(Snr), new MultilevelCode(points, 1, [0]), count + 6);
        float[] received = [.. sent];
        model.Disturb(received, 6, random);

        float[] first = draw(count, MathF.Sqrt(0.5f));
        float[] gains = isComplex ? first : [.. first.Zip(draw(count, MathF.Sqrt(0.5f)), float.Hypot)];
        float[] noise = draw(count, (float)Sigma);
        float[] reported = model.State(6, count).Gains.ToArray();
        Complex At(float[] values, int t) => isComplex ? new Complex(values[2 * t], values[(2 * t) + 1]) : values[t];
        Assert.All(Enumerable.Range(0, symbols), t =>
        {
            Assert.InRange((At(reported, t) - At(gains, t)).Magnitude, 0, 1e-6);
            Assert.InRange((At(received, t) - (At(gains, t) * At(sent, t)) - At(noise, t)).Magnitude, 0, 1e-5);
        });
    }

    [SeededProperty]
    public void DiscreteChannelsHitWhereTheNoiseIsInItsLowerTail(DoNotSize<ulong> seed, byte count, byte level, bool erases)
    {
        double probability = level % 6 / 10.0;
        (RandomStream random, Func<int, float, float[]> draw) = Twins(seed.Item);
        Channel channel = erases ? Channel.Erasure(probability) : Channel.BinarySymmetric(probability);
        float[] received = [.. Enumerable.Repeat(1f, count)];
        ChannelModel.Create(channel, new MultilevelCode(Constellation.Bpsk, 1, [0]), count).Disturb(received, 0, random);
        (float usual, float hit) = erases ? (float.PositiveInfinity, 0) : (1, -1);
        Assert.Equal(draw(count, 1).Select(z => Normal.CDF(0, 1, z) >= probability ? usual : hit), received);
    }

    [SeededProperty]
    public void EveryWrongBitAndFrameIsCounted(DoNotSize<int> seed)
    {
        const int Frames = 20;
        var random = new System.Random(seed.Item);
        MultilevelCode code = CodeDesign.Multilevel(Constellation.Bpsk, 128, random.Next(1, 100), Snr, new() { Crc = Crc.Crc6 });
        var source = new FrameSource(code, Channel.Erasure(0), Simd.Tier, Frames);
        source.Random.Seek((uint)seed.Item, 0, 0);
        source.Transmit(0, Frames);
        code.CreateDecoder().DecodeBatch(source.Samples(0, Frames), source.State(0, Frames), source.Decoded, source.Passed);
        (int Frame, int Bit)[] errors =
            [.. Enumerable.Range(0, random.Next(30)).Select(_ => (random.Next(Frames), random.Next(code.MessageBits))).Distinct()];
        foreach ((int frame, int bit) in errors)
        {
            source.Decoded[(frame * code.MessageBytes) + (bit / 8)] ^= (byte)(1 << (bit % 8));
            source.Passed[frame] = frame % 3 == 0;
        }

        int[] wrong = [.. errors.Select(error => error.Frame).Distinct()];
        Assert.Equal(new ErrorCounts(Frames, wrong.Length, errors.Length, wrong.Count(frame => frame % 3 == 0)), source.Compare(Frames));
    }

    [Theory]
    [InlineData(Scheme.Multilevel, ChannelKind.Awgn, LlrPrecision.Float32, 1)]
    [InlineData(Scheme.Multilevel, ChannelKind.Rayleigh, LlrPrecision.Int8, 1)]
    [InlineData(Scheme.Bicm, ChannelKind.Awgn, LlrPrecision.Int8, 1)]
    [InlineData(Scheme.Bicm, ChannelKind.Rayleigh, LlrPrecision.Float32, 1)]
    [InlineData(Scheme.Multilevel, ChannelKind.Awgn, LlrPrecision.Float32, 20)]
    public void TheWideTiersCountAlike(Scheme scheme, ChannelKind kind, LlrPrecision precision, int listSize)
    {
        Channel channel = kind == ChannelKind.Awgn ? Channel.Awgn(Snr.EbN0(6)) : Channel.Rayleigh(Snr.EbN0(8));
        Constellation points = Constellation.Ask(8, scheme == Scheme.Bicm ? Labeling.Gray : Labeling.SetPartitioning);
        ModulationCode code =
            CodeDesign.ForChannel(new() { Constellation = points, Scheme = scheme, Symbols = 75, MessageBits = 111 }, channel).Code;
        ErrorCounts On(SimdTier tier) =>
            new BlockRunner(code, channel, new() { Tier = tier.AtMost(Simd.Tier), Precision = precision, ListSize = listSize }, 1, 2)
                .Run(3, 500);

        ErrorCounts counts = On(SimdTier.Vector512);
        Assert.InRange(counts.FrameErrors, 10, 490);
        Assert.Equal(counts, On(SimdTier.Vector256));
    }

    [Theory]
    [InlineData(BenchmarkMode.OneFrame, LlrPrecision.Float32, 2)]
    [InlineData(BenchmarkMode.Batch, LlrPrecision.Int8, 2)]
    [InlineData(BenchmarkMode.Batch, LlrPrecision.Float32, 4)]
    public void ABenchmarkDecodesFreshFramesAtTheSimulatorsErrorRate(BenchmarkMode mode, LlrPrecision precision, int points)
    {
        Snr snr = Snr.EbN0(points);
        MultilevelCode code = CodeDesign.Multilevel(Constellation.Ask(points, Labeling.SetPartitioning), 64, 16 * points, snr);
        var options = new DecoderOptions { Precision = precision };
        var workload = new DecoderWorkload(code, Channel.Awgn(snr), options, mode, 1);
        long[] errors = [.. Enumerable.Range(0, 20).Select(_ =>
        {
            workload.Refill();
            workload.Decode();
            return workload.FrameErrors();
        })];

        // Two independent counts over as many frames, within four deviations of their difference.
        long expected = new BlockRunner(code, Channel.Awgn(snr), options, 2, 0).Run(0, errors.Length * workload.Frames).FrameErrors;
        Assert.InRange(expected, 300, 5000);
        Assert.Equal(expected, errors.Sum(), 4 * Math.Sqrt(2 * expected));
        Assert.True(errors.Distinct().Count() > 1);
    }

    private static float[] Noise(RandomStream random, int count, float sigma)
    {
        var noise = new float[count];
        random.AddGaussian(noise, sigma);
        return noise;
    }

    /// <summary>A stream, and a way to draw the same noise from a second one.</summary>
    private static (RandomStream, Func<int, float, float[]>) Twins(ulong seed)
    {
        (RandomStream random, RandomStream twin) = (new(), new());
        random.Seek(seed, 0, 0);
        twin.Seek(seed, 0, 0);
        return (random, (count, sigma) => Noise(twin, count, sigma));
    }
}
