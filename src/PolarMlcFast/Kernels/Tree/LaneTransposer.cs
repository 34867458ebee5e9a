using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>
/// Turns a tile of 64 LLRs from each frame into 64 rows with one frame per lane. The loads gather 16-byte blocks from
/// different frames, so that only the cheap shuffles within a block are left to do.
/// </summary>
internal static unsafe class LaneTransposer
{
    private const int BlockBytes = 16;

    public static delegate*<byte*, byte*, nint, void> For(SimdTier lanes, LlrPrecision precision) => lanes switch
    {
        SimdTier.Vector512 => For<V512>(precision),
        SimdTier.Vector256 => For<V256>(precision),
        SimdTier.Vector128 => For<V128>(precision),
        _ => &OneLaneOfFloats,
    };

    private static delegate*<byte*, byte*, nint, void> For<TVector>(LlrPrecision precision)
        where TVector : unmanaged, IWideVector<TVector> => precision == LlrPrecision.Int8 ? &Bytes<TVector> : &Floats<TVector>;

    [MethodImpl(Kernel)]
    private static void Floats<TVector>(byte* tile, byte* rows, nint rowBytes)
        where TVector : unmanaged, IWideVector<TVector>
    {
        const int Frame = 64 * sizeof(float);
        for (byte* end = tile + Frame; tile < end; tile += BlockBytes, rows += 4 * rowBytes)
        {
            Gather4<TVector>(tile, Frame, sizeof(float), rows, rowBytes);
        }
    }

    // Sixteen registers take four perfect shuffles, done as two rounds of two.
    [MethodImpl(Kernel)]
    private static void Bytes<TVector>(byte* tile, byte* rows, nint rowBytes)
        where TVector : unmanaged, IWideVector<TVector>
    {
        const int Frame = 64;
        for (int column = 0; column < Frame / BlockBytes; column++)
        {
            byte* first = rows + (column * 16 * rowBytes);
            for (int i = 0; i < 4; i++)
            {
                // Register 4i + j of the first round goes to row 4j + i, so that the second can work in place.
                Gather4<TVector>(tile + (i * Frame) + (column * BlockBytes), 4 * Frame, 1, first + (i * rowBytes), 4 * rowBytes);
            }
        }

        for (byte* end = rows + (64 * rowBytes); rows < end; rows += 4 * rowBytes)
        {
            Interleave4(
                TVector.Load(rows), TVector.Load(rows + rowBytes), TVector.Load(rows + (2 * rowBytes)), TVector.Load(rows + (3 * rowBytes)),
                1, rows, rowBytes);
        }
    }

    private static void OneLaneOfFloats(byte* tile, byte* rows, nint rowBytes)
    {
        for (int i = 0; i < 64; i++)
        {
            *(float*)(rows + (i * rowBytes)) = ((float*)tile)[i];
        }
    }

    [MethodImpl(Inline)]
    private static void Gather4<TVector>(byte* source, int stride, int elementBytes, byte* target, nint targetStride)
        where TVector : unmanaged, IWideVector<TVector> => Interleave4(
            TVector.LoadBlocks(source, 4 * stride),
            TVector.LoadBlocks(source + stride, 4 * stride),
            TVector.LoadBlocks(source + (2 * stride), 4 * stride),
            TVector.LoadBlocks(source + (3 * stride), 4 * stride),
            elementBytes,
            target,
            targetStride);

    /// <summary>Stores a0 b0 c0 d0 a1 b1 c1 d1 and so on, for each 16-byte block on its own.</summary>
    [MethodImpl(Inline)]
    private static void Interleave4<TVector>(TVector a, TVector b, TVector c, TVector d, int elementBytes, byte* target, nint stride)
        where TVector : unmanaged, IWideVector<TVector>
    {
        TVector acLower = TVector.ZipLower(a, c, elementBytes);
        TVector bdLower = TVector.ZipLower(b, d, elementBytes);
        TVector acUpper = TVector.ZipUpper(a, c, elementBytes);
        TVector bdUpper = TVector.ZipUpper(b, d, elementBytes);
        TVector.Store(target, TVector.ZipLower(acLower, bdLower, elementBytes));
        TVector.Store(target + stride, TVector.ZipUpper(acLower, bdLower, elementBytes));
        TVector.Store(target + (2 * stride), TVector.ZipLower(acUpper, bdUpper, elementBytes));
        TVector.Store(target + (3 * stride), TVector.ZipUpper(acUpper, bdUpper, elementBytes));
    }
}
