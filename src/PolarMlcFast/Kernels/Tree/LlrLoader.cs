using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>
/// Fills the root of a tree in one pass over the input: scales, limits or quantizes the LLRs, takes the coset out, marks
/// shortened positions as known zeros, looks for NaN, and moves frames into lanes.
/// </summary>
internal sealed unsafe class LlrLoader
{
    private readonly CodeLayout layout;
    private readonly bool toBytes;
    private readonly delegate*<LlrLoader, in Job, bool> fromFloats;
    private readonly delegate*<LlrLoader, in Job, bool> fromBytes;
    private readonly delegate*<byte*, byte*, nint, void> transpose;

    // 64 positions of each frame. Going through it reads the caller's memory in whole cache lines.
    private readonly AlignedBuffer<byte> tile;

    /// <param name="layout">The code.</param>
    /// <param name="tier">The widest register.</param>
    /// <param name="precision">The format of the tree's LLRs.</param>
    /// <param name="lanes">The register that holds one position of each frame.</param>
    public LlrLoader(CodeLayout layout, SimdTier tier, LlrPrecision precision, SimdTier lanes)
    {
        this.layout = layout;
        toBytes = precision == LlrPrecision.Int8;
        LaneBytes = lanes.Lanes(precision) * precision.Bytes();
        tile = new(64 * LaneBytes);
        transpose = LaneTransposer.For(lanes, precision);
        fromFloats = tier switch
        {
            SimdTier.Vector512 => toBytes ? &Load<V512, FloatToByte<V512>> : &Load<V512, FloatToFloat<V512>>,
            SimdTier.Vector256 => toBytes ? &Load<V256, FloatToByte<V256>> : &Load<V256, FloatToFloat<V256>>,
            SimdTier.Vector128 => toBytes ? &Load<V128, FloatToByte<V128>> : &Load<V128, FloatToFloat<V128>>,
            _ => toBytes ? &Load<OneFloat, FloatToByte<OneByte>> : &Load<OneFloat, FloatToFloat<OneFloat>>,
        };
        fromBytes = tier switch
        {
            SimdTier.Vector512 => toBytes ? &Load<V512, ByteToByte<V512>> : &Load<V512, ByteToFloat<V512>>,
            SimdTier.Vector256 => toBytes ? &Load<V256, ByteToByte<V256>> : &Load<V256, ByteToFloat<V256>>,
            SimdTier.Vector128 => toBytes ? &Load<V128, ByteToByte<V128>> : &Load<V128, ByteToFloat<V128>>,
            _ => toBytes ? &Load<OneFloat, ByteToByte<OneByte>> : &Load<OneFloat, ByteToFloat<OneFloat>>,
        };
    }

    public int LaneBytes { get; }

    /// <param name="level">The level that the LLRs belong to.</param>
    /// <param name="input">No more frames than there are lanes.</param>
    /// <param name="root">Where position 0 goes.</param>
    /// <param name="rowBytes">The distance between positions in lanes, or 0 for one frame stored plainly.</param>
    /// <returns>False if the input may hold a NaN.</returns>
    [MethodImpl(Inline)]
    public bool Load(int level, in LlrFrames input, byte* root, int rowBytes)
    {
        fixed (byte* source = &input.First)
        {
            var job = new Job
            {
                Source = source,
                Frames = input.Frames,
                Stride = input.Stride,
                Scale = toBytes ? input.Scale * layout.ByteScales[level] : input.Scale,
                Coset = layout.Coset.Pointer + (level * layout.Words),
                Root = root,
                RowBytes = rowBytes,
            };
            return (input.AreBytes ? fromBytes : fromFloats)(this, job);
        }
    }

