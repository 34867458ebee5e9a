using System.Runtime.InteropServices;

namespace PolarMlcFast.Design;

/// <summary>
/// Collects a binary-input channel. Outputs of equal posterior merge without loss. If more than the limit remain, neighbours
/// merge into that many bins, which can only lower a capacity.
/// </summary>
internal sealed class OutputMerger(int limit) : IOutputSink
{
    private readonly Dictionary<long, (double WithZero, double WithOne)> distinct = [];
    private readonly (double WithZero, double WithOne)[] bins = new (double, double)[limit];

    public void Add(double withZero, double withOne)
    {
        if (withZero + withOne == 0)
        {
            return;
        }

        // Equal steps of this angle lose about equal capacity.
        double angle = Math.Acos((withZero - withOne) / (withZero + withOne)) / Math.PI;
        Add(ref bins[Math.Min((int)(angle * limit), limit - 1)], withZero, withOne);
        if (distinct.Count <= limit)
        {
            long key = (long)Math.Round(withZero / (withZero + withOne) * 1e12);
            Add(ref CollectionsMarshal.GetValueRefOrAddDefault(distinct, key, out _), withZero, withOne);
        }
    }

    /// <summary>The likelihoods of each output.</summary>
    public double[][] ToChannel()
    {
        (double WithZero, double WithOne)[] outputs =
            distinct.Count <= limit ? [.. distinct.Values] : [.. bins.Where(bin => bin != (0, 0))];
        (double zeros, double ones) = (outputs.Sum(output => output.WithZero), outputs.Sum(output => output.WithOne));
        return [.. outputs.Select(output => new[] { output.WithZero / zeros, output.WithOne / ones })];
    }

    private static void Add(ref (double WithZero, double WithOne) output, double withZero, double withOne) =>
        output = (output.WithZero + withZero, output.WithOne + withOne);
}
