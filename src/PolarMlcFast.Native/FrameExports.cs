using System.Runtime.InteropServices;
using static PolarMlcFast.Native.Boundary;

namespace PolarMlcFast.Native;

/// <summary>The functions of the frame loop. Each catches for itself, because a shared closure would allocate per call.</summary>
internal static unsafe class FrameExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_encode")]
    public static Status Encode(nint encoder, byte* messages, nuint messagesLength, float* samples, nuint samplesLength)
    {
        try
        {
            Encoder(encoder).EncodeBatch(Array(messages, messagesLength, "messages"), Array(samples, samplesLength, "samples"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_encode_bits")]
    public static Status EncodeBits(nint encoder, byte* messages, nuint messagesLength, byte* codewords, nuint codewordsLength)
    {
        try
        {
            Encoder(encoder).EncodeBits(Array(messages, messagesLength, "messages"), Array(codewords, codewordsLength, "codewords"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_decode")]
    public static Status Decode(
        nint handle, float* samples, nuint length, double sigma, float* gains, byte* messages, nuint messagesLength, bool* passed)
    {
        try
        {
            ModulationDecoder decoder = Target<Decoders>(handle, "decoder").OfSamples;
            Span<float> received = Array(samples, length, "samples");
            Span<bool> results = Optional(passed, received.Length / decoder.Code.SamplesPerFrame);
            decoder.DecodeBatch(received, State(sigma, gains, received), Array(messages, messagesLength, "messages"), results);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_decode_llrs")]
    public static Status DecodeLlrs(nint handle, float* llrs, nuint length, byte* messages, nuint messagesLength, bool* passed)
    {
        try
        {
            PolarDecoder decoder = Target<Decoders>(handle, "decoder").OfLlrs;
            Span<float> input = Array(llrs, length, "llrs");
            decoder.DecodeBatch(input, Array(messages, messagesLength, "messages"), Optional(passed, input.Length / decoder.Code.Length));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_decode_llrs_int8")]
    public static Status DecodeBytes(nint handle, sbyte* llrs, nuint length, byte* messages, nuint messagesLength, bool* passed)
    {
        try
        {
            PolarDecoder decoder = Target<Decoders>(handle, "decoder").OfLlrs;
            Span<sbyte> input = Array(llrs, length, "llrs");
            decoder.DecodeBatch(input, Array(messages, messagesLength, "messages"), Optional(passed, input.Length / decoder.Code.Length));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_demap_level")]
    public static Status DemapLevel(
        nint handle, float* samples, nuint length, double sigma, float* gains, int level, int* labels, float* llrs, nuint llrsLength)
    {
        try
        {
            Demapper demapper = Target<Demapper>(handle, "demapper");
            Span<float> received = Array(samples, length, "samples");
            Span<int> lower = Optional(labels, received.Length / demapper.Constellation.Dimensions);
            demapper.DemapLevel(received, State(sigma, gains, received), level, lower, Array(llrs, llrsLength, "llrs"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_demap_bits")]
    public static Status DemapBits(
        nint handle, float* samples, nuint length, double sigma, float* gains, float* llrs, nuint llrsLength)
    {
        try
        {
            Span<float> received = Array(samples, length, "samples");
            Target<Demapper>(handle, "demapper").DemapBits(received, State(sigma, gains, received), Array(llrs, llrsLength, "llrs"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    private static ModulationEncoder Encoder(nint handle) => Target<ModulationEncoder>(handle, "encoder");

    private static ChannelState State(double sigma, float* gains, Span<float> samples) =>
        gains == null ? ChannelState.Awgn(sigma) : ChannelState.Faded(sigma, Optional(gains, samples.Length));
}
