using System.Runtime.CompilerServices;
using PolarMlcFast.Kernels;

namespace PolarMlcFast.Decoders;

/// <summary>
/// Deals frames out to SC, singly or in lanes, and to lists where the options ask for them.
/// </summary>
internal sealed class FrameDecoder
{
    private const int FirstAdaptiveList = 4;

    private readonly CodeLayout layout;
    private readonly DecoderOptions options;
    private readonly SimdTier lanes;
    private readonly int laneCount;
    private readonly MultistageDecoder? single;
    private readonly ListDecoder[] lists;
    private MultistageDecoder? batch;

    public FrameDecoder(BlockCode code, DecoderOptions options)
    {
        options.Validate(code);
        (layout, this.options) = (code.Layout, options);
        bool startsWithSc = options.ListSize == 1 || options.ListStrategy == ListStrategy.Adaptive;
        lanes = startsWithSc ? BatchStrategy.Lanes(layout, options) : SimdTier.Scalar;
        laneCount = lanes.Lanes(options.Precision);
        single = startsWithSc ? new MultistageDecoder(layout, options, SimdTier.Scalar) : null;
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
        Require.Apart(input.Floats, messages[..(frames * bytes)], nameof(messages));
        Require.Apart(input.Bytes, messages[..(frames * bytes)], nameof(messages));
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
            MultistageDecoder? sc = laneCount > 1 && BatchStrategy.FillsLanes(frames - first, laneCount)
                ? batch ??= new MultistageDecoder(layout, options, lanes)
                : single;
            count = Math.Min(sc?.Frames ?? 1, frames - first);
            sc?.Decode(frontend, input, first, count, messages[(first * bytes)..]);
            for (int frame = first; (sc is null || layout.Crc is not null) && frame < first + count; frame++)
            {
                if (sc?.Passes(frame - first) != true && !DecodeWithLists(frontend, input, frame, messages.Slice(frame * bytes, bytes)))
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
}
