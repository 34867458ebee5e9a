using System.Diagnostics.CodeAnalysis;

namespace PolarMlcFast.Kernels;

/// <summary>An untyped register. Kernels are written once against these interfaces; only the primitives differ by tier.</summary>
internal unsafe interface IVector<TSelf>
    where TSelf : unmanaged, IVector<TSelf>
{
    static abstract TSelf Load(void* source);

    static abstract void Store(void* destination, TSelf value);

    static abstract TSelf operator ^(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    /// <summary>Bit by bit: <paramref name="ones"/> where the mask is 1, else <paramref name="zeros"/>.</summary>
    static abstract TSelf Select(TSelf mask, TSelf ones, TSelf zeros);
}

/// <summary>A register of 32-bit lanes. Arithmetic operators treat them as floats; shifts and the Int methods as integers.</summary>
internal unsafe interface IFloatVector<TSelf> : IVector<TSelf>
    where TSelf : unmanaged, IFloatVector<TSelf>
{
    static abstract int Count { get; }

    /// <summary>The integers 0, 1, 2 and so on.</summary>
    static abstract TSelf Indices { get; }

    static abstract TSelf Create(float value);

    static abstract TSelf CreateInt(int value);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf operator |(TSelf a, TSelf b);

    static abstract TSelf operator <<(TSelf a, int count);

    static abstract TSelf operator >>(TSelf a, int count);

    static abstract TSelf operator >>>(TSelf a, int count);

    static abstract TSelf Xor(TSelf a, TSelf b, TSelf c);

    static abstract TSelf RotateLeft(TSelf a, [ConstantExpected] byte count);

    /// <summary>a·b + c, rounded once on the 256-bit and 512-bit tiers, which therefore agree bit for bit.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf Sqrt(TSelf a);

    /// <summary>a·2^n, which must be normal. n comes twice: as a float, and as an integer in the lowest bits of a lane.</summary>
    static abstract TSelf Scale(TSelf a, TSelf n, TSelf lowBits);

    /// <summary>Limits the magnitude and keeps the sign, also that of a zero.</summary>
    static abstract TSelf Clamp(TSelf a, TSelf limit);

    /// <summary>The product of the signs times the smaller magnitude.</summary>
    static abstract TSelf MinSum(TSelf a, TSelf b);

    /// <summary>Negates the lanes in which <paramref name="signs"/> has its sign bit set.</summary>
    static abstract TSelf FlipSigns(TSelf a, TSelf signs);

    static abstract TSelf AddInt(TSelf a, TSelf b);

    static abstract TSelf SubtractInt(TSelf a, TSelf b);

    static abstract TSelf MinInt(TSelf a, TSelf b);

    static abstract TSelf MaxInt(TSelf a, TSelf b);

    static abstract TSelf IntToFloat(TSelf a);

    /// <summary>Loads one byte per lane, as a float.</summary>
    static abstract TSelf Widen(sbyte* source);

    /// <summary>a &lt; b ? yes : no, comparing integers. That also orders floats that are not negative.</summary>
    static abstract TSelf IfLessInt(TSelf a, TSelf b, TSelf yes, TSelf no);

    static abstract TSelf IfEqualInt(TSelf a, TSelf b, TSelf yes, TSelf no);

    static abstract bool AnyLessInt(TSelf a, TSelf b);

    /// <summary>One bit per lane.</summary>
    static abstract uint EqualIntMask(TSelf a, TSelf b);

    /// <summary>The sign bit of each lane, packed.</summary>
    static abstract uint Signs(TSelf a);

    /// <summary>Puts bit <paramref name="first"/> + i in the sign of lane i. The lanes' other bits are arbitrary.</summary>
    static abstract TSelf SpreadToSigns(uint bits, int first);

    /// <summary>Lane i becomes lane <c>indices[i]</c>, which must be in range.</summary>
    static abstract TSelf Permute(TSelf a, TSelf indices);

    /// <summary>Lane i becomes <c>table[indices[i]]</c>. A table shorter than two registers must be readable that far.</summary>
    static abstract TSelf Lookup(void* table, int length, TSelf indices);
}

/// <summary>A register of signed bytes.</summary>
internal unsafe interface IByteVector<TSelf> : IVector<TSelf>
    where TSelf : unmanaged, IByteVector<TSelf>
{
    static abstract TSelf CreateBytes(sbyte value);

    static abstract TSelf AddSaturated(TSelf a, TSelf b);

    static abstract TSelf SubtractSaturated(TSelf a, TSelf b);

    /// <summary>The product of the signs times the smaller magnitude, which is max(min(a, b), -max(a, b)).</summary>
    static abstract TSelf MinSumBytes(TSelf a, TSelf b);

    static abstract TSelf MaxBytes(TSelf a, TSelf b);

    /// <summary>Negates the bytes in which <paramref name="signs"/> has its sign bit set.</summary>
    static abstract TSelf NegateWhereSign(TSelf a, TSelf signs);

    /// <summary>Negates byte i where packed bit <paramref name="first"/> + i is set; <paramref name="first"/> is a multiple of the width.</summary>
    static abstract TSelf NegateWhereBit(TSelf a, byte* bits, int first);

    /// <summary>The sign bit of each byte, packed.</summary>
    static abstract ulong ByteSigns(TSelf a);

    /// <summary>Loads one float per byte, scales it, limits it to ±127 and rounds it to the nearest, or even, integer.</summary>
    static abstract TSelf Quantize(float* source, float scale);
}

/// <summary>A real vector register, with the shuffles that move frames into lanes and back.</summary>
internal unsafe interface IWideVector<TSelf> : IFloatVector<TSelf>, IByteVector<TSelf>
    where TSelf : unmanaged, IWideVector<TSelf>
{
    /// <summary>Loads each 16-byte block from its own address, <paramref name="stride"/> bytes apart.</summary>
    static abstract TSelf LoadBlocks(byte* source, int stride);

    static abstract void StoreBlocks(byte* destination, nint stride, TSelf value);

    /// <summary>Interleaves the elements, of 1 or 4 bytes, in the lower half of each 16-byte block.</summary>
    static abstract TSelf ZipLower(TSelf a, TSelf b, int elementBytes);

    static abstract TSelf ZipUpper(TSelf a, TSelf b, int elementBytes);

    /// <summary>Bytes 0, 2, 4 and so on of a, then of b.</summary>
    static abstract TSelf EvenBytes(TSelf a, TSelf b);
}
