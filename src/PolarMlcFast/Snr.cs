namespace PolarMlcFast;

/// <summary>The energy that a signal-to-noise ratio refers to.</summary>
public enum SnrKind
{
    /// <summary>Energy per message bit.</summary>
    EbN0,

    /// <summary>Energy per transmitted symbol.</summary>
    EsN0,
}

/// <summary>A signal-to-noise ratio that says whether it is Eb/N0 or Es/N0. A rate is in message bits per symbol.</summary>
public readonly record struct Snr
{
    private Snr(SnrKind kind, double decibels)
    {
        if (!(Math.Abs(decibels) <= Limits.MaxDecibels))
        {
            throw new ArgumentOutOfRangeException(
                nameof(decibels), FormattableString.Invariant($"An SNR must be within ±{Limits.MaxDecibels} dB, not {decibels}."));
        }

        (Kind, Decibels) = (kind, decibels);
    }

    /// <summary>Whether <see cref="Decibels"/> is Eb/N0 or Es/N0.</summary>
    public SnrKind Kind { get; }

    /// <summary>The ratio in dB.</summary>
    public double Decibels { get; }

    /// <summary>Energy per message bit over N0, in dB.</summary>
    public static Snr EbN0(double decibels) => new(SnrKind.EbN0, decibels);

    /// <summary>Energy per symbol over N0, in dB.</summary>
    public static Snr EsN0(double decibels) => new(SnrKind.EsN0, decibels);

    /// <summary>Eb/N0 in dB at the given rate.</summary>
    public double EbN0Decibels(double rate) => Kind == SnrKind.EbN0 ? Decibels : Decibels - RateDecibels(rate);

    /// <summary>Es/N0 in dB at the given rate.</summary>
    public double EsN0Decibels(double rate) => Kind == SnrKind.EsN0 ? Decibels : Decibels + RateDecibels(rate);

    /// <summary>The noise's standard deviation per real dimension, √(N0/2), for symbols of unit mean energy.</summary>
    public double Sigma(double rate) => Math.Sqrt(0.5 * Math.Pow(10, -EsN0Decibels(rate) / 10));

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{(Kind == SnrKind.EbN0 ? "Eb" : "Es")}/N0 = {Decibels} dB");

    private static double RateDecibels(double rate) => rate > 0 && double.IsFinite(rate)
        ? 10 * Math.Log10(rate)
        : throw new ArgumentOutOfRangeException(
            nameof(rate), FormattableString.Invariant($"Eb/N0 has no meaning at rate {rate}: use Es/N0, or at least one message bit."));
}
