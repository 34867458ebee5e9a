namespace PolarMlcFast.Design;

/// <summary>A way to describe bit channels, and what the polar step makes of two of them.</summary>
internal interface IBitChannelModel<T>
{
    /// <summary>The channel of the sum of two bits.</summary>
    T Worse(T a, T b);

    /// <summary>The channel of the second bit once the sum is known.</summary>
    T Better(T a, T b);

    /// <summary>The number that is kept of a final bit channel.</summary>
    double Measure(T channel);
}

/// <summary>Consecutive code positions, up to but not including <paramref name="End"/>, that see the same channel.</summary>
internal readonly record struct Run<T>(T Channel, int End);

/// <summary>
/// Applies a power of the polar step to uses of bit channels in natural order. The uses may differ, as for BICM and
/// shortening. No step makes more runs than it is given, so the work is linear in the length.
/// </summary>
internal static class PolarSteps
{
    public static void Apply<T>(IBitChannelModel<T> model, Run<T>[] uses, Span<double> measures) =>
        Apply(model, uses, new Run<T>[uses.Length * (int.Log2(measures.Length) + 1)], measures);

    private static void Apply<T>(IBitChannelModel<T> model, ReadOnlySpan<Run<T>> uses, Span<Run<T>> scratch, Span<double> measures)
    {
        if (uses.Length == 1)
        {
            ApplyToEqualUses(model, uses[0].Channel, measures);
            return;
        }

        int half = measures.Length / 2;
        for (int side = 0; side < 2; side++)
        {
            int count = 0;
            for (int position = 0, first = 0, second = 0; position < half; count++)
            {
                (first, second) = (RunAt(uses, first, position), RunAt(uses, second, position + half));
                (T a, T b) = (uses[first].Channel, uses[second].Channel);
                position = Math.Min(uses[first].End, uses[second].End - half);
                scratch[count] = new(side == 0 ? model.Worse(a, b) : model.Better(a, b), position);
            }

            Apply(model, scratch[..count], scratch[count..], measures.Slice(side * half, half));
        }
    }

    private static void ApplyToEqualUses<T>(IBitChannelModel<T> model, T channel, Span<double> measures)
    {
        if (measures.Length == 1)
        {
            measures[0] = model.Measure(channel);
            return;
        }

        ApplyToEqualUses(model, model.Worse(channel, channel), measures[..(measures.Length / 2)]);
        ApplyToEqualUses(model, model.Better(channel, channel), measures[(measures.Length / 2)..]);
    }

    private static int RunAt<T>(ReadOnlySpan<Run<T>> uses, int run, int position)
    {
        while (uses[run].End <= position)
        {
            run++;
        }

        return run;
    }
}
