using BenchmarkDotNet.Attributes;

namespace PolarMlcFast.Benchmarks;

/// <summary>SC of the standard codes. The time is that of a pool of 32768 LLRs, or of one batch if that is more.</summary>
public class ScBenchmarks
{
    private DecoderWorkload workload = null!;

    public static IEnumerable<BenchmarkCode> Codes => BenchmarkCode.Standard;

    [ParamsSource(nameof(Codes))]
    public BenchmarkCode Code { get; set; } = null!;

    [ParamsAllValues]
    public LlrPrecision Precision { get; set; }

    [ParamsAllValues]
    public BenchmarkMode Mode { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        TierConfig.RequireTier();
        workload = new DecoderWorkload(Code.Design(), Channel.Awgn(Code.Snr), new() { Precision = Precision }, Mode, 1);
        workload.Refill();
    }

    [Benchmark]
    public void Decode() => workload.Decode();
}

/// <summary>Lists on the (2048, 1024) code with CRC-32 at 1.5 dB; times are per frame.</summary>
public class ListBenchmarks
{
    private DecoderWorkload workload = null!;

    [Params(2, 8, 32, 256)]
    public int ListSize { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        TierConfig.RequireTier();
        var code = new BenchmarkCode(2048, 1024, 1.5, Crc.Crc32);
        workload = new DecoderWorkload(code.Design(), Channel.Awgn(code.Snr), new() { ListSize = ListSize }, BenchmarkMode.OneFrame, 1);
        workload.Refill();
    }

    [Benchmark(OperationsPerInvoke = 16)]
    public void Decode() => workload.Decode();
}

/// <summary>Designs at mN = 2^20, and decoders for codes that have had none.</summary>
public class SetupBenchmarks
{
    private readonly Constellation ask16 = Constellation.Ask(16, Labeling.SetPartitioning);

    private readonly int[] informationSet = [.. CodeDesign.Binary(1024, 512, Snr.EbN0(2.5)).InformationSet];

    [Benchmark]
    public MultilevelCode GaussianDesign() => CodeDesign.Multilevel(ask16, 1 << 18, 1 << 19, Snr.EbN0(7.5));

    [Benchmark]
    public PolarDecoder CodeAndDecoder() => new PolarCode(1024, informationSet).CreateDecoder();
}
