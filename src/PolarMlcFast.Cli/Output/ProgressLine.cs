using System.Diagnostics;

namespace PolarMlcFast.Cli;

/// <summary>Progress on standard error: a live bar on a terminal, and a plain line now and then in a log.</summary>
internal sealed class ProgressLine(Terminal terminal) : IDisposable
{
    private const int BarLength = 10;
    private const int LongestLine = 79;

    private readonly Stopwatch sinceLogged = Stopwatch.StartNew();
    private TimeSpan logInterval = TimeSpan.FromSeconds(10);
    private int shownLength;

    public void Show(double share, string text)
    {
        if (terminal.IsLive)
        {
            // A line that wrapped could not be overwritten.
            string line = $"[{new string('#', (int)(Math.Clamp(share, 0, 1) * BarLength)),-BarLength}] {text}";
            line = line[..Math.Min(line.Length, LongestLine)];
            terminal.Error.Write($"\r{line.PadRight(shownLength)}");
            shownLength = line.Length;
        }
        else if (sinceLogged.Elapsed >= logInterval)
        {
            terminal.Error.WriteLine(text);
            sinceLogged.Restart();
            logInterval = TimeSpan.FromSeconds(Math.Min(1.5 * logInterval.TotalSeconds, 600));
        }
    }

    /// <summary>Makes way for other output.</summary>
    public void Clear()
    {
        if (shownLength > 0)
        {
            terminal.Error.Write($"\r{new string(' ', shownLength)}\r");
            shownLength = 0;
        }
    }

    public void Dispose() => Clear();
}
