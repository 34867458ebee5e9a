using System.Runtime.InteropServices;
using System.Text;
using PolarMlcFast.Kernels;

namespace PolarMlcFast.Benchmarks;

/// <summary>The C interface against the managed library, on the same batches in one process.</summary>
internal static class NativeSpeed
{
    private static readonly TimeSpan Time = TimeSpan.FromSeconds(0.2);

    private delegate int Load(byte[] path, out nint code);

    private delegate int CreateDecoder(nint code, int[] options, out nint decoder);

    private delegate int Decode(
        nint decoder, float[] samples, nint length, double sigma, nint gains, byte[] messages, nint messagesLength, nint passed);

    public static void Run(string libraryPath)
    {
        nint library = NativeLibrary.Load(Path.GetFullPath(libraryPath));
        T Export<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(library, $"polarmlc_{name}"));
        Decode decode = Export<Decode>("decode");

        Snr askSnr = Snr.EbN0(9.5);
        (string Name, ModulationCode Code, Snr Snr)[] codes =
        [
            .. BenchmarkCode.Standard.Select(code => ($"BPSK {code}", code.Design(), code.Snr)),
            ("16-ASK SP, mN = 1024", CodeDesign.Multilevel(Constellation.Ask(16, Labeling.SetPartitioning), 256, 512, askSnr), askSnr),
        ];
        Console.WriteLine(
            $"Batches from samples, in Mb/s; managed on {Simd.Tier}\n\n| Code | LLRs | Managed | C | Ratio |\n|---|---|--:|--:|--:|");
        foreach ((string name, ModulationCode code, Snr snr) in codes)
        {
            string path = Path.GetTempFileName();
            CodeFile.Save(code, path);
            Check(Export<Load>("code_load")(Encoding.UTF8.GetBytes(path + '\0'), out nint handle));
            File.Delete(path);
            foreach (LlrPrecision precision in Enum.GetValues<LlrPrecision>())
            {
                Check(Export<CreateDecoder>("decoder_create")(handle, [6 * sizeof(int), (int)precision, 0, 0, 0, 0], out nint native));
                ModulationDecoder managed = code.CreateDecoder(new() { Precision = precision });
                int frames = 2 * SimdTier.Vector512.Lanes(precision);
                var source = new FrameSource(code, Channel.Awgn(snr), Simd.Tier, frames);
                source.Random.Seek(1, 0, 0);
                source.Transmit(0, frames);
                (float[] samples, byte[] messages, double sigma) =
                    (source.Samples(0, frames).ToArray(), source.Decoded, snr.Sigma(code.Rate));
                Speed[] speeds = Timing.Alternate(
                    5,
                    () => Timing.Repeat(() => managed.DecodeBatch(samples, sigma, messages), frames * code.MessageBits, Time),
                    () => Timing.Repeat(() => Check(decode(native, samples, samples.Length, sigma, 0, messages, messages.Length, 0)),
                        frames * code.MessageBits, Time));
                Console.WriteLine(
                    $"| {name} | {precision} | {speeds[0].Mbps:F0} | {speeds[1].Mbps:F0} | {speeds[1].Mbps / speeds[0].Mbps:F2} |");
            }
        }
    }

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw new InvalidOperationException($"The C interface returned status {status}.");
        }
    }
}
