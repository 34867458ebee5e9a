using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>One xoshiro128++ generator per lane, by Blackman and Vigna. The state is four rows of sixteen words.</summary>
[method: MethodImpl(Inline)]
internal unsafe struct Xoshiro<TVector>(uint* state)
    where TVector : unmanaged, IFloatVector<TVector>
{
    private const int Generators = RandomStream.Generators;

    private TVector s0 = TVector.Load(state);
    private TVector s1 = TVector.Load(state + Generators);
    private TVector s2 = TVector.Load(state + (2 * Generators));
    private TVector s3 = TVector.Load(state + (3 * Generators));

    [MethodImpl(Inline)]
    public TVector Next()
    {
        TVector result = TVector.AddInt(TVector.RotateLeft(TVector.AddInt(s0, s3), 7), s0);
        (TVector a, TVector b, TVector c, TVector d) = (s0, s1, s2, s3);
        s0 = TVector.Xor(a, b, d);
        s1 = TVector.Xor(a, b, c);
        s2 = TVector.Xor(a, c, b << 9);
        s3 = TVector.RotateLeft(b ^ d, 11);
        return result;
    }

    [MethodImpl(Inline)]
    public TVector NextWhere(TVector mask)
    {
        Xoshiro<TVector> before = this;
        TVector result = Next();
        s0 = TVector.Select(mask, s0, before.s0);
        s1 = TVector.Select(mask, s1, before.s1);
        s2 = TVector.Select(mask, s2, before.s2);
        s3 = TVector.Select(mask, s3, before.s3);
        return result;
    }

    [MethodImpl(Inline)]
    public readonly void Save(uint* target)
    {
        TVector.Store(target, s0);
        TVector.Store(target + Generators, s1);
        TVector.Store(target + (2 * Generators), s2);
        TVector.Store(target + (3 * Generators), s3);
    }
}
