using System.Runtime.CompilerServices;
using PolarMlcFast.Kernels;

namespace PolarMlcFast.Decoders;

/// <summary>
/// Decodes level by level, and turns to lists where the options ask for them. Binary and BICM codes have just one level.
/// </summary>
internal sealed class MultistageDecoder
{
    private const int FirstAdaptiveList = 4;

    private readonly CodeLayout layout;
    private readonly DecoderOptions options;
    private readonly SimdTier lanes;
    private readonly int laneCount;
    private readonly Stage? single;
    private readonly ListDecoder[] lists;
    private Stage? batch;

    public MultistageDecoder(BlockCode code, DecoderOptions options)
    {
        options.Validate(code);
        (layout, this.options) = (code.Layout, options);
        bool startsWithSc = options.ListSize == 1 || options.ListStrategy == ListStrategy.Adaptive;
        lanes = startsWithSc ? BatchStrategy.Lanes(layout, options) : SimdTier.Scalar;
        laneCount = lanes.Lanes(options.Precision);
        single = startsWithSc ? new Stage(layout, options, SimdTier.Scalar) : null;
        lists = [.. ListSizes(options).Select(size => new ListDecoder(layout, options, size))];
    }

    /// <summary>The most frames, or paths, that a frontend is asked for at once.</summary>
    public int Capacity => Math.Max(laneCount, lists.Length > 0 ? lists[^1].PathsAtOnce : 1);

    /// <summary>Checks the outputs of a batch, and returns its number of frames.</summary>
    public int CountFrames(int inputLength, int perFrame, string inputName, Span<byte> messages, Span<bool> passed)
    {
        int frames = Require.Frames(inputLength, perFrame, inputName);
        Require.Output(messages.Length, (long)frames * layout.MessageBytes, nameof(messages));
        Require.Output(passed.Length, passed.IsEmpty ? 0 : frames, nameof(passed));
        return frames;
    }

    /// <summary>Returns the number of frames whose CRC failed. <paramref name="passed"/> may be empty.</summary>
    [MethodImpl(Kernel)]
    public int Decode(Frontend frontend, in Received input, int frames, Span<byte> messages, Span<bool> passed)
    {
        int failures = 0;
        int bytes = layout.MessageBytes;
        if (!passed.IsEmpty)
        {
            passed[..frames].Fill(true);
        }

        if (layout.FirstDataLevel < 0)
        {
            input.RequireNoNaN(0, frames);
            return 0;
        }

        for (int first = 0, count; first < frames; first += count)
        {
            Stage? stage = laneCount > 1 && BatchStrategy.FillsLanes(frames - first, laneCount)
                ? batch ??= new Stage(layout, options, lanes)
                : single;
            count = Math.Min(stage?.Machine.Frames ?? 1, frames - first);
            stage?.Decode(frontend, input, first, count);
            if (stage is not null && layout.Crc is null)
            {
                stage.Reader.Messages(count).CopyTo(messages[(first * bytes)..]);
                continue;
            }

            for (int frame = first; frame < first + count; frame++)
            {
                Span<byte> message = messages.Slice(frame * bytes, bytes);
                stage?.Reader.CopyMessage(frame - first, message);
                if (stage?.Reader.Passes(frame - first) != true && !DecodeWithLists(frontend, input, frame, message))
                {
                    failures++;
                    if (!passed.IsEmpty)
                    {
                        passed[frame] = false;
                    }
                }
            }
        }

        return failures;
    }

    private static IEnumerable<int> ListSizes(DecoderOptions options)
    {
        for (int size = FirstAdaptiveList; options.ListStrategy == ListStrategy.Adaptive && size < options.ListSize; size *= 4)
        {
            yield return size;
        }

        if (options.ListSize > 1)
        {
            yield return options.ListSize;
        }
    }

    private bool DecodeWithLists(Frontend frontend, in Received input, int frame, Span<byte> message)
    {
        foreach (ListDecoder list in lists)
        {
            if (list.Decode(frontend, input, frame, message))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Multistage SC for one frame, or for one frame per lane.</summary>
    private sealed class Stage
    {
        private readonly CodeLayout layout;
        private readonly AlignedBuffer<ulong> words;

        public Stage(CodeLayout layout, DecoderOptions options, SimdTier lanes)
        {
            this.layout = layout;
            Machine = new ScMachine(layout, options, lanes);
            Reader = new PayloadReader(layout, options.Tier, Machine.Frames);
            words = new(Machine.Frames * layout.FrameWords);
        }

        public ScMachine Machine { get; }

        public PayloadReader Reader { get; }

        [MethodImpl(Inline)]
        public void Decode(Frontend frontend, in Received input, int first, int frames)
        {
            // The words of a wholly frozen level stay 0, so it needs neither demapping nor decoding.
            for (int level = layout.FirstDataLevel; level < layout.Levels; level++)
            {
                if (!layout.IsFrozen(level) && !Machine.Decode(level, frontend.Demap(input, first, frames, level, words), words))
                {
                    input.RequireNoNaN(first, frames);
                }
            }

            Reader.Read(words, frames);
        }
    }
}
