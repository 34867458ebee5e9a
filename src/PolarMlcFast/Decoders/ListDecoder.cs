using PolarMlcFast.Kernels;

namespace PolarMlcFast.Decoders;

/// <summary>
/// List decoding of one frame through all its levels. Each path demaps the next level on its own decisions and keeps its
/// metric; at the end the best path that passes the CRC wins.
/// </summary>
internal sealed class ListDecoder
{
    private readonly CodeLayout layout;
    private readonly int size;
    private readonly bool addsDoubt;
    private readonly ListMachine machine;
    private readonly PayloadReader reader;
    private readonly AlignedBuffer<ulong> candidate;

    // Each path's words of the levels decoded so far.
    private AlignedBuffer<ulong> history;
    private AlignedBuffer<ulong> nextHistory;

    public ListDecoder(CodeLayout layout, DecoderOptions options, int size)
    {
        (this.layout, this.size) = (layout, size);

        // Min-sum charges a path only for going against an LLR. Paths that demap on different decisions also differ in how
        // sure their LLRs are; charging for that too makes the metric the exact posterior at the end of every level.
        addsDoubt = options.CheckNode == CheckNode.MinSum && options.Demapping == Demapping.Exact;
        machine = ListMachine.Create(layout, options.Tier, options.CheckNode, size);
        reader = new PayloadReader(layout, options.Tier, 1);
        candidate = new(layout.FrameWords);
        int historyWords = layout.Levels > 1 ? size * layout.FrameWords : 0;
        (history, nextHistory) = (new(historyWords), new(historyWords));
    }

    public int PathsAtOnce => machine.LanesPerRegister;

    /// <summary>Returns false, with the best path's message, if no path passes the CRC.</summary>
    public bool Decode(Frontend frontend, in Received input, int frame, Span<byte> message)
    {
        int level = layout.FirstDataLevel;
        if (!machine.Start(level, frontend.Demap(input, frame, 1, level, history)))
        {
            input.RequireNoNaN(frame, 1);
        }

        machine.Decode(level);
        for (level++; level < layout.Levels; level++)
        {
            for (int path = 0; path < size; path++)
            {
                Trace(path, level - 1, nextHistory.Span.Slice(path * layout.FrameWords, layout.FrameWords));
            }

            (history, nextHistory) = (nextHistory, history);
            for (int path = 0; path < size; path += PathsAtOnce)
            {
                int paths = Math.Min(PathsAtOnce, size - path);
                machine.LoadPaths(level, path, ((MultilevelFrontend)frontend).DemapPaths(path, paths, level, history));
            }

            if (addsDoubt)
            {
                machine.AddDoubt();
            }

            machine.Decode(level);
        }

        return PickWinner(message);
    }

    private bool PickWinner(Span<byte> message)
    {
        for (int rank = 0; machine.TakeBest(mustBePossible: rank > 0) is var path and >= 0; rank++)
        {
            Trace(path, layout.Levels - 1, candidate.Span);
            reader.Read(candidate, 1);
            bool passes = reader.Passes(0);
            if (passes || rank == 0)
            {
                reader.CopyMessages(1, message);
            }

            if (passes)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A path's words: its ancestor's for the lower levels, and its own for the level just decoded.</summary>
    private void Trace(int path, int level, Span<ulong> words)
    {
        if (level > 0)
        {
            history.Span.Slice(machine.Ancestor(path) * layout.FrameWords, level * layout.Words).CopyTo(words);
        }

        machine.ReadCodeword(path, words.Slice(level * layout.Words, layout.Words));
    }
}
