using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>
/// Fills the root of a tree in one pass over the input: scales, limits or quantizes the LLRs, takes the coset out, marks
/// shortened positions as known zeros, looks for NaN, and moves frames into lanes.
/// </summary>
internal sealed unsafe class LlrLoader
{
    // Frames this far apart crowd into a few cache sets, so bytes are read several lines of a frame at a time, as floats are.
    private const int DistantBytes = 2048;
    private const int TilesAtOnce = 4;

    private readonly CodeLayout layout;
    private readonly bool toBytes;
    private readonly delegate*<LlrLoader, in Job, bool> fromFloats;
    private readonly delegate*<LlrLoader, in Job, bool> fromBytes;
    private readonly delegate*<byte*, byte*, nint, void> transpose;

    // A tile is 64 positions of each frame. Going through one reads the caller's memory in whole cache lines.
    private readonly AlignedBuffer<byte> tiles;

    /// <param name="layout">The code.</param>
    /// <param name="tier">The widest register.</param>
    /// <param name="precision">The format of the tree's LLRs.</param>
    /// <param name="lanes">The register that holds one position of each frame.</param>
    public LlrLoader(CodeLayout layout, SimdTier tier, LlrPrecision precision, SimdTier lanes)
    {
        this.layout = layout;
        toBytes = precision == LlrPrecision.Int8;
        LaneBytes = lanes.Lanes(precision) * precision.Bytes();
        tiles = new(TilesAtOnce * TileStride);
        transpose = LaneTransposer.For(tier, lanes, precision);
        fromFloats = From<float>(tier, toBytes);
        fromBytes = From<sbyte>(tier, toBytes);
    }

    public int LaneBytes { get; }

    // A spare line puts the tiles in different cache sets.
    private int TileStride => 64 * (LaneBytes + 1);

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

    private static delegate*<LlrLoader, in Job, bool> From<TSource>(SimdTier tier, bool toBytes)
        where TSource : unmanaged => tier switch
        {
            SimdTier.Vector512 => toBytes ? &Load<V512, ToBytes<V512, TSource>> : &Load<V512, ToFloats<V512, TSource>>,
            SimdTier.Vector256 => toBytes ? &Load<V256, ToBytes<V256, TSource>> : &Load<V256, ToFloats<V256, TSource>>,
            SimdTier.Vector128 => toBytes ? &Load<V128, ToBytes<V128, TSource>> : &Load<V128, ToFloats<V128, TSource>>,
            _ => toBytes ? &Load<OneFloat, ToBytes<OneByte, TSource>> : &Load<OneFloat, ToFloats<OneFloat, TSource>>,
        };

    [MethodImpl(Kernel)]
    private static bool Load<TVector, TConversion>(LlrLoader loader, in Job job)
        where TVector : unmanaged, IFloatVector<TVector>
        where TConversion : struct, ILlrConversion
    {
        CodeLayout layout = loader.layout;
        int whole = layout.Length >> 6;
        nint sourceRun = 64 * TConversion.SourceBytes;
        nint targetRun = 64 * TConversion.TargetBytes;
        bool clean = true;
        if (job.RowBytes == 0)
        {
            var runs = new Runs(whole, job.Source, sourceRun, job.Coset, 1, job.Root, targetRun, job.Root + Prefetch.Ahead);
            clean = Convert<TVector, TConversion>(runs, job.Scale);
            for (int word = whole; word < layout.Words; word++)
            {
                clean &= Pad<TVector, TConversion>(job, job.Source, word, layout.Length, job.Root + (word * targetRun));
            }

            return clean;
        }

        nint stride = (nint)job.Stride * TConversion.SourceBytes;
        bool isDistant = TConversion.SourceBytes == 1 && stride >= DistantBytes;
        for (int word = 0; word < layout.Words; word++)
        {
            byte* rows = job.Root + ((nint)word * 64 * job.RowBytes);
            int slot = isDistant ? word & (TilesAtOnce - 1) : 0;
            byte* tile = loader.tiles.Pointer + (slot * loader.TileStride);
            if (word < whole && !isDistant)
            {
                var runs = new Runs(job.Frames, job.Source + (word * sourceRun), stride, job.Coset + word, 0, tile, targetRun, rows);
                clean &= Convert<TVector, TConversion>(runs, job.Scale);
            }
            else if (word < whole && slot == 0)
            {
                loader.FillTiles<TVector, TConversion>(job, word, Math.Min(TilesAtOnce, whole - word), rows);
            }

            for (int frame = 0; word >= whole && frame < job.Frames; frame++)
            {
                clean &= Pad<TVector, TConversion>(job, job.Source + (frame * stride), word, layout.Length, tile + (frame * targetRun));
            }

            loader.transpose(tile, rows, job.RowBytes);
        }

        return clean;
    }

