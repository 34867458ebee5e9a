namespace PolarMlcFast.Benchmarks;

/// <summary>Random messages for the (1024, 512) code.</summary>
internal sealed class EncoderWorkload
{
    public const int Frames = 128;
    public const int Length = 1024;

    private const int MessageBytes = 64;

    private readonly PolarEncoder encoder;
    private readonly byte[] messages = new byte[Frames * MessageBytes];
    private readonly byte[] codewords = new byte[Frames * Length / 8];

    public EncoderWorkload(MessagePlacement placement)
    {
        encoder = CodeDesign.Binary(Length, 8 * MessageBytes, Snr.EbN0(2.5), new() { Placement = placement }).CreateEncoder();
        new Random(1).NextBytes(messages);
    }

    public void OneFrameAtATime()
    {
        for (int frame = 0; frame < Frames; frame++)
        {
            encoder.Encode(messages.AsSpan(frame * MessageBytes, MessageBytes), codewords.AsSpan(frame * Length / 8));
        }
    }

    public void Batch() => encoder.EncodeBatch(messages, codewords);
}
