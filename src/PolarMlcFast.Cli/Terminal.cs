using System.Text;

namespace PolarMlcFast.Cli;

/// <summary>The standard streams, which tests replace.</summary>
/// <param name="Input">Standard input.</param>
/// <param name="Output">Standard output, for results alone.</param>
/// <param name="Error">Standard error, for progress and messages.</param>
/// <param name="IsLive">Whether a person watches standard error.</param>
internal sealed record Terminal(Stream Input, Stream Output, TextWriter Error, bool IsLive = false)
{
    // Console.Error would first send the terminal's keypad code to standard output, which mpirun passes on into files.
    public static Terminal OfProcess() => new(
        Console.OpenStandardInput(),
        Console.OpenStandardOutput(),
        new StreamWriter(Console.OpenStandardError()) { AutoFlush = true },
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");

    public void Print(string text)
    {
        Output.Write(Encoding.UTF8.GetBytes(text));
        Output.Flush();
    }
}
