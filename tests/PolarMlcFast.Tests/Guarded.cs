namespace PolarMlcFast.Tests;

/// <summary>A span at an odd address, between values that must not be read into a result or overwritten.</summary>
internal sealed class Guarded<T>
{
    private const int After = 70;

    private readonly T[] array;
    private readonly T guard;
    private readonly int before;

    public Guarded(ReadOnlySpan<T> content, T guard)
    {
        (this.guard, before) = (guard, 65 + (content.Length % 7));
        array = [.. Enumerable.Repeat(guard, before), .. content, .. Enumerable.Repeat(guard, After)];
    }

    public Guarded(int length, T guard)
        : this([.. Enumerable.Repeat(guard, length)], guard)
    {
    }

    public Span<T> Span => array.AsSpan(before..^After);

    /// <summary>The content, once the guards are seen to be intact.</summary>
    public T[] Checked()
    {
        Assert.True(array[..before].Concat(array[^After..]).All(value => Equals(value, guard)), "A guard value was overwritten.");
        return Span.ToArray();
    }
}
