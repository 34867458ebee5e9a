using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>
/// Random bits and Gaussian noise from sixteen xoshiro128++ generators side by side. A narrower tier runs the same sixteen
/// in turns, so all tiers give the same bits, and those with a fused multiply-add the same noise.
/// </summary>
internal sealed unsafe class RandomStream(SimdTier tier)
{
    private const int Generators = 16;
    private const int BytesPerDraw = Generators * sizeof(uint);
    private const int SamplesPerDraw = 2 * Generators;

    private readonly AlignedBuffer<uint> state = new(4 * Generators);

    public RandomStream()
        : this(Simd.Tier)
    {
    }

    /// <summary>Starts the stream that belongs to this address and to no other.</summary>
    public void Seek(ulong seed, ulong point, ulong block)
    {
        ulong key = SplitMix.At(SplitMix.At(seed, 0), point);
        for (uint i = 0; i < 2 * Generators; i++)
        {
            ((ulong*)state.Pointer)[i] = SplitMix.At(SplitMix.At(key, i), block);
        }
    }

    public void Fill(Span<byte> bytes)
    {
        int whole = bytes.Length & -BytesPerDraw;
        fixed (byte* target = bytes)
        {
            tier.Run(new Uniform(state.Pointer, (uint*)target, whole / sizeof(uint)));
        }

        if (whole < bytes.Length)
        {
            Span<byte> last = stackalloc byte[BytesPerDraw];
            Fill(last);
            last[..(bytes.Length - whole)].CopyTo(bytes[whole..]);
        }

        GC.KeepAlive(this);
    }

    public void AddGaussian(Span<float> samples, float sigma)
    {
        int whole = samples.Length & -SamplesPerDraw;
        fixed (float* target = samples)
        {
            tier.Run(new Gaussian(state.Pointer, target, whole, sigma));
        }

        if (whole < samples.Length)
        {
            Span<float> last = stackalloc float[SamplesPerDraw];
            last.Clear();
            samples[whole..].CopyTo(last);
            AddGaussian(last, sigma);
            last[..(samples.Length - whole)].CopyTo(samples[whole..]);
        }

        GC.KeepAlive(this);
    }

    /// <summary>The generators' state, for tests that steer a draw into the far tail.</summary>
    internal Span<uint> State => state.Span;

    private readonly struct Uniform(uint* state, uint* target, nint count) : IVectorJob
    {
        [MethodImpl(Kernel)]
        public void Run<TVector>()
            where TVector : unmanaged, IFloatVector<TVector>
        {
            for (int lane = 0; lane < Generators; lane += TVector.Count)
            {
                var generator = new Xoshiro<TVector>(state + lane);
                for (nint i = lane; i < count; i += Generators)
                {
                    TVector.Store(target + i, generator.Next());
                }

                generator.Save(state + lane);
            }
        }
    }

    /// <summary>Box-Muller. The radius comes from 31 bits, and from 62 in the tail, which makes it right out to 9σ.</summary>
    private readonly struct Gaussian(uint* state, float* target, nint count, float sigma) : IVectorJob
    {
        private const float PerUnit = 1f / (1u << 31);
        private const int CoarseBelow = 1 << 14;
        private const int Stage = 16;

        [MethodImpl(Kernel)]
        public void Run<TVector>()
            where TVector : unmanaged, IFloatVector<TVector>
        {
            byte* room = stackalloc byte[(3 * Stage + 1) * 64];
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

    [method: MethodImpl(Inline)]
    private struct Xoshiro<TVector>(uint* state)
        where TVector : unmanaged, IFloatVector<TVector>
    {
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
}
