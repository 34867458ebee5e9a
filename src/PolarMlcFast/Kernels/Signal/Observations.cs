using System.Runtime.CompilerServices;

namespace PolarMlcFast.Kernels;

/// <summary>
/// Received symbols as the demappers want them: in natural order, I and Q apart, any gain divided out, and each with the
/// weight w for which its likelihood is exp(-w·|y - x|²). Each frame is padded to whole registers.
/// </summary>
internal sealed unsafe class Observations(SimdTier tier, int dimensions, int capacity)
{
    // With these limits a weight times a squared distance stays finite.
    private const float MaxSample = 1e9f;
    private const float MaxWeight = 1e18f;
    private const float MinPower = 1e-30f;

    private float[]? paddedSamples;
    private float[]? paddedState;
    private AlignedBuffer<float>? weights;

    public AlignedBuffer<float> Real { get; } = new(capacity);

    public AlignedBuffer<float> Imaginary { get; } = new(dimensions == 2 ? capacity : 0);

    /// <summary>One per symbol, or null where <see cref="Weight"/> holds for all.</summary>
    public float* Weights { get; private set; }

    public float Weight { get; private set; }

    public static int Padded(int symbols) => (symbols + 31) & ~31;

    /// <summary>Takes some frames of validated input, starting at the symbol <paramref name="first"/>.</summary>
    /// <returns>False if the samples may hold a NaN.</returns>
    [MethodImpl(Kernel)]
    public bool Load(ReadOnlySpan<float> received, in ChannelState state, int first, int frames, int symbols, int[]? sendingOrder)
    {
        Weight = state.Weight;
        Weights = state.IsUniform ? null : (weights ??= new(capacity)).Pointer;
        bool clean;
        fixed (float* samples = Arrange(received, dimensions, first, frames, symbols, sendingOrder, ref paddedSamples))
        fixed (float* gains = Arrange(state.Gains, dimensions, first, frames, symbols, sendingOrder, ref paddedState))
        fixed (float* sigmas = Arrange(state.Sigmas, 1, first, frames, symbols, sendingOrder, ref paddedState))
        {
            tier.Run(new Equalize(this, samples, gains, sigmas, frames * Padded(symbols), dimensions == 2, &clean));
        }

        return clean;
    }

    [MethodImpl(Inline)]
    private ReadOnlySpan<float> Arrange(
        ReadOnlySpan<float> values, int perSymbol, int first, int frames, int symbols, int[]? sendingOrder, ref float[]? padded)
    {
        if (values.IsEmpty)
        {
            return default;
        }

        values = values.Slice(first * perSymbol, frames * symbols * perSymbol);
        if (sendingOrder is null && symbols == Padded(symbols))
        {
            return values;
        }

        padded ??= new float[capacity * dimensions];
        for (int frame = 0; frame < frames; frame++)
        {
            BitReversal.ToNaturalOrder(
                values.Slice(frame * symbols * perSymbol, symbols * perSymbol), sendingOrder,
                padded.AsSpan(frame * Padded(symbols) * perSymbol));
        }

        return padded;
    }

    private readonly struct Equalize(
        Observations target, float* samples, float* gains, float* sigmas, int count, bool isComplex, bool* clean)
        : IVectorJob
    {
        [MethodImpl(Kernel)]
        public void Run<TVector>()
            where TVector : unmanaged, IFloatVector<TVector>
        {
            float* real = target.Real.Pointer;
            float* imaginary = target.Imaginary.Pointer;
            TVector probe = default;
            nint t = 0;
            for (nint end = isComplex || gains != null || sigmas != null ? 0 : count; t < end; t += TVector.Count)
            {
                probe = TVector.MaxInt(probe, VectorMath<TVector>.Abs(TVector.Load(samples + t)));
                TVector.Store(real + t, Limit(TVector.Load(samples + t)));
            }

            for (; t < count; t += TVector.Count)
            {
                (TVector i, TVector q) = Coordinates<TVector>(samples, t);
                probe = TVector.MaxInt(probe, TVector.MaxInt(VectorMath<TVector>.Abs(i), VectorMath<TVector>.Abs(q)));
                (i, q) = (Limit(i), Limit(q));
                if (gains != null)
                {
                    (TVector gainI, TVector gainQ) = Coordinates<TVector>(gains, t);
                    (gainI, gainQ) = (Limit(gainI), Limit(gainQ));
                    TVector power = TVector.Max(TVector.MultiplyAdd(gainI, gainI, gainQ * gainQ), TVector.Create(MinPower));
                    TVector inverse = TVector.Create(1) / power;
                    (i, q) = (Limit(TVector.MultiplyAdd(i, gainI, q * gainQ) * inverse), Limit(((q * gainI) - (i * gainQ)) * inverse));
                    StoreWeight(t, power * TVector.Create(target.Weight));
                }
                else if (sigmas != null)
                {
                    StoreWeight(t, TVector.Create(0.5f) / (TVector.Load(sigmas + t) * TVector.Load(sigmas + t)));
                }

                TVector.Store(real + t, i);
                if (isComplex)
                {
                    TVector.Store(imaginary + t, q);
                }
            }

            *clean = NanProbe<TVector>.IsClean(probe);
        }

        [MethodImpl(Inline)]
        private static TVector Limit<TVector>(TVector x)
            where TVector : unmanaged, IFloatVector<TVector> => TVector.Clamp(x, TVector.Create(MaxSample));

        [MethodImpl(Inline)]
        private void StoreWeight<TVector>(nint t, TVector weight)
            where TVector : unmanaged, IFloatVector<TVector> =>
            TVector.Store(target.Weights + t, TVector.Min(weight, TVector.Create(MaxWeight)));

        [MethodImpl(Inline)]
        private (TVector I, TVector Q) Coordinates<TVector>(float* values, nint t)
            where TVector : unmanaged, IFloatVector<TVector> => isComplex
                ? (TVector.Lookup(values + (2 * t), 2 * TVector.Count, TVector.Indices << 1),
                    TVector.Lookup(values + (2 * t), 2 * TVector.Count, (TVector.Indices << 1) | TVector.CreateInt(1)))
                : (TVector.Load(values + t), default);
    }
}
