using BenchmarkDotNet.Attributes;
using MathNet.Numerics.Distributions;
using PolarMlcFast.Reference;

namespace PolarMlcFast.Benchmarks;

/// <summary>Source to error count for 16-ASK SP, 128 symbols and K = 256, on one core; times are per frame.</summary>
public class ChainBenchmarks
{
    private const int Frames = 64;

    private static readonly Snr EbN0 = Snr.EbN0(9.8);

    private readonly MultilevelCode code = CodeDesign.Multilevel(Constellation.Ask(16, Labeling.SetPartitioning), 128, 256, EbN0);
    private readonly Random random = new(1);
    private BlockRunner floats = null!;
    private BlockRunner bytes = null!;
    private ReferenceSc reference = null!;
    private long block;

    [GlobalSetup]
    public void Setup()
    {
        TierConfig.RequireTier();
        floats = new BlockRunner(code, Channel.Awgn(EbN0), new(), 1, 0);
        bytes = new BlockRunner(code, Channel.Awgn(EbN0), new() { Precision = LlrPrecision.Int8 }, 1, 0);
        reference = new ReferenceSc(code, new());
    }

    [Benchmark(Baseline = true)]
    public bool Reference()
    {
        double sigma = EbN0.Sigma(code.Rate);
        byte[] message = random.GetItems<byte>([0, 1], code.MessageBits);
        ReceivedSymbol[] received =
            [.. ReferenceEncoder.Modulate(code, message).Select(x => new ReceivedSymbol(x + Normal.Sample(random, 0, sigma), 1, sigma))];
        return reference.Decode(ReferenceDemapper.For(code, received, Demapping.Exact)).SequenceEqual(message);
    }

    [Benchmark(OperationsPerInvoke = Frames)]
    public ErrorCounts FloatLlrs() => floats.Run(block++, Frames);

    [Benchmark(OperationsPerInvoke = Frames)]
    public ErrorCounts ByteLlrs() => bytes.Run(block++, Frames);
}
