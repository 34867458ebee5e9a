namespace PolarMlcFast.Benchmarks;

/// <summary>What 8-bit LLRs cost at FER 1e-3. Both decoders meet the same frames, so most of the sampling error cancels.</summary>
internal static class QuantizationLoss
{
    private const double TargetFer = 1e-3;
    private const double Offset = 0.1;
    private const long Frames = 200_000;

    public static void Run()
    {
        Constellation ask16 = Constellation.Ask(16, Labeling.SetPartitioning);
        (string Name, Constellation Points, int Symbols, int MessageBits)[] codes =
        [
            .. BenchmarkCode.Standard.Select(code => ($"BPSK {code}", Constellation.Bpsk, code.Length, code.MessageBits)),
            ("16-ASK SP, mN = 512, K = 256", ask16, 128, 256),
            ("16-ASK SP, mN = 8192, K = 2048", ask16, 2048, 2048),
            ("16-ASK SP, mN = 8192, K = 4096", ask16, 2048, 4096),
            ("16-ASK SP, mN = 8192, K = 6144", ask16, 2048, 6144),
        ];
        Console.WriteLine("| Code | Eb/N0 in float, dB | Loss in 8 bits, dB |\n|---|--:|--:|");
        foreach ((string name, Constellation points, int symbols, int messageBits) in codes)
        {
            DesignResult design =
                CodeDesign.ForTargetFer(new() { Constellation = points, Symbols = symbols, MessageBits = messageBits }, TargetFer);
            double exact = Crossing(design, LlrPrecision.Float32);
            Console.WriteLine($"| {name} | {exact:F2} | {Crossing(design, LlrPrecision.Int8) - exact:F3} |");
        }
    }

    /// <summary>Where the line through two points, on either side of the design's, meets the target.</summary>
    private static double Crossing(DesignResult design, LlrPrecision precision)
    {
        double low = design.Channel.Snr!.Value.EbN0Decibels(design.Code.Rate) - Offset;
        var sweep = new Sweep(design.Code, [Channel.Awgn(Snr.EbN0(low)), Channel.Awgn(Snr.EbN0(low + (2 * Offset)))])
        {
            Decoder = new() { Precision = precision },
            Stop = new() { Errors = null, MaxFrames = Frames * Math.Max(1, 4096 / design.Code.Symbols) },
        };
        double[] fer = [.. Simulator.Run(sweep).Points.Select(point => point.Fer)];
        return low + (2 * Offset * Math.Log(fer[0] / TargetFer) / Math.Log(fer[0] / fer[1]));
    }
}
