using PolarMlcFast.Kernels;

namespace PolarMlcFast.Decoders;

/// <summary>A caller's checked frames: samples with their channel state, float LLRs, or 8-bit LLRs.</summary>
internal readonly ref struct Received
{
    public ReadOnlySpan<float> Floats { get; init; }

    public ReadOnlySpan<sbyte> Bytes { get; init; }

    public ChannelState State { get; init; }

    /// <summary>Turns the floats into LLRs, where they need no demapper.</summary>
    public float Scale { get; init; }

    public int PerFrame { get; init; }

    /// <summary>The caller's name for the floats.</summary>
    public string Name { get; init; }

    public void RequireNoNaN(int first, int frames)
    {
        if (!Floats.IsEmpty)
        {
            Require.NoNaN(Floats, first * PerFrame, frames * PerFrame, PerFrame, Name);
        }
    }
}

/// <summary>Supplies each level's LLRs, in natural order. It is all that differs between binary, multilevel and BICM decoding.</summary>
internal abstract class Frontend
{
    /// <summary>The LLRs of some frames. Levels are asked for in rising order, and wholly frozen ones may be skipped.</summary>
    /// <param name="input">All frames.</param>
    /// <param name="first">The first frame wanted.</param>
    /// <param name="frames">The number wanted.</param>
    /// <param name="level">The level.</param>
    /// <param name="words">The frames' decoded lower levels.</param>
    public abstract LlrFrames Demap(in Received input, int first, int frames, int level, AlignedBuffer<ulong> words);
}