    [MethodImpl(Kernel)]
    private static bool Load<TVector, TConversion>(LlrLoader loader, in Job job)
        where TVector : unmanaged, IFloatVector<TVector>
        where TConversion : struct, ILlrConversion
    {
        CodeLayout layout = loader.layout;
        nint stride = (nint)job.Stride * TConversion.SourceBytes;
        if (job.RowBytes == 0)
        {
            int whole = layout.Length / 64;
            bool plain = Convert<TVector, TConversion>(job.Source, 64 * TConversion.SourceBytes, job.Root, whole, job.Scale);
            for (int word = layout.HasCoset ? 0 : whole; word < layout.Words; word++)
            {
                plain &= Finish<TVector, TConversion>(layout, job, word, 0, job.Root + ((nint)word * 64 * TConversion.TargetBytes));
            }

            return plain;
        }

        bool clean = true;
        byte* tile = loader.tile.Pointer;
        for (int word = 0; word < layout.Words; word++)
        {
            bool isWhole = word < layout.Length / 64;
            if (isWhole)
            {
                clean &= Convert<TVector, TConversion>(job.Source + (word * 64 * TConversion.SourceBytes), stride, tile, job.Frames, job.Scale);
            }

            for (int frame = 0; (!isWhole || job.Coset[word] != 0) && frame < job.Frames; frame++)
            {
                clean &= Finish<TVector, TConversion>(layout, job, word, frame * stride, tile + (frame * 64 * TConversion.TargetBytes));
            }

            loader.transpose(tile, job.Root + ((nint)word * 64 * job.RowBytes), job.RowBytes);
        }

        return clean;
    }

    /// <summary>Converts runs of 64 LLRs that lie <paramref name="stride"/> bytes apart.</summary>
    [MethodImpl(Inline)]
    private static bool Convert<TVector, TConversion>(byte* source, nint stride, byte* target, int runs, float scale)
        where TVector : unmanaged, IFloatVector<TVector>
        where TConversion : struct, ILlrConversion
    {
        TVector probe = default;
        for (; runs > 0; runs--, source += stride, target += 64 * TConversion.TargetBytes)
        {
            if (TConversion.SourceBytes == sizeof(float))
            {
                probe = NanProbe<TVector>.Add64(probe, source);
            }

            TConversion.Convert(source, target, scale);
        }

        return NanProbe<TVector>.IsClean(probe);
    }

    /// <summary>Loads a run in which the frame ends or has ended, and takes the coset out of any run.</summary>
    [MethodImpl(Inline)]
    private static bool Finish<TVector, TConversion>(CodeLayout layout, in Job job, int word, nint frameOffset, byte* target)
        where TVector : unmanaged, IFloatVector<TVector>
        where TConversion : struct, ILlrConversion
    {
        int sent = layout.Length - (64 * word);
        bool clean = sent >= 64
            || Pad<TVector, TConversion>(job.Source + frameOffset + (word * 64 * TConversion.SourceBytes), Math.Max(sent, 0), target, job.Scale);
        TConversion.Flip(target, (byte*)(job.Coset + word));
        return clean;
    }

    [MethodImpl(Kernel)]
    private static bool Pad<TVector, TConversion>(byte* source, int sent, byte* target, float scale)
        where TVector : unmanaged, IFloatVector<TVector>
        where TConversion : struct, ILlrConversion
    {
        bool clean = true;
        if (sent > 0)
        {
            byte* padded = stackalloc byte[64 * sizeof(float)];
            Unsafe.InitBlock(padded, 0, 64 * sizeof(float));
            Unsafe.CopyBlockUnaligned(padded, source, (uint)(sent * TConversion.SourceBytes));
            clean = Convert<TVector, TConversion>(padded, 0, target, 1, scale);
        }

        if (TConversion.TargetBytes == sizeof(float))
        {
            new Span<float>(target, 64)[sent..].Fill(ILlrConversion.Certain);
        }
        else
        {
            new Span<sbyte>(target, 64)[sent..].Fill(sbyte.MaxValue);
        }

        return clean;
    }

    private struct Job
    {
        public byte* Source;
        public int Frames;
        public int Stride;
        public float Scale;
        public ulong* Coset;
        public byte* Root;
        public int RowBytes;
    }
}
