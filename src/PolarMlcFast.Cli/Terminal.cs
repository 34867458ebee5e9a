using System.Text;
using Microsoft.Win32.SafeHandles;

namespace PolarMlcFast.Cli;

/// <summary>The standard streams, which tests replace.</summary>
/// <param name="Input">Standard input.</param>
/// <param name="Output">Standard output, for results alone.</param>
/// <param name="Error">Standard error, for progress and messages.</param>
/// <param name="IsLive">Whether a person watches standard error.</param>
internal sealed record Terminal(Stream Input, Stream Output, TextWriter Error, bool IsLive = false)
{
    public static Terminal OfProcess() => new(
        Console.OpenStandardInput(),
        Open(1, Console.OpenStandardOutput),
        new StreamWriter(Open(2, Console.OpenStandardError)) { AutoFlush = true },
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");

    public void Print(string text)
    {
        Output.Write(Encoding.UTF8.GetBytes(text));
        Output.Flush();
    }

    // On Unix the console's streams hide a closed pipe, so an endless input would never end, and they send keypad codes to a
    // terminal, which mpirun passes on into files. Only for a file are they better: they share its position with the shell.
    private static Stream Open(int descriptor, Func<Stream> console) =>
        !OperatingSystem.IsWindows()
        && new FileStream(new SafeFileHandle(descriptor, ownsHandle: false), FileAccess.Write, 0) is { CanSeek: false } direct
            ? direct
            : console();
}
