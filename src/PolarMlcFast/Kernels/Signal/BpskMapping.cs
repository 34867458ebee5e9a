using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>Maps code bits, the coset included, straight to ±1. The count is a multiple of 32.</summary>
internal readonly unsafe struct BpskMapping(uint* codeword, uint* coset, float* samples, int count) : IVectorJob
{
    [MethodImpl(Inline)]
    public static void Map(SimdTier tier, CodeLayout layout, AlignedBuffer<ulong> words, int frame, Span<float> samples)
    {
        fixed (float* target = samples[..layout.Length])
        {
            tier.Run(
                new BpskMapping((uint*)(words.Pointer + (frame * layout.FrameWords)), (uint*)layout.Coset.Pointer, target, layout.Length));
        }
    }

    [MethodImpl(Kernel)]
    public void Run<TVector>()
        where TVector : unmanaged, IFloatVector<TVector>
    {
        float* to = samples;
        for (nint word = 0; word < count / 32; word++)
        {
            Prefetch.ForStores(to, 32 * sizeof(float));
            uint bits = codeword[word] ^ coset[word];
            for (int i = 0; i < 32; i += 2 * TVector.Count, to += 2 * TVector.Count)
            {
                TVector.Store(to, TVector.FlipSigns(TVector.Create(1), TVector.SpreadToSigns(bits >> i, 0)));
                TVector.Store(to + TVector.Count, TVector.FlipSigns(TVector.Create(1), TVector.SpreadToSigns(bits >> i, TVector.Count)));
            }
        }
    }
}
