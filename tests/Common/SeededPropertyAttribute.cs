using FsCheck.Xunit;

namespace PolarMlcFast.Testing;

/// <summary>An FsCheck property that draws the same cases in every run.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SeededPropertyAttribute : PropertyAttribute
{
    public SeededPropertyAttribute()
    {
        Replay = "(20130101,7919)";
        QuietOnSuccess = true;
    }
}
