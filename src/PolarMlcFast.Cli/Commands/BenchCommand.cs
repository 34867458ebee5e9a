using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using PolarMlcFast.Design;
using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

internal static class BenchCommand
{
    private static readonly Vocabulary<BenchmarkMode> Modes = new(("single", BenchmarkMode.OneFrame), ("batch", BenchmarkMode.Batch));

    private static readonly Flag<BenchmarkMode?> Mode = Flag.Choice("--mode", Modes, "Frames per call: one, or a batch. Default: both.");

    private static readonly Flag<TimeSpan?> MaxSeconds =
        new("--max-seconds", "S", "The time for each row. Default: 1.", text => RunFlags.MaxSeconds.Parse(text));

    private static readonly Flag[] OneCode = [.. CodeFlags.Specification, CodeFlags.Code, .. ChannelFlags.All];

    public static ToolCommand Definition { get; } = new(
        "bench",
        "Measure decoder speed on one core: of the standard codes, or of the one that the flags name.",
        [.. OneCode, .. DecoderFlags.All, Mode, MaxSeconds, OutputFlags.Format, OutputFlags.ReportFile],
        Run);

    private static void Run(Arguments arguments, Terminal terminal)
    {
        OutputFormat format = OutputFlags.ReadFormat(arguments);
        string? path = arguments.Get(OutputFlags.ReportFile);
        TimeSpan time = arguments.Get(MaxSeconds) ?? TimeSpan.FromSeconds(1);
        BenchmarkMode[] modes = arguments.Get(Mode) is { } mode ? [mode] : Enum.GetValues<BenchmarkMode>();
        Sweep[] cases = OneCode.Any(arguments.Has) ? [ReadCase(arguments)] : [.. StandardCases(arguments)];

        int width = cases.Max(sweep => Describe(sweep).Length);
        var table = new TextTable<Row>(
            ("code and decoder", width, row => Describe(row.Case)),
            (Sweep.AxisOf(cases[0].Channels[0]).Heading, 0, row => $"{Sweep.ValueOf(row.Case.Channels[0]):0.00##}"),
            ("mode", 6, row => Modes[row.Mode]),
            ("Mb/s", 7, row => $"{row.Speed.InfoMbps:F1}"),
            ("µs per call", 0, row => $"{row.Speed.LatencyMicroseconds:F2}"),
            ("FER", 7, row => $"{row.Speed.Fer:0.0e+0}"),
            ("frames", 9, row => $"{row.Speed.Frames}"));
        PrintLive($"{DecoderBenchmark.Cpu}, {Simd.Tier}, {RuntimeInformation.FrameworkDescription}\n{table.Heading}");
        List<JsonObject> results = [];
        foreach ((Sweep sweep, BenchmarkMode each) in cases.SelectMany(sweep => modes.Select(each => (sweep, each))))
        {
            var row = new Row(sweep, each, DecoderBenchmark.Measure(sweep.FixedCode!, sweep.Channels[0], sweep.Decoder, each, time));
            results.Add(row.ToJson());
            PrintLive(table.Row(row));
        }

        var settings = new JsonObject { ["max_seconds"] = time.TotalSeconds, ["runtime"] = RuntimeInformation.FrameworkDescription };
        JsonObject json = Report.Document("bench", settings, "results", results);
        json.Insert(2, "cpu", DecoderBenchmark.Cpu);
        json.Insert(3, "tier", Simd.Tier.ToString());
        var report = new Report("", json, results);
        report.Save(path);
        terminal.Print(report.In(format));

        void PrintLive(string text) => terminal.Print(format == OutputFormat.Table ? text : "");
    }

    private static IEnumerable<Sweep> StandardCases(Arguments arguments)
    {
        arguments.Forbid("on the standard codes, which start from LLRs", DecoderFlags.Demapper);
        DecoderOptions asked = DecoderFlags.Read(arguments, crc: null);
        DecoderOptions[] decoders = DecoderFlags.All.Any(arguments.Has) ? [asked] : [asked, asked with { Precision = LlrPrecision.Int8 }];
        return BenchmarkCode.Standard.SelectMany(
            code => decoders.Select(decoder => new Sweep(code.Design(), [Channel.Awgn(code.Snr)]) { Decoder = decoder }));
    }

    private static Sweep ReadCase(Arguments arguments)
    {
        Channel channel = ChannelFlags.ReadPoint(arguments);
        ModulationCode code = CodeFlags.ReadSaved(arguments) ?? CodeDesign.ForChannel(CodeFlags.ReadSpecification(arguments), channel).Code;
        return new Sweep(code, [channel]) { Decoder = DecoderFlags.Read(arguments, code.Options.Crc) };
    }

    private static string Describe(Sweep sweep) => SettingsRecord.Summary(SettingsRecord.Of(sweep));

    /// <summary>A measurement. Its case is a sweep of one point, which is how settings are recorded everywhere.</summary>
    private sealed record Row(Sweep Case, BenchmarkMode Mode, DecoderSpeed Speed)
    {
        public JsonObject ToJson()
        {
            JsonObject json = SettingsRecord.OfLink(Case);
            Channel channel = Case.Channels[0];
            (json["ebn0_db"], json["probability"]) =
                (Case.FixedCode!.MessageBits > 0 ? channel.Snr?.EbN0Decibels(Case.FixedCode.Rate) : null, channel.Probability);
            (json["mode"], json["frames"]) = (Modes[Mode], Speed.Frames);
            (json["info_mbps"], json["latency_us"], json["fer"]) = (Speed.InfoMbps, Speed.LatencyMicroseconds, Speed.Fer);
            return json;
        }
    }
}
