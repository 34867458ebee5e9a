using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

internal static class FiguresCommand
{
    private static readonly Flag<string?> Out = Flag.Text("--out", "DIR", "The folder for the SVG and CSV files. It is created.");
    private static readonly Flag Quick = new("--quick", "Leave out figure 3's simulated markers, which take minutes.");

    public static ToolCommand Definition { get; } =
        new("figures", "Compute the paper's three figures.", [Out, Quick, RunFlags.Seed, RunFlags.Threads], Run);

    private static void Run(Arguments arguments, Terminal terminal)
    {
        if (arguments.Has(Quick))
        {
            arguments.Forbid($"with {Quick.Name}, which simulates nothing", RunFlags.Seed);
        }

        using var progress = new ProgressLine(terminal);
        using var interrupts = new Interrupts();
        var options = new FigureOptions
        {
            Detail = arguments.Has(Quick) ? FigureDetail.Lines : FigureDetail.LinesAndMarkers,
            Seed = arguments.Get(RunFlags.Seed) ?? 0,
            Threads = RunFlags.ReadThreads(arguments),
            Progress = progress.Show,
        };
        IReadOnlyList<string> files = PaperFigures.Write(arguments.Need(Out), options, interrupts.Token);
        progress.Clear();
        terminal.Print(string.Concat(files.Select(file => file + "\n")));
    }
}
