using PolarMlcFast.Design;
using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

/// <summary>The flags that specify a code and its construction, or name a saved one.</summary>
internal static class CodeFlags
{
    public static readonly Flag<string?> Code = Flag.Text("--code", "FILE", "A code that 'design --out' saved.");

    public static readonly Flag<string?> Reliability = Flag.Text(
        "--reliability", "FILE", "Take the bit channels in the order of an AFF3CT reliability file or a list of indices.");

    public static readonly Flag<Scheme?> SchemeFlag =
        Flag.Choice("--scheme", Words.Schemes, "A code for each label bit, or one across all.");
    public static readonly Flag<int?> Symbols =
        Flag.Integer("--symbols", "N", "Symbols per frame: any number up to 2^20.", 1, 1 << 20);
    public static readonly Flag<int?> MessageBits =
        Flag.Integer("-k", "K", "Message bits per frame, without the CRC.", 0, 12 << 20);
    private static readonly Flag Systematic = new("--systematic", "Put the message in the codeword: the same FER, a lower BER.");
    private static readonly Flag BitReversed = new("--bit-reversed", "Send in the paper's bit-reversed order.");
    private static readonly Flag<Crc?> CrcFlag = new("--crc", "NAME|POLY", $"A CRC: {CrcSyntax.Forms}.", CrcSyntax.Parse);

    private static readonly Flag<bool?> IsFrozenRandom = Flag.Choice(
        "--frozen",
        new Vocabulary<bool>(("random", true), ("zero", false)),
        "Frozen values. Default: zero for two points, else random.");

    private static readonly Flag<Construction?> Method = Flag.Choice(
        "--construction", Words.Constructions, "How to rank the bit channels. Default: ga, and bec on the erasure channel.");

    /// <summary>All but <see cref="Code"/>.</summary>
    public static Flag[] Specification { get; } =
    [
        .. ModulationFlags.All, SchemeFlag, Symbols, MessageBits, CrcFlag, Systematic, IsFrozenRandom, BitReversed,
        Method, Reliability,
    ];

    /// <summary>The saved code, or null if the flags specify one.</summary>
    public static ModulationCode? ReadSaved(Arguments arguments)
    {
        if (arguments.Get(Code) is not { } path)
        {
            return null;
        }

        arguments.Forbid($"with {Code.Name}, whose file fixes the code", [.. Specification, .. ChannelFlags.DesignPoint]);
        return CodeFile.Load(path);
    }

    public static CodeSpecification ReadSpecification(Arguments arguments)
    {
        Scheme scheme = arguments.Get(SchemeFlag) ?? Scheme.Multilevel;
        return new CodeSpecification
        {
            Constellation = ModulationFlags.Read(arguments, scheme),
            Scheme = scheme,
            Symbols = arguments.Need(Symbols),
            MessageBits = arguments.Need(MessageBits),
            Options = new CodeOptions
            {
                Crc = arguments.Get(CrcFlag),
                Placement = arguments.Has(Systematic) ? MessagePlacement.Systematic : MessagePlacement.NonSystematic,
                Order = arguments.Has(BitReversed) ? CodewordOrder.BitReversed : CodewordOrder.Natural,
                FrozenValues = arguments.Get(IsFrozenRandom) switch
                {
                    true => FrozenValues.Random(0),
                    false => FrozenValues.Zero,
                    null => null,
                },
            },
            Construction = new ConstructionOptions
            {
                Method = arguments.Get(Method),
                CheckNode = arguments.Get(DecoderFlags.CheckNodeFlag) ?? default,
            },
            ReliabilityOrder = arguments.Get(Reliability) is { } path ? ReadOrder(path, arguments.Need(Symbols)) : null,
        };
    }

    // Standards list the channels the other way round, and the code of the worst ones fails every frame.
    private static int[] ReadOrder(string path, int symbols) => ReliabilityFile.Load(path) switch
    {
        [0, .., int last] order when last == order.Length - 1 && symbols > 1 => throw new ArgumentException(
            $"{path} runs from channel 0, the least reliable, to {last}, the most. Reverse it: the most reliable comes first."),
        var order => order,
    };
}
