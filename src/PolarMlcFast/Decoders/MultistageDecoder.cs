using System.Runtime.CompilerServices;
using PolarMlcFast.Kernels;

namespace PolarMlcFast.Decoders;

/// <summary>SC level by level, for one frame or for one frame per lane. Binary and BICM codes have just one level.</summary>
internal sealed class MultistageDecoder
{
    private readonly CodeLayout layout;
    private readonly ScMachine machine;
    private readonly BitTransposer transposer;
    private readonly PayloadReader reader;
    private readonly LanePayloads? shortcut;

    // Each frame's codewords, of the levels decoded so far. Those of a wholly frozen level stay 0.
    private readonly AlignedBuffer<ulong> words;

    public MultistageDecoder(CodeLayout layout, DecoderOptions options, SimdTier lanes)
    {
        this.layout = layout;
        machine = new ScMachine(layout, options, lanes);
        transposer = new BitTransposer(options.Tier, Frames, layout.Words);
        reader = new PayloadReader(layout, options.Tier, Frames);
        shortcut = LanePayloads.Suits(layout, Frames) ? new LanePayloads(layout, options.Tier, Frames) : null;
        words = new(shortcut is null ? Frames * layout.FrameWords : 0);
    }

    public int Frames => machine.Frames;

    [MethodImpl(Inline)]
    public void Decode(Frontend frontend, in Received input, int first, int frames, Span<byte> messages)
    {
        for (int level = layout.FirstDataLevel; level < layout.Levels; level++)
        {
            if (layout.IsFrozen(level))
            {
                continue;
            }

            if (!machine.Decode(level, frontend.Demap(input, first, frames, level, words)))
            {
                input.RequireNoNaN(first, frames);
            }

            if (shortcut is null)
            {
                transposer.Separate(machine.Codewords, words, level * layout.Words, layout.FrameWords);
            }
        }

        if (shortcut is null)
        {
            reader.Read(words, frames);
        }
        else
        {
            shortcut.Read(machine.Codewords, reader.Payloads);
        }

        reader.CopyMessages(frames, messages);
    }

    /// <summary>Whether a frame of the last call passed its CRC.</summary>
    public bool Passes(int frame) => reader.Passes(frame);
}
