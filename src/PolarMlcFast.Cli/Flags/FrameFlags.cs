using PolarMlcFast.Design;
using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

/// <summary>The input and output of encode and decode.</summary>
internal static class FrameFlags
{
    private const string StandardStream = "-";

    private static readonly Vocabulary<FrameFormat> Formats = new(
        ("text", FrameFormat.Text),
        ("float32", FrameFormat.RawFloat32),
        ("complex64", FrameFormat.RawComplex64),
        ("bytes", FrameFormat.RawBytes),
        ("npy", FrameFormat.Npy));

    private static readonly Flag<string?> In = Flag.Text("--in", "FILE", "The input, or - for standard input.");
    private static readonly Flag<string?> Out = Flag.Text("--out", "FILE", "The output, or - for standard output.");
    private static readonly Flag<FrameFormat?> InFormat =
        Flag.Choice("--in-format", Formats, "Default: by the extension, else text.");
    private static readonly Flag<FrameFormat?> OutFormat =
        Flag.Choice("--out-format", Formats, "Default: by the extension, else text.");

    public static Flag[] All { get; } = [CodeFlags.Code, In, Out, InFormat, OutFormat];

    public static (ModulationCode Code, FrameFile Input, FrameFile Output) Read(Arguments arguments, Terminal terminal)
    {
        FrameFile Open(Flag<string?> file, Flag<FrameFormat?> form, Stream standard, string name) =>
            (arguments.Need(file), arguments.Get(form)) switch
            {
                (StandardStream, var format) => new FrameFile(standard, format ?? FrameFormat.Text, name),
                (var path, { } format) => new FrameFile(path, format),
                (var path, null) => new FrameFile(path),
            };

        string code = arguments.Need(CodeFlags.Code);
        OutputFlags.RequireApart(arguments.Need(Out), code);
        OutputFlags.SpareSavedRun(arguments.Need(Out));
        return (
            CodeFile.Load(code),
            Open(In, InFormat, terminal.Input, "standard input"),
            Open(Out, OutFormat, terminal.Output, "standard output"));
    }
}
