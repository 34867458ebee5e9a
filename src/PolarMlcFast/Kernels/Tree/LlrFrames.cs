using System.Runtime.InteropServices;

namespace PolarMlcFast.Kernels;

/// <summary>The LLRs of one level of some frames, as floats or as bytes.</summary>
internal readonly ref struct LlrFrames
{
    /// <param name="values">From the first LLR of the first frame on.</param>
    /// <param name="frames">The number of frames.</param>
    /// <param name="stride">The distance between frames, in LLRs.</param>
    /// <param name="scale">What the values are multiplied by to become true LLRs.</param>
    public LlrFrames(ReadOnlySpan<float> values, int frames, int stride, float scale = 1)
    {
        First = ref MemoryMarshal.GetReference(MemoryMarshal.AsBytes(values[..1]));
        (Frames, Stride, Scale) = (frames, stride, scale);
    }

    public LlrFrames(ReadOnlySpan<sbyte> values, int frames, int stride)
    {
        First = ref MemoryMarshal.GetReference(MemoryMarshal.AsBytes(values));
        (Frames, Stride, AreBytes) = (frames, stride, true);
    }

    public readonly ref readonly byte First;

    public int Frames { get; }

    public int Stride { get; }

    public float Scale { get; }

    public bool AreBytes { get; }
}
