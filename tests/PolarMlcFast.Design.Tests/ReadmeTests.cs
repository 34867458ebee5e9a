namespace PolarMlcFast.Design.Tests;

public class ReadmeTests
{
    [Fact]
    public void TheExampleDecodesItsMessage()
    {
        var ask16 = Constellation.Ask(16, Labeling.SetPartitioning);
        var snr = Snr.EbN0(10.8);
        MultilevelCode code = CodeDesign.Multilevel(ask16, symbols: 128, messageBits: 256, snr);

        byte[] message = "Thirty-two bytes fill the frame."u8.ToArray();
        var samples = new float[code.SamplesPerFrame];
        code.CreateEncoder().Encode(message, samples);
        samples[7] += 0.5f;   // your channel goes here

        var decoded = new byte[code.MessageBytes];
        code.CreateDecoder().Decode(samples, snr.Sigma(code.Rate), decoded);

        Assert.Equal(message, decoded);
    }

    [Fact]
    public void TheReadmeShowsThatExample() => Repository.AssertExampleIsTested("README.md");
}
