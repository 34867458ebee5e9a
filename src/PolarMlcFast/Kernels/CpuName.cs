using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;

namespace PolarMlcFast.Kernels;

internal static class CpuName
{
    private const int BrandLeaf = unchecked((int)0x8000_0002);

    /// <summary>Whether the vendor string starts with "Auth", as in "AuthenticAMD".</summary>
    public static bool IsAmd { get; } = X86Base.IsSupported && X86Base.CpuId(0, 0).Ebx == BitConverter.ToInt32("Auth"u8);

    /// <summary>The brand string, with the family and model that virtual machines leave out of it. Null off x86.</summary>
    public static string? Read()
    {
        if (!X86Base.IsSupported)
        {
            return null;
        }

        int[] brand = [.. Enumerable.Range(BrandLeaf, 3).Select(leaf => X86Base.CpuId(leaf, 0))
            .SelectMany(r => new[] { r.Eax, r.Ebx, r.Ecx, r.Edx })];
        int signature = X86Base.CpuId(1, 0).Eax;
        int family = ((signature >> 8) & 0xF) + ((signature >> 20) & 0xFF);
        int model = ((signature >> 4) & 0xF) | ((signature >> 12) & 0xF0);
        return $"{Encoding.ASCII.GetString(MemoryMarshal.AsBytes(brand.AsSpan())).Trim('\0', ' ')} (family {family}, model {model})";
    }
}
