namespace PolarMlcFast;

/// <summary>
/// What the receiver knows of the channel. A plain σ converts to it. Noise levels are standard deviations per real
/// dimension: σ² = N0/2.
/// </summary>
public readonly ref struct ChannelState
{
    private readonly Knowledge knowledge;

    private ChannelState(Knowledge knowledge, double sigma, ReadOnlySpan<float> gains, ReadOnlySpan<float> sigmas)
    {
        this.knowledge = knowledge;
        Sigma = sigma;
        Gains = gains;
        Sigmas = sigmas;
    }

    private enum Knowledge
    {
        OneSigma,
        Gains,
        Sigmas,
    }

    internal double Sigma { get; }

    internal ReadOnlySpan<float> Gains { get; }

    internal ReadOnlySpan<float> Sigmas { get; }

    internal bool IsUniform => knowledge == Knowledge.OneSigma;

    /// <summary>1/(2σ²), limited so that no LLR overflows.</summary>
    internal float Weight => (float)Math.Clamp(0.5 / (Sigma * Sigma), 1e-18, 1e18);

    /// <inheritdoc cref="Awgn"/>
    public static implicit operator ChannelState(double sigma) => Awgn(sigma);

    /// <summary>y = x + noise, with the same noise level for every symbol.</summary>
    public static ChannelState Awgn(double sigma) => new(Knowledge.OneSigma, sigma, default, default);

    /// <summary>y = h·x + noise. The gains are shaped like the samples: real for real points, else I then Q.</summary>
    public static ChannelState Faded(double sigma, ReadOnlySpan<float> gains) => new(Knowledge.Gains, sigma, gains, default);

    /// <summary>y = x + noise, with one noise level per symbol, as after an equalizer.</summary>
    public static ChannelState PerSymbol(ReadOnlySpan<float> sigmas) => new(Knowledge.Sigmas, 1, default, sigmas);

    internal void Validate(int samples, int dimensions)
    {
        Require.Sigma(Sigma);
        if (knowledge == Knowledge.Gains)
        {
            Require.Input(Gains.Length, samples, "gains");
            Require.Finite(Gains, "gains");
        }
        else if (knowledge == Knowledge.Sigmas)
        {
            Require.Input(Sigmas.Length, samples / dimensions, "sigmas");
            Require.Sigmas(Sigmas);
        }
    }
}
