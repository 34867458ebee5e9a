using System.Numerics;
using System.Runtime.CompilerServices;
using PolarMlcFast.Design;
using PolarMlcFast.Kernels;

namespace PolarMlcFast.Simulation;

/// <summary>
/// Simulates numbered blocks of frames on one thread, through the codec's public encoder and decoder. A block's messages and
/// noise depend on the seed, the point, its number and the code's size alone, so different decoders meet the same frames.
/// </summary>
internal sealed class BlockRunner
{
    private const int SamplesPerBlock = 1 << 16;
    private const int MaxSamplesAtOnce = 1 << 21;
    private const int MinSamplesPerDraw = 1 << 11;

    // The frames that fill the widest lanes.
    private const int FloatLanes = 16;
    private const int ByteLanes = 64;

    private readonly ModulationCode code;
    private readonly ModulationEncoder encoder;
    private readonly ModulationDecoder decoder;
    private readonly RandomStream random;
    private readonly ChannelModel channel;
    private readonly (ulong Seed, ulong Point) address;
    private readonly int framesPerDraw;
    private readonly int framesPerBatch;
    private readonly byte[] sent;
    private readonly byte[] decoded;
    private readonly bool[] passed;
    private readonly AlignedBuffer<float> samples;

    public BlockRunner(ModulationCode code, Channel channel, DecoderOptions options, ulong seed, ulong point)
    {
        (this.code, address) = (code, (seed, point));
        encoder = new ModulationEncoder(code, options.Tier);
        decoder = code.CreateDecoder(options);
        random = new RandomStream(options.Tier);

        // No more at once than fills the lanes, so that the samples stay in the nearest cache that they can.
        framesPerDraw = FramesAtOnce(code, FloatLanes);
        framesPerBatch = options.Precision == LlrPrecision.Int8 ? FramesAtOnce(code, ByteLanes) : framesPerDraw;
        this.channel = ChannelModel.Create(channel, code, framesPerBatch * code.SamplesPerFrame);
        (sent, decoded) = (new byte[framesPerBatch * code.MessageBytes], new byte[framesPerBatch * code.MessageBytes]);
        passed = new bool[code.Options.Crc is null ? 0 : framesPerBatch];
        samples = new(framesPerBatch * code.SamplesPerFrame);
    }

    /// <summary>The size of a block. Saved results depend on it.</summary>
    public static int FramesPerBlock(ModulationCode code) => Math.Max(FramesAtOnce(code, ByteLanes), SamplesPerBlock / RoundedSamples(code));

    /// <summary>Simulates the first <paramref name="frames"/> frames of a block.</summary>
    [MethodImpl(Jit.Kernel)]
    public ErrorCounts Run(long block, int frames)
    {
        random.Seek(address.Seed, address.Point, (ulong)block);
        ErrorCounts counts = default;
        for (int done = 0; done < frames; done += framesPerBatch)
        {
            int count = Math.Min(framesPerBatch, frames - done);
            for (int first = 0; first < count; first += framesPerDraw)
            {
                Transmit(first);
            }

            int length = count * code.SamplesPerFrame;
            decoder.DecodeBatch(samples.Span[..length], channel.State(length), decoded, passed);
            counts += Compare(count);
        }

        return counts;
    }

    private static int RoundedSamples(ModulationCode code) => (int)BitOperations.RoundUpToPowerOf2((uint)code.SamplesPerFrame);

    private static int FramesAtOnce(ModulationCode code, int lanes) =>
        Math.Min(Math.Max(lanes, MinSamplesPerDraw / RoundedSamples(code)), MaxSamplesAtOnce / RoundedSamples(code));

    [MethodImpl(Jit.Inline)]
    private void Transmit(int first)
    {
        int bytes = code.MessageBytes;
        Span<byte> messages = sent.AsSpan(first * bytes, framesPerDraw * bytes);
        random.Fill(messages);
        for (int last = bytes - 1; code.MessageBits % 8 != 0 && last < messages.Length; last += bytes)
        {
            messages[last] &= Bits.LastByteMask(code.MessageBits);
        }

        Span<float> symbols = samples.Span.Slice(first * code.SamplesPerFrame, framesPerDraw * code.SamplesPerFrame);
        encoder.EncodeBatch(messages, symbols);
        channel.Disturb(symbols, first * code.SamplesPerFrame, random);
    }

    [MethodImpl(Jit.Kernel)]
    private ErrorCounts Compare(int frames)
    {
        ErrorCounts counts = new(frames, 0, 0, 0);
        int bytes = code.MessageBytes;
        ReadOnlySpan<byte> truth = sent.AsSpan(0, frames * bytes);

        // Skips from one wrong frame to the next.
        for (int at = truth.CommonPrefixLength(decoded); at < truth.Length; at += truth[at..].CommonPrefixLength(decoded.AsSpan(at)))
        {
            int frame = at / bytes;
            int wrongBits = 0;
            for (; at < (frame + 1) * bytes; at++)
            {
                wrongBits += BitOperations.PopCount((uint)(truth[at] ^ decoded[at]));
            }

            counts += new ErrorCounts(0, 1, wrongBits, passed.Length > 0 && passed[frame] ? 1 : 0);
        }

        return counts;
    }
}
