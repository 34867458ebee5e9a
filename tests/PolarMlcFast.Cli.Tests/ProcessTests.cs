using System.Diagnostics;
using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli.Tests;

public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs a POSIX shell and signals." : null;
}

public sealed class UnixTheoryAttribute : TheoryAttribute
{
    public UnixTheoryAttribute() => Skip = new UnixFactAttribute().Skip;
}

/// <summary>What only a real process can show: signals, other instruction sets, and writes that the system refuses.</summary>
public sealed class ProcessTests : ToolTest
{
    private const string PapersCode = "simulate --mod 16ask --symbols 128 -k 256 --errors none --format json";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private static string[]? unbrokenCounts;

    [UnixTheory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 130)]
    [InlineData("KILL", 137)]
    public void AfterASignalTheSameCommandEndsWithTheCountsOfAnUnbrokenRun(string signal, int status)
    {
        const string Line = $"{PapersCode} --ebn0 9 --max-frames 3e6";
        using Process run = Start($"{Line} --threads 1 --out ~/run.json");
        void Shell(string script)
        {
            using var shell = Process.Start("sh", ["-c", script, $"{run.Id}"]);
            shell.WaitForExit();
        }

        // A pause makes the next save due, so that one falls in the middle of the point however fast the CPU is.
        Assert.True(SpinWait.SpinUntil(() => run.HasExited || File.Exists(Folder["run.json"]), Patience));
        while (!run.HasExited && SavedFrames() == 0)
        {
            Shell("sleep 0.1; kill -STOP $0; sleep 2; kill -CONT $0; sleep 0.15");
        }

        Shell($"kill -{signal} $0");

        Assert.Equal(status, Finish(run).Status);
        Assert.InRange(SavedFrames(), 1, 2_999_999);
        Assert.Equal(unbrokenCounts ??= Run(Line).Counts, Run($"{Line} --out ~/run.json").Counts);
    }

    [UnixTheory]
    [InlineData("--ebn0 8,9")]
    [InlineData("--ebn0 12 --channel rayleigh --scheme bicm --precision int8")]
    [InlineData("--ebn0 8 --crc crc11 --list 8 --adaptive --construction de")]
    public void ShardsFromAvx2AndTheWidestTierMergeToASingleRun(string flags)
    {
        string line = $"{PapersCode} --max-frames 20000 {flags}";
        using Process narrow =
            Start($"{line} --shard auto --out ~/{{shard}}.json", "export DOTNET_EnableAVX512=0 PMI_RANK=0 PMI_SIZE=2");
        Run($"{line} --shard 1/2 --out ~/1.json");

        Assert.Equal(0, Finish(narrow).Status);
        Assert.DoesNotContain(SimdTier.Vector512, SimulationResult.Load(Folder["0.json"]).Tiers);
        Assert.Equal(Run(line).Counts, Run("merge ~/0.json ~/1.json --format json").Counts);
    }

    // A limit on the file size fails a write halfway, as a full disk does. The runtime's double mapping would hit it too.
    [UnixFact]
    public void AWriteThatFailsHalfwayLeavesTheLastGoodFile()
    {
        const string Line = $"{PapersCode} --ebn0 5:0.1:9 --max-frames 100";
        using Process run = Start($"{Line} --out ~/run.json", "trap '' XFSZ; ulimit -f 8; export DOTNET_EnableWriteXorExecute=0");
        Outcome outcome = Finish(run);

        Assert.Equal(1, outcome.Status);
        Assert.Contains("The last good file is kept", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(["run.json"], Folder.Names);
        Assert.Equal(Run(Line).Counts, Run($"{Line} --out ~/run.json").Counts);
    }

    [UnixFact]
    public void AnEndlessInputEndsWhenTheReaderOfTheOutputGoes()
    {
        Run($"design {Small} --ebn0 4 --out ~/code.json");
        using Process run = Start("encode --code ~/code.json --in /dev/zero --in-format bytes --out -");

        Assert.Equal(32, run.StandardOutput.ReadLine()!.Split(' ').Length);
        run.StandardOutput.Close();
        AwaitEnd(run);
        Assert.Equal((1, ""), (run.ExitCode, run.StandardError.ReadToEnd()));
    }

    private static void AwaitEnd(Process process)
    {
        if (!process.WaitForExit(Patience))
        {
            process.Kill();
            Assert.Fail("The tool did not end.");
        }
    }

    private static Outcome Finish(Process process)
    {
        (Task<string> output, Task<string> error) =
            (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        AwaitEnd(process);
        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    private long SavedFrames() => SimulationResult.Load(Folder["run.json"]).Points[0].Counts.Frames;

    private Process Start(string line, string setup = ":")
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

        // Tests that a script runs in the background inherit an ignored SIGINT, which only GNU's env can undo.
        string script = $"{setup}; reset='env --default-signal=INT'; $reset true 2>/dev/null || reset=; exec $reset \"$@\"";
        string[] words = ["-c", script, "sh", host, typeof(Tool).Assembly.Location, .. Words(line)];
        return Process.Start(new ProcessStartInfo("sh", words) { RedirectStandardOutput = true, RedirectStandardError = true })!;
    }
}
