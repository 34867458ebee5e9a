using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>Multiplies packed words by F^⊗n, which is its own inverse, in place.</summary>
internal static unsafe class PolarTransform
{
    /// <param name="tier">The register to use.</param>
    /// <param name="words">Consecutive vectors, with <see cref="AlignedBuffer{T}.Slack"/> after them that may be changed.</param>
    /// <param name="width">The bits in one vector: a power of two, at least 64.</param>
    public static void Apply(SimdTier tier, Span<ulong> words, int width)
    {
        fixed (ulong* first = words)
        {
            tier.Run(new Butterflies((uint*)first, (uint*)first, 2 * words.Length, width / 32));
        }
    }

    /// <summary>
    /// Adjusts the data bits of an input until its transform shows the wanted bits at the data positions. Restricted to
    /// those, F^⊗n is the identity plus a nilpotent matrix, so feeding the difference back ends within n + 1 rounds for
    /// any information set, and after one for a set that respects the partial order.
    /// </summary>
    /// <param name="tier">The register to use.</param>
    /// <param name="input">u on entry, in whole multiples of 512 bits; overwritten.</param>
    /// <param name="wanted">The wanted bits, with zeros at frozen positions.</param>
    /// <param name="dataMask">The data positions.</param>
    /// <param name="codeword">Receives the result.</param>
    /// <param name="width">The bits in one vector.</param>
    public static void Solve(
        SimdTier tier, Span<ulong> input, ReadOnlySpan<ulong> wanted, ReadOnlySpan<ulong> dataMask, Span<ulong> codeword, int width)
    {
        fixed (ulong* u = input, goal = wanted, mask = dataMask, x = codeword)
        {
            tier.Run(new Feedback((uint*)u, (uint*)goal, (uint*)mask, (uint*)x, 2 * input.Length, width / 32));
        }
    }

    private readonly struct Feedback(uint* input, uint* wanted, uint* mask, uint* codeword, nint count, int lanesPerVector) : IVectorJob
    {
        [MethodImpl(Kernel)]
        public void Run<TVector>()
            where TVector : unmanaged, IFloatVector<TVector>
        {
            TVector any;
            do
            {
                new Butterflies(input, codeword, count, lanesPerVector).Run<TVector>();
                any = default;
                for (nint i = 0; i < count; i += TVector.Count)
                {
                    TVector difference = (TVector.Load(codeword + i) & TVector.Load(mask + i)) ^ TVector.Load(wanted + i);
                    TVector.Store(input + i, TVector.Load(input + i) ^ difference);
                    any |= difference;
                }
            }
            while (TVector.EqualIntMask(any, default) != (1u << TVector.Count) - 1);
        }
    }

    private readonly struct Butterflies(uint* source, uint* lanes, nint count, int lanesPerVector) : IVectorJob
    {
        [MethodImpl(Kernel)]
        public void Run<TVector>()
            where TVector : unmanaged, IFloatVector<TVector>
        {
            uint* end = lanes + count;
            int reach = lanesPerVector;
            for (uint* from = source, at = lanes; at < end; from += TVector.Count, at += TVector.Count)
            {
                TVector x = TVector.Load(from);
                x ^= (x >>> 1) & TVector.CreateInt(0x55555555);
                x ^= (x >>> 2) & TVector.CreateInt(0x33333333);
                x ^= (x >>> 4) & TVector.CreateInt(0x0F0F0F0F);
                x ^= (x >>> 8) & TVector.CreateInt(0x00FF00FF);
                x ^= x >>> 16;
                x = AcrossLanes(AcrossLanes(x, 1, reach), 2, reach);
                TVector.Store(at, AcrossLanes(AcrossLanes(x, 4, reach), 8, reach));
            }

            for (nint half = TVector.Count; half < reach; half *= 2)
            {
                for (uint* node = lanes; node < end; node += 2 * half)
                {
                    for (uint* at = node; at < node + half; at += TVector.Count)
                    {
                        TVector.Store(at, TVector.Load(at) ^ TVector.Load(at + half));
                    }
                }
            }
        }

        [MethodImpl(Inline)]
        private static TVector AcrossLanes<TVector>(TVector x, int distance, int reach)
            where TVector : unmanaged, IFloatVector<TVector>
        {
            if (distance >= TVector.Count || distance >= reach)
            {
                return x;
            }

            TVector isLower = TVector.SubtractInt(TVector.Indices & TVector.CreateInt(distance), TVector.CreateInt(1)) >> 31;
            return x ^ (TVector.Permute(x, TVector.Indices | TVector.CreateInt(distance)) & isLower);
        }
    }
}
