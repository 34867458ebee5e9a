using PolarMlcFast.Design;
using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

/// <summary>The flags that name a labelled constellation.</summary>
internal static class ModulationFlags
{
    public static readonly Flag<string?> Mod = Flag.Text(
        "--mod", "NAME|FILE", "The constellation: bpsk (default), qpsk, 16ask, 8psk, 64qam and so on, or a .mod or CSV file.");

    public static readonly Flag<string?> Labels =
        Flag.Text("--labeling", "sp|gray|FILE", "Default: sp for mlc, gray for bicm, and the file's own order for --mod FILE.");

    public static readonly Flag[] All = [Mod, Labels];

    public static Constellation Read(Arguments arguments, Scheme scheme = Scheme.Multilevel)
    {
        string mod = arguments.Get(Mod) ?? "bpsk";
        string? labels = arguments.Get(Labels);
        Labeling? rule = labels is null ? null : Words.Labelings.Find(labels);
        if (labels is not null && rule is null && !Path.Exists(labels))
        {
            throw new ArgumentException($"{Labels.Name}: '{labels}' is neither a file nor one of {Words.Labelings}.");
        }

        Labeling usual = scheme == Scheme.Bicm && labels is null ? Labeling.Gray : Labeling.SetPartitioning;
        Constellation constellation = Arguments.Blame(Mod, () => ModulationName.Parse(mod, rule ?? usual)) ?? FromFile(mod, rule);
        return labels is not null && rule is null ? ConstellationFile.LoadLabeling(labels, constellation) : constellation;
    }

    private static Constellation FromFile(string path, Labeling? rule)
    {
        Constellation points = Path.Exists(path)
            ? ConstellationFile.Load(path)
            : throw new ArgumentException($"{Mod.Name}: '{path}' is neither a file nor a name such as bpsk, 16ask, 8psk or 64qam.");
        return rule is { } labeling ? LabelingDesign.Relabel(points, labeling) : points;
    }
}
