namespace PolarMlcFast.Design;

/// <summary>Capacities of constellations with equally likely points. A capacity has no rate, so its SNR must be Es/N0.</summary>
public static class Capacity
{
    /// <summary>Each level's capacity given the levels below it. The total is the constellation's capacity, for any labeling.</summary>
    public static CapacityProfile Levels(Constellation constellation, Channel channel) =>
        Profile(constellation, Scheme.Multilevel, channel);

    /// <summary>Each label bit's capacity with no other bit known. The total is the BICM capacity.</summary>
    public static CapacityProfile Bicm(Constellation constellation, Channel channel) => Profile(constellation, Scheme.Bicm, channel);

    /// <summary>The Es/N0 at which the capacity reaches a rate.</summary>
    /// <param name="constellation">The labelled points.</param>
    /// <param name="rate">Bits per symbol, above 0 and below the number of label bits.</param>
    /// <param name="scheme">Whether the constellation's capacity is meant, or its BICM capacity.</param>
    /// <param name="channel">AWGN or Rayleigh.</param>
    public static Snr RequiredEsN0(
        Constellation constellation, double rate, Scheme scheme = Scheme.Multilevel, ChannelKind channel = ChannelKind.Awgn)
    {
        ArgumentNullException.ThrowIfNull(constellation);
        Require.Defined(scheme);
        if (channel is not (ChannelKind.Awgn or ChannelKind.Rayleigh))
        {
            throw new ArgumentException($"Only the AWGN and Rayleigh channels have an SNR, not {channel}.", nameof(channel));
        }

        if (!(rate > 0 && rate < constellation.BitsPerSymbol))
        {
            throw new ArgumentOutOfRangeException(
                nameof(rate),
                FormattableString.Invariant($"The rate must be above 0 and below {constellation.BitsPerSymbol} bits, not {rate}."));
        }

        double esN0 = Threshold.Find(
            decibels => rate - Profile(constellation, scheme, Threshold.ChannelAt(channel, Snr.EsN0(decibels))).Total,
            ShannonEsN0(constellation, rate),
            resolution: 1e-5,
            FormattableString.Invariant($"a capacity of {rate} bits per symbol"));
        return Snr.EsN0(esN0);
    }

    /// <summary>The Es/N0 in dB at which Gaussian inputs of the constellation's dimension reach the rate.</summary>
    internal static double ShannonEsN0(Constellation constellation, double rate) =>
        10 * Math.Log10(-LogMath.OneMinusExp(-2 * LogMath.Ln2 * rate / constellation.Dimensions) * constellation.Dimensions / 2);

    internal static BitCapacity[] OfLabelBits(Constellation constellation, Scheme scheme, Channel channel)
    {
        ArgumentNullException.ThrowIfNull(channel);
        channel.RequireCarries(constellation);
        if (channel.Snr is { Kind: SnrKind.EbN0 })
        {
            throw new ArgumentException(
                "A capacity has no rate that would give Eb/N0 a meaning: state the SNR as Es/N0.", nameof(channel));
        }

        return [.. LabelBit.Of(constellation, scheme).Select(bit => bit.Capacity(channel))];
    }

    private static CapacityProfile Profile(Constellation constellation, Scheme scheme, Channel channel) =>
        new([.. OfLabelBits(constellation, scheme, channel).Select(capacity => capacity.Value)]);
}
