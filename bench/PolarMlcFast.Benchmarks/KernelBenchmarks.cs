using BenchmarkDotNet.Attributes;
using PolarMlcFast.Kernels;

namespace PolarMlcFast.Benchmarks;

/// <summary>The public f and g, with their checks, and the noise source, on 1024 values.</summary>
public class KernelBenchmarks
{
    private const int Count = 1024;

    private readonly RandomStream random = new();
    private readonly float[] a = new float[Count];
    private readonly float[] b = new float[Count];
    private readonly float[] result = new float[Count];
    private readonly byte[] sums = new byte[Count / 8];

    [GlobalSetup]
    public void Setup()
    {
        TierConfig.RequireTier();
        random.Seek(1, 0, 0);
        random.AddGaussian(a, 4);
        random.AddGaussian(b, 4);
        random.Fill(sums);
    }

    [Benchmark]
    public void MinSumF() => LlrKernels.F(a, b, result);

    [Benchmark]
    public void ExactF() => LlrKernels.F(a, b, result, CheckNode.Exact);

    [Benchmark]
    public void G() => LlrKernels.G(a, b, sums, result);

    [Benchmark]
    public void GaussianNoise() => random.AddGaussian(result, 1);
}

/// <summary>The (1024, 512) code; times are per frame.</summary>
public class EncoderBenchmarks
{
    private EncoderWorkload workload = null!;

    [ParamsAllValues]
    public MessagePlacement Placement { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        TierConfig.RequireTier();
        workload = new EncoderWorkload(Placement);
    }

    [Benchmark(OperationsPerInvoke = EncoderWorkload.Frames)]
    public void OneFrame() => workload.OneFrameAtATime();

    [Benchmark(OperationsPerInvoke = EncoderWorkload.Frames)]
    public void Batch() => workload.Batch();
}

/// <summary>All four label bits of 1024 symbols, at Es/N0 = 12 dB.</summary>
public class DemapperBenchmarks
{
    private const int Symbols = 1024;

    private readonly double sigma = Snr.EsN0(12).Sigma(1);
    private readonly int[] labels = new Random(1).GetItems<int>([.. Enumerable.Range(0, 16)], Symbols);
    private readonly float[] llrs = new float[4 * Symbols];
    private float[] samples = [];
    private Demapper demapper = null!;

    [Params("16-ASK SP", "16-ASK Gray", "16-QAM SP")]
    public string Points { get; set; } = "";

    [ParamsAllValues]
    public Demapping Demapping { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        TierConfig.RequireTier();
        Labeling labeling = Points.EndsWith("SP", StringComparison.Ordinal) ? Labeling.SetPartitioning : Labeling.Gray;
        Constellation points = Points.Contains("ASK") ? Constellation.Ask(16, labeling) : Constellation.Qam(16, labeling);
        demapper = points.CreateDemapper(Demapping);
        samples = new float[Symbols * points.Dimensions];
        points.Map(labels, samples);
        var random = new RandomStream();
        random.Seek(1, 0, 0);
        random.AddGaussian(samples, (float)sigma);
    }

    [Benchmark]
    public void LevelByLevel()
    {
        for (int level = 0; level < 4; level++)
        {
            demapper.DemapLevel(samples, sigma, level, labels, llrs);
        }
    }

    [Benchmark]
    public void InParallel() => demapper.DemapBits(samples, sigma, llrs);
}
