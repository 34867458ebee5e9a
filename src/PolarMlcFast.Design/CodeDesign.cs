namespace PolarMlcFast.Design;

/// <summary>Builds codes from the most reliable of all their bit channels. The same input always gives the same code.</summary>
public static class CodeDesign
{
    /// <summary>A multilevel code for AWGN, by the Gaussian approximation.</summary>
    public static MultilevelCode Multilevel(
        Constellation constellation, int symbols, int messageBits, Snr snr, CodeOptions? options = null) =>
        (MultilevelCode)ForAwgn(constellation, Scheme.Multilevel, symbols, messageBits, snr, options);

    /// <summary>A BICM code for AWGN, by the Gaussian approximation.</summary>
    public static BicmCode Bicm(Constellation constellation, int symbols, int messageBits, Snr snr, CodeOptions? options = null) =>
        (BicmCode)ForAwgn(constellation, Scheme.Bicm, symbols, messageBits, snr, options);

    /// <summary>A binary code for BPSK on AWGN, by the Gaussian approximation.</summary>
    public static PolarCode Binary(int length, int messageBits, Snr snr, CodeOptions? options = null) =>
        Multilevel(Constellation.Bpsk, length, messageBits, snr, options).ToBinary();

    /// <summary>Designs any code for any channel.</summary>
    public static DesignResult ForChannel(CodeSpecification specification, Channel channel)
    {
        ArgumentNullException.ThrowIfNull(specification);
        ArgumentNullException.ThrowIfNull(channel);
        var selection = Selection.Make(specification, specification.Validate(), channel);
        return new(selection.Layout.CreateCode(selection.InformationSet, specification.Options), channel, selection);
    }

    /// <summary>
    /// Designs for the least Eb/N0, to 0.001 dB, at which the estimated FER meets a target; <see cref="DesignResult.Channel"/>
    /// tells it. On the erasure and binary symmetric channels it finds the largest probability instead.
    /// </summary>
    public static DesignResult ForTargetFer(CodeSpecification specification, double targetFer, ChannelKind channel = ChannelKind.Awgn)
    {
        ArgumentNullException.ThrowIfNull(specification);
        CodeLayout layout = specification.Validate();
        Require.Defined(channel);
        if (!(targetFer is >= 1e-100 and < 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(targetFer), FormattableString.Invariant($"The target FER must be from 1e-100 to below 1, not {targetFer}."));
        }

        if (specification.MessageBits == 0)
        {
            throw new ArgumentException("A code without message bits has no error rate to aim for.", nameof(specification));
        }

        double targetHazard = -LogMath.Log1P(-targetFer);
        Channel At(double decibels) => Threshold.ChannelAt(channel, Snr.EbN0(decibels));
        double ebN0 = Threshold.Find(
            decibels => Math.Log(Math.Max(Selection.Make(specification, layout, At(decibels)).Hazard / targetHazard, 1e-30)),
            start: Capacity.ShannonEsN0(layout.Constellation, specification.Rate) - (10 * Math.Log10(specification.Rate)) + 3,
            resolution: 0.001,
            FormattableString.Invariant($"a FER of {targetFer}"));
        return ForChannel(specification, At(ebN0));
    }

    /// <summary>Estimates the FER of SC decoding for an existing code. A <see cref="PolarCode"/> is taken to be sent as BPSK.</summary>
    public static double EstimateFer(BlockCode code, Channel channel, ConstructionOptions? construction = null)
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentNullException.ThrowIfNull(channel);
        construction ??= new();
        construction.Validate();
        var layout = CodeLayout.Of(code);
        var estimator = new Estimator(layout, channel.AtRate((double)code.MessageBits / layout.Symbols), construction);
        return estimator.Estimate(layout).Fer(code.InformationSet.AsSpan());
    }

    private static ModulationCode ForAwgn(
        Constellation constellation, Scheme scheme, int symbols, int messageBits, Snr snr, CodeOptions? options)
    {
        var specification = new CodeSpecification
        {
            Constellation = constellation,
            Scheme = scheme,
            Symbols = symbols,
            MessageBits = messageBits,
            Options = options ?? new(),
        };
        return ForChannel(specification, Channel.Awgn(snr)).Code;
    }
}
