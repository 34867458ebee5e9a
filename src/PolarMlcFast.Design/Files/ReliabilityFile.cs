using System.Numerics;

namespace PolarMlcFast.Design;

/// <summary>
/// Reliability orders, most reliable channel first, in AFF3CT's form: a line each for the length, the kind of channel,
/// its noise and the indices. A plain list of indices is read too.
/// </summary>
public static class ReliabilityFile
{
    private static readonly int MostChannels = Limits.MaxLength * BitOperations.Log2(Limits.MaxPoints);

    /// <summary>Reads an order, which holds each index below its length once.</summary>
    /// <exception cref="InvalidDataException">The file is broken. The message names the line.</exception>
    public static int[] Load(string path)
    {
        using FileStream stream = TextLines.OpenFile(path);
        var indices = new List<(int Index, long Line)>();
        (long? claimed, bool atNoise) = (null, false);
        foreach (TextRow row in TextRows.Read(TextLines.Read(stream, path), CommaRole.Separator).Data())
        {
            if (claimed is null && indices.Count == 1 && row.IsWords)
            {
                (claimed, atNoise) = (indices[0].Index, true);
                indices.Clear();
            }
            else if (atNoise)
            {
                atNoise = false;
            }
            else
            {
                indices.AddRange(row.Fields.Select((_, field) => ((int)row.Whole(field, MostChannels), row.Line.Number)));
            }

            if (indices.Count > MostChannels)
            {
                throw row.Line.Error($"a code has at most {MostChannels} bit channels.");
            }
        }

        if (indices.Count == 0 || indices.Count != (claimed ?? indices.Count))
        {
            throw new InvalidDataException(claimed is null
                ? $"{path} holds no indices."
                : $"{path} announces {claimed} indices, but holds {indices.Count}. Was it cut short?");
        }

        RequirePermutation(indices, path);
        return [.. indices.Select(entry => entry.Index)];
    }

    /// <summary>Writes an order that AFF3CT takes for that kind of channel at any noise level. Fading counts as AWGN.</summary>
    public static void Save(ReadOnlySpan<int> order, string path, ChannelKind channel = ChannelKind.Awgn)
    {
        Permutation.Require(order, "The reliability order", nameof(order));
        string kind = channel switch { ChannelKind.Erasure => "bec", ChannelKind.BinarySymmetric => "bsc", _ => "awgn" };
        AtomicFile.Write(path, $"{order.Length}\n{kind}\n*\n{string.Join(' ', order.ToArray())}\n");
    }

    private static void RequirePermutation(List<(int Index, long Line)> indices, string path)
    {
        var seen = new bool[indices.Count];
        foreach ((int index, long line) in indices)
        {
            if (index >= seen.Length || seen[index])
            {
                throw new TextLine(path, line, "").Error(index >= seen.Length
                    ? $"the index {index} is too large: {seen.Length} channels count from 0 to {seen.Length - 1}."
                    : $"the index {index} is a duplicate.");
            }

            seen[index] = true;
        }
    }
}
