namespace PolarMlcFast.Tests;

internal static class ReferenceCheck
{
    /// <summary>Where a decision's LLR is within <paramref name="tie"/> of 0, the reference takes the decoder's bit and goes on.</summary>
    public static void AssertSc(BlockCode code, ReferenceArithmetic arithmetic, LevelLlrs source, ReadOnlySpan<byte> message, double tie)
    {
        byte[] actual = Cases.Unpack(message, code.MessageBits);
        byte[] u = [.. ReferenceEncoder.Encode(code, actual).SelectMany(codeword => ReferenceEncoder.Transform(codeword))];
        var reference = new ReferenceSc(code, arithmetic, (channel, llr) => Math.Abs(llr) <= tie ? u[channel] : null);
        byte[] expected = reference.Decode(lower => [.. source(lower).Select(llr => Math.Clamp(llr, -arithmetic.Limit, arithmetic.Limit))]);

        // A systematic message does not tell u without the CRC bits that the decoder had, so there a tie ends the comparison.
        bool knowsU = code.Options.Placement == MessagePlacement.NonSystematic || code.Options.Crc is null;
        if (knowsU || code.InformationSet.All(channel => Math.Abs(reference.DecisionLlrs[channel]) > tie))
        {
            Assert.Equal(expected[..code.MessageBits], actual);
        }
    }

    /// <summary>Compares a list decoder's result, unless metrics within <paramref name="tie"/> of each other decided it.</summary>
    public static void AssertList(
        BlockCode code, DecoderOptions options, LevelLlrs source, double tie, Func<DecoderOptions, (byte[], bool)> decode)
    {
        var reference = new ReferenceList(code, options.ListSize, options.CheckNode, options.Demapping);
        (byte[] message, bool passed) = reference.Decode(source);
        foreach (SimdTier tier in reference.Margin > tie ? Cases.Tiers : [])
        {
            (byte[] actual, bool actuallyPassed) = decode(options with { Tier = tier });
            Assert.Equal(Cases.Pack(message), actual);
            Assert.Equal(passed, actuallyPassed);
        }
    }
}
