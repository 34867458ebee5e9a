using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

internal static class DecodeCommand
{
    private static readonly Flag<double?> Sigma = Flag.Real("--sigma", "X", "The noise's standard deviation per real dimension.");
    private static readonly Flag Llr = new("--llr", "The input holds LLRs, ln P(0)/P(1), of a binary or BICM code.");

    public static ToolCommand Definition { get; } = new(
        "decode", "Turn received samples or LLRs into message bits.", [.. FrameFlags.All, Sigma, Llr, .. DecoderFlags.All], Run);

    private static void Run(Arguments arguments, Terminal terminal)
    {
        if (arguments.ExactlyOne(Sigma, Llr) == Llr)
        {
            arguments.Forbid("on LLRs", DecoderFlags.Demapper);
        }

        (ModulationCode code, FrameFile input, FrameFile output) = FrameFlags.Read(arguments, terminal);
        DecoderOptions options = DecoderFlags.Read(arguments, code.Options.Crc);
        DecodeSummary summary = arguments.Get(Sigma) is { } sigma
            ? FileCoder.Decode(code, input, sigma, output, options)
            : FileCoder.DecodeLlrs(code, input, output, options);
        if (summary.LlrsLookLikeBits)
        {
            terminal.Error.WriteLine("Every LLR was 0 or 1. If these are code bits, write a 0 as +1 and a 1 as -1.");
        }

        if (summary.CrcFailures > 0)
        {
            terminal.Error.WriteLine(
                $"{summary.CrcFailures} of {summary.Frames} frames failed the CRC; their best guesses were written.");
        }
    }
}
