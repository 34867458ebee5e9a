using FsCheck;

namespace PolarMlcFast.Tests;

public class CrcTests
{
    [SeededProperty(MaxTest = 300)]
    public void AnyCrcEqualsItsShiftRegisterAtAnyBitLength(DoNotSize<int> seed)
    {
        var cases = new Cases(seed);
        int width = cases.Random.Next(1, 33);
        var crc = new Crc(width, (uint)cases.Random.NextInt64(1L << width) | 1, (uint)cases.Random.NextInt64(1L << width));
        byte[] message = cases.BitsOf(cases.Random.Next(300));
        uint expected = ReferenceEncoder.WithCrc(message, crc)[^width..].Aggregate(0u, (sum, bit) => (sum << 1) | bit);
        Assert.Equal(expected, crc.Compute(Cases.Pack([.. message, 1, 1, 1]), message.Length));
    }

    // The check values of CRC-16/XMODEM, CRC-24/LTE-A, CRC-24/LTE-B, CRC-32/MPEG-2, and CRC-32/CKSUM before its inversion.
    [Fact]
    public void TheStandardCheckValuesAreMet()
    {
        byte[] digits =
            Cases.Pack([.. "123456789".SelectMany(digit => Enumerable.Range(0, 8).Select(i => (byte)((digit >> (7 - i)) & 1)))]);
        Crc[] crcs = [Crc.Crc16, Crc.Crc24A, Crc.Crc24B, new Crc(32, 0x04C11DB7, uint.MaxValue), Crc.Crc32];
        Assert.Equal([0x31C3u, 0xCDE703, 0x23EF52, 0x0376E6E7, ~0x765E7680u], crcs.Select(crc => crc.Compute(digits, 72)));
    }

    [Fact]
    public void TheOtherNamedGeneratorsAreThoseOf3Gpp()
    {
        static uint Terms(params int[] powers) => (uint)powers.Sum(power => 1 << power);
        Assert.Equal(new Crc(6, Terms(5, 0)), Crc.Crc6);
        Assert.Equal(new Crc(11, Terms(10, 9, 5, 0)), Crc.Crc11);
        Assert.Equal(new Crc(24, Terms(23, 21, 20, 17, 15, 13, 12, 8, 4, 2, 1, 0)), Crc.Crc24C);
    }
}
