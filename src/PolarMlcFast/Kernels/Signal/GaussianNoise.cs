using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>Box-Muller. The radius comes from 31 bits, and from 62 in the tail, which makes it right out to 9σ.</summary>
internal readonly unsafe struct GaussianNoise(uint* state, float* target, nint count, float sigma) : IVectorJob
{
    public const int SamplesPerDraw = 2 * Generators;

    private const int Generators = RandomStream.Generators;
    private const float PerUnit = 1f / (1u << 31);
    private const int CoarseBelow = 1 << 14;

    // Draws per stage. Two short loops keep the ports busier than one long chain does.
    private const int Stage = 16;

    [MethodImpl(Kernel)]
    public void Run<TVector>()
        where TVector : unmanaged, IFloatVector<TVector>
    {
        byte* room = stackalloc byte[((3 * Stage) + 1) * 64];
        var draws = (TVector*)((nint)(room + 63) & -64);
        for (int lane = 0; lane < Generators; lane += TVector.Count)
        {
            for (nint first = 0; first < count; first += Stage * SamplesPerDraw)
            {
                TVector* end = draws + (3 * Math.Min(Stage, (count - first) / SamplesPerDraw));
                Draw(state + lane, draws, end);
                Shape(draws, end, target + first + lane, TVector.Create(sigma));
            }
        }
    }

    /// <summary>Stores, for each pair of samples, -2 ln u, the sign and the angle.</summary>
    [MethodImpl(Inline)]
    private static void Draw<TVector>(uint* state, TVector* draws, TVector* end)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        var generator = new Xoshiro<TVector>(state);
        for (; draws < end; draws += 3)
        {
            TVector bits = generator.Next();
            TVector units = bits >>> 1;
            TVector uniform = Centre(units);
            if (TVector.AnyLessInt(units, TVector.CreateInt(CoarseBelow)))
            {
                // Only the lanes that need more bits draw them, so a lane's sequence does not depend on the tier.
                TVector isCoarse = TVector.SubtractInt(units, TVector.CreateInt(CoarseBelow)) >> 31;
                TVector fine = (TVector.IntToFloat(units) + Centre(generator.NextWhere(isCoarse) >>> 1)) * TVector.Create(PerUnit);
                uniform = TVector.Select(isCoarse, fine, uniform);
            }

            // An angle over half the circle, and the bit left over for the other half.
            draws[0] = VectorMath<TVector>.Log(uniform, factor: -2);
            draws[1] = bits << 31;
            draws[2] = TVector.IntToFloat(generator.Next()) * TVector.Create(PerUnit / 2);
        }

        generator.Save(state);
    }

    [MethodImpl(Inline)]
    private static void Shape<TVector>(TVector* draws, TVector* end, float* samples, TVector scale)
        where TVector : unmanaged, IFloatVector<TVector>
    {
        for (; draws < end; draws += 3, samples += SamplesPerDraw)
        {
            TVector radius = TVector.Sqrt(draws[0]) * (scale ^ draws[1]);
            TVector angle = draws[2];
            TVector first = TVector.MultiplyAdd(radius, VectorMath<TVector>.CosPi(angle), TVector.Load(samples));
            TVector second = TVector.MultiplyAdd(radius, VectorMath<TVector>.SinPi(angle), TVector.Load(samples + Generators));
            TVector.Store(samples, first);
            TVector.Store(samples + Generators, second);
        }
    }

    [MethodImpl(Inline)]
    private static TVector Centre<TVector>(TVector units)
        where TVector : unmanaged, IFloatVector<TVector> =>
        TVector.MultiplyAdd(TVector.IntToFloat(units), TVector.Create(PerUnit), TVector.Create(PerUnit / 2));
}
