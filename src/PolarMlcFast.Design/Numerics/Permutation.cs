namespace PolarMlcFast.Design;

internal static class Permutation
{
    public static int[] Random(int count, ulong seed) => [.. Enumerable.Range(0, count).OrderBy(i => SplitMix.At(seed, (ulong)i))];

    /// <summary>Refuses a list that does not hold each number below its length once.</summary>
    public static void Require(ReadOnlySpan<int> values, string what, string name)
    {
        var seen = new bool[values.Length];
        foreach (int value in values)
        {
            if ((uint)value >= values.Length || seen[value])
            {
                string fault = (uint)value >= values.Length ? "is out of that range" : "is a duplicate";
                throw new ArgumentException(
                    $"{what} must hold each index from 0 to {values.Length - 1} once, but {value} {fault}.", name);
            }

            seen[value] = true;
        }
    }
}
