using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace PolarMlcFast;

/// <summary>The checks at the public edge. Messages are built out of line, so that a check costs one comparison.</summary>
internal static class Require
{
    public static void InRange(int value, int min, int max, string what, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (value < min || value > max)
        {
            throw new ArgumentOutOfRangeException(name, FormattableString.Invariant($"{what} must be from {min} to {max}, not {value}."));
        }
    }

    public static void Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
        {
            throw new ArgumentOutOfRangeException(name, $"{value} is not a value of {typeof(T).Name}.");
        }
    }

    /// <summary>An input has exactly the expected length: a longer one is more often a mistake than a convenience.</summary>
    public static void Input(int length, long expected, string name)
    {
        if (length != expected)
        {
            ThrowLength(name, length, "exactly", expected);
        }
    }

    public static void Output(int length, long needed, string name)
    {
        if (length < needed)
        {
            ThrowLength(name, length, "at least", needed);
        }
    }

    /// <summary>The number of whole frames in a batch.</summary>
    public static int Frames(int length, int perFrame, string name)
    {
        (int frames, int rest) = Math.DivRem(length, perFrame);
        if (rest != 0)
        {
            ThrowLength(name, length, "a multiple of", perFrame);
        }

        return frames;
    }

    public static void Sigma(double sigma, string name = "sigma")
    {
        if (!(sigma > 0 && double.IsFinite(sigma)))
        {
            throw new ArgumentOutOfRangeException(name, FormattableString.Invariant($"{name} must be positive and finite, not {sigma}."));
        }
    }

    /// <summary>Names the first NaN, once a kernel has reported that there is one.</summary>
    [DoesNotReturn]
    public static void ThrowNaN(ReadOnlySpan<float> values, int perFrame, string name)
    {
        int index = values.IndexOf(float.NaN);
        throw new ArgumentException($"{name}[{index}] is NaN (frame {index / perFrame}, position {index % perFrame}).", name);
    }

    [DoesNotReturn]
    private static void ThrowLength(string name, int length, string relation, long expected) =>
        throw new ArgumentException($"The length of {name} is {length}, but must be {relation} {expected}.", name);
}
