using System.Text;
using System.Text.Json;

namespace PolarMlcFast.Cli.Tests;

public sealed record Outcome(int Status, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public JsonElement[] Points => [.. Json.GetProperty("points").EnumerateArray()];

    public string[] Counts =>
        [
            .. Points.Select(
                point => $"{point.GetProperty("frames")} {point.GetProperty("frame_errors")} {point.GetProperty("bit_errors")}"),
        ];
}

/// <summary>Runs the tool in this process. In a command line, ~/ stands for the test's own folder.</summary>
public abstract class ToolTest : IDisposable
{
    protected const string Small = "--mod 4ask --symbols 32 -k 30";

    protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected string[] Words(string line) =>
        [
            .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(
                word => word.StartsWith("~/", StringComparison.Ordinal) ? Folder[word[2..]] : word),
        ];

    protected Outcome Try(string line, string input = "", bool isLive = false)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        int status = Tool.Run(Words(line), new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error, isLive));
        return new Outcome(status, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    protected Outcome Run(string line, string input = "")
    {
        Outcome outcome = Try(line, input);
        Assert.True(outcome.Status == 0, outcome.Error);
        return outcome;
    }

    protected void AssertBadInput(string line, string cause, string input = "")
    {
        Outcome outcome = Try(line, input);

        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
        Assert.Matches(@"^polarmlc: [^\n]+\n$", outcome.Error.ReplaceLineEndings("\n"));
        Assert.DoesNotContain("(Parameter", outcome.Error, StringComparison.Ordinal);
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
    }
}