    /// <summary>Fills several tiles from frames of bytes, which hold no NaN.</summary>
    [MethodImpl(Kernel)]
    private void FillTiles<TVector, TConversion>(in Job job, int word, int count, byte* rows)
        where TVector : unmanaged, IFloatVector<TVector>
        where TConversion : struct, ILlrConversion
    {
        nint run = 64 * TConversion.TargetBytes;
        (nint stride, nint tileStride) = (job.Stride, TileStride);
        byte* source = job.Source + (64 * word);
        ulong* coset = job.Coset + word;
        for (byte* tile = tiles.Pointer, end = tile + (job.Frames * run); tile < end; tile += run, source += stride, rows += count * run)
        {
            Convert<TVector, TConversion>(new Runs(count, source, 64, coset, 1, tile, tileStride, rows), job.Scale);
        }
    }

    [MethodImpl(Inline)]
    private static bool Convert<TVector, TConversion>(Runs runs, float scale)
        where TVector : unmanaged, IFloatVector<TVector>
        where TConversion : struct, ILlrConversion
    {
        TVector probe = default;
        byte* source = runs.Source;
        ulong* coset = runs.Coset;
        byte* target = runs.Target;
        nint run = 64 * TConversion.TargetBytes;
        for (nint at = 0; at < runs.Count * run; at += run, source += runs.SourceStride, coset += runs.CosetStride)
        {
            if (TConversion.SourceBytes == sizeof(float))
            {
                probe = NanProbe<TVector>.Add64(probe, source);
            }

            Prefetch.Lines(runs.WrittenNext + at, 64 * TConversion.TargetBytes);

            // The null is a constant, so the flips vanish from that copy.
            if (*coset == 0)
            {
                TConversion.Convert(source, target, scale, null);
            }
            else
            {
                TConversion.Convert(source, target, scale, (byte*)coset);
            }

            target += runs.TargetStride;
        }

        return NanProbe<TVector>.IsClean(probe);
    }

    /// <summary>Loads a run in which the frame ends, or has ended.</summary>
    [MethodImpl(Kernel)]
    private static bool Pad<TVector, TConversion>(in Job job, byte* frame, int word, int length, byte* target)
        where TVector : unmanaged, IFloatVector<TVector>
        where TConversion : struct, ILlrConversion
    {
        int sent = Math.Max(length - (64 * word), 0);
        bool clean = true;
        if (sent > 0)
        {
            byte* padded = stackalloc byte[64 * sizeof(float)];
            Unsafe.InitBlock(padded, 0, 64 * sizeof(float));
            Unsafe.CopyBlockUnaligned(padded, frame + (word * 64 * TConversion.SourceBytes), (uint)(sent * TConversion.SourceBytes));
            clean = Convert<TVector, TConversion>(new Runs(1, padded, 0, job.Coset + word, 0, target, 0, target), job.Scale);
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

    /// <summary>Runs of 64 LLRs. As many bytes as they fill are prefetched at <see cref="WrittenNext"/>.</summary>
    [method: MethodImpl(Inline)]
    private readonly struct Runs(
        int count, byte* source, nint sourceStride, ulong* coset, nint cosetStride, byte* target, nint targetStride, byte* writtenNext)
    {
        public readonly int Count = count;
        public readonly byte* Source = source;
        public readonly nint SourceStride = sourceStride;
        public readonly ulong* Coset = coset;
        public readonly nint CosetStride = cosetStride;
        public readonly byte* Target = target;
        public readonly nint TargetStride = targetStride;
        public readonly byte* WrittenNext = writtenNext;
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
