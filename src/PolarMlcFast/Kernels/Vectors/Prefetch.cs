using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace PolarMlcFast.Kernels;

/// <summary>
/// Stores leave the CPU in order, so each that misses the L1 cache waits its turn for L2. Loads do not, and neither does a
/// prefetch, so a loop that writes more than L1 holds asks for its lines ahead.
/// </summary>
internal static unsafe class Prefetch
{
    public const int Ahead = 512;

    /// <summary>For a loop that is about to store up to 256 bytes here, and goes on upwards.</summary>
    [MethodImpl(Inline)]
    public static void ForStores(void* address, int bytes) => Lines((byte*)address + Ahead, bytes);

    [MethodImpl(Inline)]
    public static void Lines(byte* address, int bytes)
    {
        Line(address);
        if (bytes > 64)
        {
            Line(address + 64);
        }

        if (bytes > 128)
        {
            Line(address + 128);
            Line(address + 192);
        }
    }

    /// <summary>Any address will do: a prefetch cannot fault.</summary>
    [MethodImpl(Inline)]
    private static void Line(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }
}
