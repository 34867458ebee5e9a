using System.Runtime.CompilerServices;
using PolarMlcFast.Decoders;

namespace PolarMlcFast;

/// <summary>
/// Decodes LLRs, ln P(0)/P(1), to packed messages. ±∞ means a known bit; NaN is refused. It serves one thread. Memory for
/// full batches and for reordering is allocated once, when it is first needed.
/// </summary>
public sealed class PolarDecoder
{
    private readonly FrameDecoder decoder;
    private readonly DirectFrontend frontend;

    internal PolarDecoder(PolarCode code, DecoderOptions options)
    {
        Code = code;
        decoder = new FrameDecoder(code, options);
        frontend = new DirectFrontend(code.Length, code.Options.Order, decoder.Capacity);
    }

    /// <summary>The code.</summary>
    public PolarCode Code { get; }

    /// <summary>Decodes one frame.</summary>
    /// <param name="llrs">Exactly <see cref="PolarCode.Length"/> LLRs.</param>
    /// <param name="message">Receives <see cref="BlockCode.MessageBytes"/> bytes, whose spare bits are 0.</param>
    /// <returns>False if the code has a CRC and no path passed it. The message is then that of the best path.</returns>
    [MethodImpl(Kernel)]
    public bool Decode(ReadOnlySpan<float> llrs, Span<byte> message)
    {
        RequireOneFrame(llrs.Length, message);
        return decoder.Decode(frontend, Describe(llrs), 1, message, default) == 0;
    }

    /// <summary>Decodes one frame of 8-bit LLRs. Min-sum takes them at any scale; the exact check node reads them as nats.</summary>
    /// <inheritdoc cref="Decode(ReadOnlySpan{float}, Span{byte})"/>
    [MethodImpl(Kernel)]
    public bool Decode(ReadOnlySpan<sbyte> llrs, Span<byte> message)
    {
        RequireOneFrame(llrs.Length, message);
        return decoder.Decode(frontend, new Received { Bytes = llrs }, 1, message, default) == 0;
    }

    /// <summary>Decodes any number of frames, to the same bits as one at a time, and faster from a few frames on.</summary>
    /// <param name="llrs">Whole frames, one after another.</param>
    /// <param name="messages">Receives <see cref="BlockCode.MessageBytes"/> bytes per frame.</param>
    /// <param name="passed">Unless it is empty, receives for each frame whether its CRC passed.</param>
    /// <returns>The number of frames whose CRC failed.</returns>
    public int DecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages, Span<bool> passed)
    {
        int frames = decoder.CountFrames(llrs.Length, Code.Length, nameof(llrs), messages, passed);
        return decoder.Decode(frontend, Describe(llrs), frames, messages, passed);
    }

    /// <inheritdoc cref="DecodeBatch(ReadOnlySpan{float}, Span{byte}, Span{bool})"/>
    public int DecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<bool> passed)
    {
        int frames = decoder.CountFrames(llrs.Length, Code.Length, nameof(llrs), messages, passed);
        return decoder.Decode(frontend, new Received { Bytes = llrs }, frames, messages, passed);
    }

    /// <inheritdoc cref="DecodeBatch(ReadOnlySpan{float}, Span{byte}, Span{bool})"/>
    public int DecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages) => DecodeBatch(llrs, messages, default);

    /// <inheritdoc cref="DecodeBatch(ReadOnlySpan{float}, Span{byte}, Span{bool})"/>
    public int DecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages) => DecodeBatch(llrs, messages, default);

    [MethodImpl(Inline)]
    private Received Describe(ReadOnlySpan<float> llrs) => new() { Floats = llrs, Scale = 1, PerFrame = Code.Length, Name = nameof(llrs) };

    [MethodImpl(Inline)]
    private void RequireOneFrame(int llrs, Span<byte> message)
    {
        Require.Input(llrs, Code.Length, nameof(llrs));
        Require.Output(message.Length, Code.MessageBytes, nameof(message));
    }
}
