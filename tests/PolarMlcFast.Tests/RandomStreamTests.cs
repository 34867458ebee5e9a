using FsCheck;
using PolarMlcFast.Kernels;

namespace PolarMlcFast.Tests;

public class RandomStreamTests
{
    [SeededProperty]
    public void NoiseEqualsTextbookBoxMullerOnEveryTier(DoNotSize<ulong> seed, byte count) =>
        CheckAgainstTextbook(count, random => random.Seek(seed.Item, 1, 2));

    /// <summary>No run is long enough to meet these draws, so the generators are set up to make them.</summary>
    [Theory]
    [InlineData(30_000u, 1u << 31, 4.8)]
    [InlineData(2u, 1u << 30, 6.5)]
    [InlineData(0u, 1u << 24, 7.3)]
    [InlineData(0u, 100_000u, 8.0)]
    [InlineData(0u, 50u, 8.8)]
    public void TheRadiusIsRightFarIntoTheTail(uint first, uint second, double atLeast)
    {
        float[] noise = CheckAgainstTextbook(32, random =>
        {
            // With s0 = 0 the first output is s3 rotated; the second then depends on s1 ^ s3 alone.
            random.Seek(1, 2, 3);
            uint s3 = uint.RotateRight(first, 7);
            (random.State[0], random.State[16], random.State[48]) = (0, StateGiving(second) ^ s3, s3);
        });
        Assert.InRange(double.Hypot(noise[0], noise[16]), atLeast, atLeast + 0.2);

        static uint StateGiving(uint output)
        {
            uint x = 0;
            while (uint.RotateLeft(x + uint.RotateLeft(x, 11), 7) + x - output >= Math.Max(output / 64, 16))
            {
                x++;
            }

            return x;
        }
    }

    [Fact]
    public void TailCountsAndMomentsAreThoseOfAGaussian()
    {
        const int Blocks = 1024;
        (double Threshold, double Probability)[] tails =
            [(0, 0.5), (1, 0.158655254), (2, 0.0227501319), (3, 1.34989803e-3), (4, 3.16712418e-5), (5, 2.86651572e-7)];
        (var above, var below) = (new long[7], new long[7]);
        (double squares, double neighbours, double partners) = (0, 0, 0);
        var random = new RandomStream();
        var noise = new float[1 << 16];
        for (uint block = 0; block < Blocks; block++)
        {
            Array.Clear(noise);
            random.Seek(7, 0, block);
            random.AddGaussian(noise, 1);
            for (int i = 0; i < noise.Length; i++)
            {
                (noise[i] > 0 ? above : below)[Math.Min(6, (int)Math.Abs(noise[i]))]++;
                squares += noise[i] * noise[i];
                neighbours += noise[i] * noise[(i + 1) & 0xFFFF];
                partners += noise[i] * noise[(i + 16) & 0xFFFF];
            }
        }

        // Four standard deviations each.
        double n = (double)Blocks * noise.Length;
        foreach ((double threshold, double p) in tails)
        {
            Assert.Equal(n * p, above[(int)threshold..].Sum(), 4 * Math.Sqrt(n * p * (1 - p)));
            Assert.Equal(n * p, below[(int)threshold..].Sum(), 4 * Math.Sqrt(n * p * (1 - p)));
        }

        Assert.Equal(n, squares, 4 * Math.Sqrt(2 * n));
        Assert.Equal(0, neighbours, 4 * Math.Sqrt(n));
        Assert.Equal(0, partners, 4 * Math.Sqrt(n));
    }

    [SeededProperty]
    public void BitsAreThoseOfTheGeneratorsAndDifferByAddress(DoNotSize<ulong> seed, byte count)
    {
        foreach (SimdTier tier in Cases.Tiers)
        {
            var random = new RandomStream(tier);
            random.Seek(seed.Item, 0, 0);
            uint[] state = random.State.ToArray();
            var bytes = new Guarded<byte>(count, 0xA5);
            random.Fill(bytes.Span);
            Assert.Equal(Enumerable.Range(0, 64).SelectMany(i => BitConverter.GetBytes(Next(state, i % 16))).Take(count), bytes.Checked());

            (ulong Seed, ulong Point, ulong Block)[] addresses =
                [(seed.Item, 0, 0), (seed.Item + 1, 0, 0), (seed.Item, 1, 0), (seed.Item, 0, 1)];
            Assert.Distinct(addresses.SelectMany(address =>
            {
                random.Seek(address.Seed, address.Point, address.Block);
                return random.State.ToArray().Chunk(2).Select(pair => (pair[0], pair[1]));
            }));
        }
    }

    // xoshiro128++, as Blackman and Vigna define it.
    private static uint Next(uint[] state, int lane)
    {
        (uint s0, uint s1, uint s2, uint s3) = (state[lane], state[16 + lane], state[32 + lane], state[48 + lane]);
        (state[lane], state[16 + lane]) = (s0 ^ s3 ^ s1, s1 ^ s2 ^ s0);
        (state[32 + lane], state[48 + lane]) = (s2 ^ s0 ^ (s1 << 9), uint.RotateLeft(s3 ^ s1, 11));
        return uint.RotateLeft(s0 + s3, 7) + s0;
    }

    private static float[] CheckAgainstTextbook(int count, Action<RandomStream> prepare)
    {
        float[] noise = [];
        foreach (SimdTier tier in Cases.Tiers)
        {
            var random = new RandomStream(tier);
            prepare(random);
            uint[] state = random.State.ToArray();
            var samples = new Guarded<float>(new float[count], 77);
            random.AddGaussian(samples.Span, 1);
            Assert.True(tier < SimdTier.Vector512 || noise.SequenceEqual(samples.Checked()), "The two wide tiers differ.");
            noise = samples.Checked();

            // Near a radius of 0 the square root magnifies the rounding of the uniform number.
            Assert.All(Textbook(state).Zip(noise), pair => Assert.Equal(pair.First.Value, pair.Second, 1e-5 + (1e-7 / pair.First.Radius)));
        }

        return noise;
    }

    private static IEnumerable<(double Value, double Radius)> Textbook(uint[] state) => Enumerable.Range(0, 8).SelectMany(_ =>
    {
        var draw = new (double, double)[32];
        for (int lane = 0; lane < 16; lane++)
        {
            uint bits = Next(state, lane);
            double fraction = bits >> 1 < 1 << 14 ? Math.ScaleB((Next(state, lane) >> 1) + 0.5, -31) : 0.5;
            double radius = Math.Sqrt(-2 * Math.Log(Math.ScaleB((bits >> 1) + fraction, -31)));
            double angle = Math.PI * (Math.ScaleB((int)Next(state, lane), -32) + (bits & 1));
            (draw[lane], draw[16 + lane]) = ((radius * Math.Cos(angle), radius), (radius * Math.Sin(angle), radius));
        }

        return draw;
    });
}
