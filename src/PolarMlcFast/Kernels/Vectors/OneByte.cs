using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>The scalar tier's register of one signed byte.</summary>
internal readonly unsafe struct OneByte : IByteVector<OneByte>
{
    private readonly sbyte value;

    [MethodImpl(Inline)]
    private OneByte(int value) => this.value = (sbyte)value;

    [MethodImpl(Inline)]
    public static OneByte Load(void* source) => new(*(sbyte*)source);

    [MethodImpl(Inline)]
    public static void Store(void* destination, OneByte value) => *(sbyte*)destination = value.value;

    [MethodImpl(Inline)]
    public static OneByte CreateBytes(sbyte value) => new(value);

    [MethodImpl(Inline)]
    public static OneByte operator ^(OneByte a, OneByte b) => new(a.value ^ b.value);

    [MethodImpl(Inline)]
    public static OneByte operator &(OneByte a, OneByte b) => new(a.value & b.value);

    [MethodImpl(Inline)]
    public static OneByte Select(OneByte mask, OneByte ones, OneByte zeros) =>
        new((mask.value & ones.value) | (~mask.value & zeros.value));

    [MethodImpl(Inline)]
    public static OneByte AddSaturated(OneByte a, OneByte b) =>
        new(Branchless.Max(Branchless.Min(a.value + b.value, sbyte.MaxValue), sbyte.MinValue));

    [MethodImpl(Inline)]
    public static OneByte SubtractSaturated(OneByte a, OneByte b) => AddSaturated(a, new(-b.value));

    [MethodImpl(Inline)]
    public static OneByte MinSumBytes(OneByte a, OneByte b) =>
        new(Branchless.Max(Branchless.Min(a.value, b.value), -Branchless.Max(a.value, b.value)));

    [MethodImpl(Inline)]
    public static OneByte MaxBytes(OneByte a, OneByte b) => new(Branchless.Max(a.value, b.value));

    [MethodImpl(Inline)]
    public static OneByte NegateWhereSign(OneByte a, OneByte signs) => new(a.value * ((signs.value >> 7) | 1));

    [MethodImpl(Inline)]
    public static OneByte NegateWhereBit(OneByte a, byte* bits, int first) =>
        NegateWhereSign(a, new(bits[first >> 3] << (7 - (first & 7))));

    [MethodImpl(Inline)]
    public static ulong ByteSigns(OneByte a) => (uint)a.value >> 31;

    [MethodImpl(Inline)]
    public static OneByte Quantize(float* source, float scale) => new((int)MathF.Round(Math.Clamp(*source * scale, -127, 127)));
}
