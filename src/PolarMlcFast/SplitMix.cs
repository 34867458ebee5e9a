namespace PolarMlcFast;

/// <summary>The SplitMix64 generator, addressed by index. Saved codes and results depend on its exact output.</summary>
internal static class SplitMix
{
    public static ulong At(ulong seed, ulong index)
    {
        ulong z = seed + ((index + 1) * 0x9E3779B97F4A7C15);
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
