namespace PolarMlcFast.Benchmarks;

/// <summary>One cell of the comparison: our way to do a job, and each of AFF3CT's, of which the fastest counts.</summary>
internal sealed record Contest(string Name, double Target, Func<Func<Speed>> Ours, string? Task, string[] Theirs);

internal static class Contests
{
    private const string Bpsk = "--mdm-implem FAST";
    private const string Quantized = "--qnt-bits 6 --qnt-dec 1 --qnt-implem FAST";
    private const string Lists = "-p 32 --dec-simd INTRA --crc-type 32-GZIP --crc-implem FAST --dec-polar-nodes {R0,R0L,R1,REP,REPL,SPC_4}";
    private const string Decode = "decode_siho";

    // AFF3CT's shortest run.
    private static readonly TimeSpan Time = TimeSpan.FromSeconds(1);

    private static readonly string[] Modes = ["INTRA", "INTER"];
    private static readonly string[] Floats = ["-p 32"];
    private static readonly string[] Integers = [$"-p 8 {Quantized}", $"-p 16 {Quantized}"];

    public static IEnumerable<Contest> All()
    {
        foreach (BenchmarkCode code in BenchmarkCode.Standard)
        {
            yield return Sc(code, BenchmarkMode.OneFrame, LlrPrecision.Float32, 2);
            yield return Sc(code, BenchmarkMode.OneFrame, LlrPrecision.Int8, 2.5);
            yield return Sc(code, BenchmarkMode.Batch, LlrPrecision.Float32, 1.5);
            yield return Sc(code, BenchmarkMode.Batch, LlrPrecision.Int8, 2.5);
        }

        BenchmarkCode half = BenchmarkCode.Standard[1];
        string[] formats = [.. Floats, .. Integers];
        string[] everyWay = [.. formats.SelectMany(format => Modes.Select(mode => $"--dec-type SC --dec-simd {mode} {format}"))];
        string[] bpsk = [.. everyWay.Select(way => $"{Code(half)} {Bpsk} {way}")];
        string[] ask = [.. everyWay.Select(way => $"-N 1024 -K 512 -m 11 -M 11 --mdm-type PAM --mdm-bps 4 --mdm-max MAX {way}")];
        (Snr askSnr, Snr bicmSnr) = (Snr.EbN0(9.5), Snr.EbN0(11));
        MultilevelCode Multilevel() => CodeDesign.Multilevel(Constellation.Ask(16, Labeling.SetPartitioning), 256, 512, askSnr);
        BicmCode Bicm() => CodeDesign.Bicm(Constellation.Ask(16, Labeling.Gray), 256, 512, bicmSnr);
        foreach (LlrPrecision precision in Enum.GetValues<LlrPrecision>())
        {
            yield return Simulation("BPSK (1024, 512)", 8, half.Design, half.Snr, precision, bpsk);
            yield return Simulation("16-ASK multilevel", 25, Multilevel, askSnr, precision, ask);
            yield return Simulation("16-ASK BICM", 15, Bicm, bicmSnr, precision, ask);
        }

        yield return new("Systematic encoder (1024, 512), coded bits", 50, Encoder, "encode", bpsk);
        yield return List("List 8", 4, new(2048, 1024, 1.5, Crc.Crc32), 8, ListStrategy.Fixed);
        yield return List("List 32", 4, new(2048, 1723, 3.5, Crc.Crc32), 32, ListStrategy.Fixed);
        yield return List("List up to 32, adaptive", 2, new(2048, 1723, 4, Crc.Crc32), 32, ListStrategy.Adaptive);
    }

    // AFF3CT's K includes the CRC.
    private static string Code(BenchmarkCode code) =>
        $"-N {code.Length} -K {code.MessageBits + (code.Crc?.Width ?? 0)} -m {code.Snr.Decibels} -M {code.Snr.Decibels}";

    private static string Name(LlrPrecision precision) => precision == LlrPrecision.Int8 ? "8-bit" : "float";

    private static Contest Sc(BenchmarkCode code, BenchmarkMode mode, LlrPrecision precision, double target) => new(
        $"SC {code}, {(mode == BenchmarkMode.Batch ? "batch" : "one frame")}, {Name(precision)}",
        target,
        () => Timing.Decoder(code, new() { Precision = precision }, mode, Time),
        Decode,
        [.. (precision == LlrPrecision.Int8 ? Integers : Floats)
            .Select(
                format => $"{Code(code)} {Bpsk} --dec-type SC --dec-simd {(mode == BenchmarkMode.Batch ? "INTER" : "INTRA")} {format}")]);

    private static Contest List(string name, double target, BenchmarkCode code, int size, ListStrategy strategy)
    {
        string type = strategy == ListStrategy.Adaptive ? "ASCL" : "SCL";
        return new(
            $"{name}, {code} + CRC-32",
            target,
            () => Timing.Decoder(code, new() { ListSize = size, ListStrategy = strategy }, BenchmarkMode.OneFrame, Time),
            Decode,
            [$"{Code(code)} {Bpsk} {Lists} -L {size} --dec-type {type}", $"{Code(code)} {Bpsk} {Lists} -L {size} --dec-type {type}_MEM"]);
    }

    private static Contest Simulation(
        string name, double target, Func<ModulationCode> design, Snr snr, LlrPrecision precision, string[] theirs) =>
        new($"Simulation, {name}, {Name(precision)}", target,
            () => Timing.Simulation(design(), snr, new() { Precision = precision }, 1, Time), null, theirs);

    private static Func<Speed> Encoder()
    {
        var workload = new EncoderWorkload(MessagePlacement.Systematic);
        return () => Timing.Repeat(workload.OneFrameAtATime, EncoderWorkload.Frames * EncoderWorkload.Length, Time);
    }
}
