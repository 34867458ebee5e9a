using System.Globalization;
using System.Numerics;
using PolarMlcFast.Simulation;

namespace PolarMlcFast.Cli;

/// <summary>The ways to write a CRC.</summary>
internal static class CrcSyntax
{
    public static string Forms =>
        $"{string.Join(", ", Words.CrcNames)}; a generator with its leading term, as 0x11021; or WIDTH:POLY[:INIT], "
        + "as 16:0x1021:0xFFFF";

    public static Crc Parse(string text)
    {
        return Words.FindCrc(text) ?? text.Split(':') switch
        {
            [var generator] => FromGenerator(Hexadecimal(generator, (1L << 33) - 1)),
            [var width, var polynomial, .. { Length: <= 1 } rest] => new Crc(
                (int)Flag.ParseWhole(width, 1, 32),
                (uint)Hexadecimal(polynomial, uint.MaxValue),
                rest is [not "0" and var start] ? (uint)Hexadecimal(start, uint.MaxValue) : 0),
            _ => throw Unknown(),
        };

        ulong Hexadecimal(string number, ulong max) => number is ['0', 'x' or 'X', .. var digits]
            && ulong.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ulong value) && value <= max
                ? value
                : throw Unknown();

        ArgumentException Unknown() => new($"'{text}' is no CRC of up to 32 bits. Use {Forms}.");
    }

    private static Crc FromGenerator(ulong generator)
    {
        // 0x1021 is a fine generator of degree 12, but whoever types it more likely means the 16-bit CRC.
        if (Words.CrcNames.Select(Words.FindCrc).FirstOrDefault(crc => crc!.Polynomial == generator) is { } named)
        {
            throw new ArgumentException(
                $"0x{generator:X} does not tell its width: write {named.Width}:0x{generator:X} if you mean {Words.NameOf(named)}.");
        }

        int width = BitOperations.Log2(generator);
        return new Crc(width, (uint)(generator ^ (1UL << width)));
    }
}
