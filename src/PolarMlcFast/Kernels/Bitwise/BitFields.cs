using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace PolarMlcFast.Kernels;

/// <summary>Gathers and scatters the bits of a word under a mask: one instruction with BMI2, else one step per run of ones.</summary>
internal static class BitFields
{
    [MethodImpl(Inline)]
    public static ulong Extract(ulong word, ulong mask) =>
        Bmi2.X64.IsSupported ? Bmi2.X64.ParallelBitExtract(word, mask) : MoveRuns(word, mask, gather: true);

    [MethodImpl(Inline)]
    public static ulong Deposit(ulong word, ulong mask) =>
        Bmi2.X64.IsSupported ? Bmi2.X64.ParallelBitDeposit(word, mask) : MoveRuns(word, mask, gather: false);

    /// <summary>Bits 0, 4, 8 and so on.</summary>
    [MethodImpl(Inline)]
    public static ushort EveryFourth(ulong word)
    {
        const ulong Mask = 0x1111_1111_1111_1111;
        if (Bmi2.X64.IsSupported)
        {
            return (ushort)Bmi2.X64.ParallelBitExtract(word, Mask);
        }

        word &= Mask;
        word = (word | (word >> 3)) & 0x0303_0303_0303_0303;
        word = (word | (word >> 6)) & 0x000F_000F_000F_000F;
        word = (word | (word >> 12)) & 0x0000_00FF_0000_00FF;
        return (ushort)(word | (word >> 24));
    }

    [MethodImpl(Inline)]
    private static ulong MoveRuns(ulong word, ulong mask, bool gather)
    {
        ulong result = 0;
        for (int packed = 0; mask != 0;)
        {
            int gap = BitOperations.TrailingZeroCount(mask) - packed;
            ulong run = mask & ~(mask + (mask & (0 - mask)));
            result |= gather ? (word & run) >> gap : (word << gap) & run;
            packed += BitOperations.PopCount(run);
            mask ^= run;
        }

        return result;
    }
}
