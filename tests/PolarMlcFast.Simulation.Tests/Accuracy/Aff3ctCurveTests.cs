using PolarMlcFast.Design;

namespace PolarMlcFast.Simulation.Tests;

/// <summary>Simulates AFF3CT's reference curves again, at a few of their cheaper points.</summary>
public sealed class Aff3ctCurveTests
{
    [PublicDataTheory]
    [InlineData("Polar_N1024_K512_SC_5G_intra_p32.txt", 1024, 512, "N_1024.pc", new[] { 1.5, 2.3, 3.0 })]
    [InlineData("Polar_N2048_K1723_SC_GA_intra_p32.txt", 2048, 1723, null, new[] { 3.25, 4.0, 4.25 })]
    [InlineData("Polar_N4096_K2048_SC_FILE_intra_p32.txt", 4096, 2048, "N4096_awgn_s0.692.pc", new[] { 1.5, 2.0, 2.3 })]
    public void ScMeetsTheCurve(string curve, int length, int messageBits, string? order, double[] ebN0)
    {
        CodeSpecification code = Binary(length, messageBits) with
        {
            ReliabilityOrder = order is null ? null : ReliabilityFile.Load(Repository.PublicFile($"aff3ct/{order}")),
        };
        Compare(
            curve,
            new(code, Examples.AtEbN0(ebN0)) { Stop = Sampling.Until(500) },
            (ours, theirs) => Sampling.AssertMeets(ours, theirs.Frames, theirs.FrameErrors));
    }

    [PublicDataTheory]
    [InlineData("Polar_N2048_K1024_ASCL_L008_CRC32_SPC4_p32.txt", 8, new[] { 1.2, 1.5, 1.8 })]
    [InlineData("Polar_N2048_K1024_ASCL_L032_CRC32_SPC4_p32.txt", 32, new[] { 1.0, 1.3, 1.5 })]
    public void ListDecodingMeetsTheCurve(string curve, int listSize, double[] ebN0) => Compare(
        curve,
        new(Binary(2048, 1024, Crc.Crc32), Examples.AtEbN0(ebN0)) { Decoder = Adaptive(listSize), Stop = Sampling.Until(150) },
        (ours, theirs) => Sampling.AssertMeets(ours, theirs.Frames, theirs.FrameErrors));

    [PublicDataFact]
    public void TheErasureCurveIsMet() => Compare(
        "Polar_N1024_K512_SC_FAST.txt",
        new(Binary(1024, 512), [Channel.Erasure(0.42), Channel.Erasure(0.37), Channel.Erasure(0.32)]) { Stop = Sampling.Until(500) },
        (ours, theirs) => Sampling.AssertMeets(ours, theirs.Frames, theirs.FrameErrors));

    [PublicDataFact]
    public void TheShortenedCurveIsMetOrBeaten() => Compare(
        "Polar_N320_K160_ASCL_FA_L32_CRC24_SPC4_p32.txt",
        new(Binary(320, 136, Crc.Crc24A), Examples.AtEbN0(1.5, 2.25, 2.75)) { Decoder = Adaptive(32), Stop = Sampling.Until(300) },
        (ours, theirs) => Sampling.AssertMeetsOrBeats(ours, theirs.Frames, theirs.FrameErrors));

    private static DecoderOptions Adaptive(int listSize) => new() { ListSize = listSize, ListStrategy = ListStrategy.Adaptive };

    private static CodeSpecification Binary(int length, int messageBits, Crc? crc = null) => new()
    {
        Constellation = Constellation.Bpsk,
        Symbols = length,
        MessageBits = messageBits,
        Options = new() { Crc = crc, Placement = MessagePlacement.Systematic },
    };

    private static void Compare(string file, Sweep sweep, Action<PointResult, ErrorCounts> check)
    {
        var curve = ErrorCurve.Load(Repository.PublicFile($"aff3ct/{file}"));
        Func<PointResult, double?> place = Sweep.AxisOf(sweep.Channels[0]).Value;
        Assert.All(
            Simulator.Run(sweep).Points, ours => check(ours, curve.Points.Single(theirs => place(theirs) == place(ours)).Counts));
    }
}
