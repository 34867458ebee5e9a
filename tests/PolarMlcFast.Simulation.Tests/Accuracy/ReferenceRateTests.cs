using MathNet.Numerics;
using PolarMlcFast.Design;

namespace PolarMlcFast.Simulation.Tests;

/// <summary>The whole chain against an independent implementation, and against closed forms.</summary>
public sealed class ReferenceRateTests
{
    // Each reference run counted 1000 errors. It drew frozen values anew for each frame, which moves Gray by up to 30 %.
    [Theory]
    [InlineData("16ask", Labeling.SetPartitioning, 128, 128, 5.4, 94729)]
    [InlineData("16ask", Labeling.SetPartitioning, 128, 256, 9.1, 89764)]
    [InlineData("16ask", Labeling.SetPartitioning, 128, 256, 9.8, 971443)]
    [InlineData("16ask", Labeling.SetPartitioning, 128, 384, 13.6, 82541)]
    [InlineData("16ask", Labeling.Gray, 128, 256, 13.1, 153489)]
    [InlineData("16ask", Labeling.Gray, 128, 256, 14.5, 1447037)]
    [InlineData("8psk", Labeling.SetPartitioning, 256, 512, 4.8, 79634)]
    [InlineData("16qam", Labeling.SetPartitioning, 256, 512, 4.6, 92391)]
    public void MultilevelCodesMeetAnIndependentSimulation(
        string mod, Labeling labeling, int symbols, int messageBits, double ebN0, long frames)
    {
        var code = new CodeSpecification
        {
            Constellation = ModulationName.Parse(mod, labeling)!,
            Symbols = symbols,
            MessageBits = messageBits,
        };
        PointResult point = Simulator.Run(new(code, Examples.AtEbN0(ebN0)) { Stop = Sampling.Until(1000) }).Points[0];

        Sampling.AssertMeets(point, frames, 1000, allowance: labeling == Labeling.Gray ? 0.3 : 0);
    }

    // A code of one symbol with no frozen bit sends its label as it is. Frames are independent, but QPSK's two bits share a gain,
    // so the bound on the bit errors takes each frame as one trial.
    [Theory]
    [InlineData("bpsk", ChannelKind.Awgn, 0)]
    [InlineData("bpsk", ChannelKind.Awgn, 7)]
    [InlineData("qpsk", ChannelKind.Awgn, 4)]
    [InlineData("bpsk", ChannelKind.Rayleigh, 0)]
    [InlineData("bpsk", ChannelKind.Rayleigh, 20)]
    [InlineData("qpsk", ChannelKind.Rayleigh, 10)]
    public void UncodedBitsMeetTheirClosedForms(string mod, ChannelKind kind, double decibels)
    {
        Constellation points = ModulationName.Parse(mod, Labeling.Gray)!;
        var uncoded = new MultilevelCode(points, 1, [.. Enumerable.Range(0, points.BitsPerSymbol)]);
        Channel channel = kind == ChannelKind.Awgn ? Channel.Awgn(Snr.EbN0(decibels)) : Channel.Rayleigh(Snr.EbN0(decibels));
        ErrorCounts counts = Simulator.Run(new(uncoded, [channel]) { Stop = Sampling.Until(5000) }).Points[0].Counts;

        double ebN0 = Math.Pow(10, decibels / 10);
        double ber = kind == ChannelKind.Awgn ? SpecialFunctions.Erfc(Math.Sqrt(ebN0)) / 2 : (1 - Math.Sqrt(ebN0 / (1 + ebN0))) / 2;
        Sampling.AssertRate(ber, counts.BitErrors / points.BitsPerSymbol, counts.Frames);
    }

    [Fact]
    public void ARepetitionCodeMeetsItsClosedFormsOnTheBinaryChannels()
    {
        ErrorCounts Run(int length, Channel channel) => Simulator.Run(
            new(new MultilevelCode(Constellation.Bpsk, length, [length - 1]), [channel]) { Stop = Sampling.Until(5000) })
            .Points[0].Counts;
        (ErrorCounts erased, ErrorCounts flipped) = (Run(4, Channel.Erasure(0.6)), Run(2, Channel.BinarySymmetric(0.1)));

        // A tie is a guess, which is right half the time.
        Sampling.AssertRate(Math.Pow(0.6, 4) / 2, erased.FrameErrors, erased.Frames);
        Sampling.AssertRate((0.1 * 0.1) + (0.1 * 0.9), flipped.FrameErrors, flipped.Frames);
    }
}
