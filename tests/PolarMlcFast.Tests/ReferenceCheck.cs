namespace PolarMlcFast.Tests;

internal static class ReferenceCheck
{
    /// <summary>Compares the decisions on u up to the first one whose LLR is within <paramref name="tie"/> of 0.</summary>
    public static void AssertSc(BlockCode code, ReferenceArithmetic arithmetic, LevelLlrs source, ReadOnlySpan<byte> message, double tie)
    {
        var reference = new ReferenceSc(code, arithmetic);
        byte[] expected = reference.Decode(lower => [.. source(lower).Select(llr => Math.Clamp(llr, -arithmetic.Limit, arithmetic.Limit))]);
        int clear = code.InformationSet.TakeWhile(channel => Math.Abs(reference.DecisionLlrs[channel]) > tie).Count();

        // A systematic bit depends on later decisions too.
        int comparable = code.Options.Placement == MessagePlacement.Systematic && clear < expected.Length
            ? 0
            : Math.Min(clear, code.MessageBits);
        Assert.Equal(expected[..comparable], Cases.Unpack(message, comparable));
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
