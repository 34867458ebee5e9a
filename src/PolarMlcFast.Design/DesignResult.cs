using System.Collections.Immutable;

namespace PolarMlcFast.Design;

/// <summary>A designed code, and what the design knows about it.</summary>
public sealed class DesignResult
{
    private readonly Lazy<ImmutableArray<int>> reliabilityOrder;
    private readonly Lazy<double?> gapToCapacity;

    internal DesignResult(ModulationCode code, Channel channel, Selection selection)
    {
        (Code, Channel, EstimatedFer) = (code, channel, selection.Fer);
        LevelRates = [.. code.DataBitsPerLevel.Select(bits => (double)bits / code.Symbols)];
        var capacities = new CapacityProfile([.. selection.Capacities.Select(capacity => capacity.Value)]);
        LevelCapacities = code is BicmCode ? [capacities.Total] : capacities.Capacities;
        reliabilityOrder = new(() => [.. selection.Ranking.Order()]);
        gapToCapacity = new(() => channel.Snr is { } snr && code.Rate > 0 && code.Rate < code.Constellation.BitsPerSymbol
            ? snr.EsN0Decibels(code.Rate) - Capacity.RequiredEsN0(code.Constellation, code.Rate, Scheme.Multilevel, channel.Kind).Decibels
            : null);
    }

    /// <summary>A <see cref="MultilevelCode"/> or a <see cref="BicmCode"/>.</summary>
    public ModulationCode Code { get; }

    /// <summary>The channel that the code is designed for.</summary>
    public Channel Channel { get; }

    /// <summary>The estimated frame error rate of SC decoding on that channel, over all data channels, the CRC's included.</summary>
    public double EstimatedFer { get; }

    /// <summary>Each level's data bits per symbol, the CRC's included. A BICM code has one level.</summary>
    public ImmutableArray<double> LevelRates { get; }

    /// <summary>Each level's capacity in bits per symbol. The one level of a BICM code has the BICM capacity.</summary>
    public ImmutableArray<double> LevelCapacities { get; }

    /// <summary>
    /// How far the SNR lies above the one at which the constellation's capacity equals the code's rate, in dB; the same yardstick
    /// for both schemes. Null if the channel has no SNR, or the rate is 0 or the number of label bits.
    /// </summary>
    public double? GapToCapacityDecibels => gapToCapacity.Value;

    /// <summary>All bit channels, most reliable first and the shortened ones last. The information set is its start.</summary>
    public ImmutableArray<int> ReliabilityOrder => reliabilityOrder.Value;
}
