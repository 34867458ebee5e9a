using System.Runtime.InteropServices;
using System.Text;
using PolarMlcFast.Design;
using static PolarMlcFast.Simulation.Tests.Examples;

namespace PolarMlcFast.Simulation.Tests;

public sealed class FileCoderTests : IDisposable
{
    // More frames than a batch, and not a multiple of it.
    private static readonly string Messages =
        string.Concat(Enumerable.Range(0, 300).Select(i => string.Join(' ', $"{i * 37 % 2048:B11}".ToCharArray()) + "\n"));

    private readonly ScratchFolder folder = new();

    private FrameFile Input => new(folder.Write("in.txt", Messages));

    private FrameFile Output => new(folder["out.txt"]);

    private string Decoded => File.ReadAllText(folder["out.txt"]);

    [Theory]
    [InlineData("4ask", "txt")]
    [InlineData("4ask", "bin")]
    [InlineData("4ask", "c64")]
    [InlineData("4ask", "npy")]
    [InlineData("16qam", "txt")]
    [InlineData("16qam", "f32")]
    [InlineData("16qam", "c64")]
    [InlineData("16qam", "npy")]
    public void MessagesComeBackThroughEveryFormat(string mod, string extension)
    {
        ModulationCode code = Code(mod);
        var samples = new FrameFile(folder[$"samples.{extension}"]);

        Assert.Equal(300, FileCoder.Encode(code, Input, samples));
        Assert.Equal(new DecodeSummary(300, 0), FileCoder.Decode(code, samples, 0.1, Output));
        Assert.Equal(Messages, Decoded);
    }

    [Theory]
    [InlineData("npy")]
    [InlineData("u8")]
    public void MessagesCanBeBinaryToo(string extension)
    {
        ModulationCode code = Code("bpsk");
        FileCoder.Encode(code, Input, new(folder["first.f32"]));
        FileCoder.Decode(code, new(folder["first.f32"]), 0.1, new(folder[$"bits.{extension}"]));
        FileCoder.Encode(code, new(folder[$"bits.{extension}"]), new(folder["second.f32"]));

        Assert.Equal(File.ReadAllBytes(folder["first.f32"]), File.ReadAllBytes(folder["second.f32"]));
    }

    [Fact]
    public void RawFilesHoldTheEncodersSamples()
    {
        ModulationCode code = Code("4ask");
        var expected = new float[code.SamplesPerFrame];
        code.CreateEncoder().Encode([0b0000_0011, 0b100], expected);
        var message = new FrameFile(folder.Write("one.txt", "11000000001"));
        FileCoder.Encode(code, message, new(folder["real.f32"]));
        FileCoder.Encode(code, message, new(folder["complex.cfile"]));

        Assert.Equal(expected, MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(folder["real.f32"])));
        Assert.Equal(
            [.. expected.SelectMany(sample => new[] { sample, 0 })],
            MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(folder["complex.cfile"])));
    }

    [Theory]
    [InlineData("bpsk", Scheme.Multilevel, CodewordOrder.Natural)]
    [InlineData("bpsk", Scheme.Multilevel, CodewordOrder.BitReversed)]
    [InlineData("8psk", Scheme.Bicm, CodewordOrder.Natural)]
    [InlineData("16ask", Scheme.Bicm, CodewordOrder.BitReversed)]
    public void CodeBitsAreTheLabelsOfTheSamplesAndTheirLlrsDecode(string mod, Scheme scheme, CodewordOrder order)
    {
        ModulationCode code = Code(mod, scheme, new() { Order = order, Crc = Crc.Crc6, Placement = MessagePlacement.Systematic });
        FileCoder.EncodeBits(code, Input, new(folder["code.u8"]));
        FileCoder.Encode(code, Input, new(folder["samples.f32"]));
        byte[] bits = File.ReadAllBytes(folder["code.u8"]);
        var mapped = new float[300 * code.SamplesPerFrame];
        code.Constellation.Map(
            [.. bits.Chunk(code.Constellation.BitsPerSymbol).Select(label => label.Select((bit, i) => bit << i).Sum())], mapped);

        Assert.Equal(mapped, MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(folder["samples.f32"])));
        FileCoder.DecodeLlrs(
            code, new(folder.Write("llrs.txt", string.Join('\n', bits.Select(bit => bit == 0 ? "inf" : "-4,05")))), Output);
        Assert.Equal(Messages, Decoded);
    }

    [Theory]
    [InlineData("txt")]
    [InlineData("f32")]
    [InlineData("npy")]
    public void ATruncatedLastFrameIsAnErrorThatKeepsTheFramesBefore(string extension)
    {
        ModulationCode code = Code("4ask");
        string path = folder[$"samples.{extension}"];
        FileCoder.Encode(code, Input, new(path));
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^30]);

        Refuses<InvalidDataException>("frame 300 is truncated", () => FileCoder.Decode(code, new(path), 0.1, Output));
        Assert.Equal(Messages[..^22], Decoded);
    }

    [Theory]
    [InlineData("01010101010\n0101010101\n01010101010\n0", "line 2: frame 2 starts here and ends in the middle of line 3")]
    [InlineData("0 1 2", "line 1: '2' is not a bit")]
    [InlineData("just a title", "holds no bits")]
    public void BrokenMessagesAreNamed(string text, string cause) =>
        Refuses<InvalidDataException>(cause, () => FileCoder.Encode(Code("bpsk"), new(folder.Write("bad.txt", text)), Output));

    [Theory]
    [InlineData("qpsk", "-0.7 0.6\n0.5 0.8", "1 0\n0 0\n")]
    [InlineData("qpsk", "(-0.7+0.6j) (0.5+0.8j)", "1 0\n0 0\n")]
    [InlineData("qpsk", "time;Q;I\n0;0,6;-0,7\n1;0,8;0,5", "1 0\n0 0\n")]
    [InlineData("bpsk", "re,im\n-0.7,0.6\n0.5,-0.8", "1\n0\n")]
    public void SamplesMayBePairsComplexNumbersOrNamedColumns(string mod, string text, string bits)
    {
        Constellation points = ModulationName.Parse(mod, Labeling.Gray)!;
        var uncoded = new MultilevelCode(points, 1, [.. Enumerable.Range(0, points.BitsPerSymbol)]);
        FileCoder.Decode(uncoded, new(folder.Write("samples.csv", text)), 0.5, Output);

        Assert.Equal(bits, Decoded);
    }

    [Fact]
    public void BadInputLeavesAnExistingOutputAlone()
    {
        folder.Write("out.txt", "precious");
        Refuses<InvalidDataException>(
            "frame 1, value 1: NaN",
            () => FileCoder.Decode(
                Code("bpsk"), new(folder.Write("nan.f32", [.. Enumerable.Repeat((byte)0xFF, 96)])), 1, Output));
        Refuses<FileNotFoundException>("There is no file", () => FileCoder.Encode(Code("bpsk"), new(folder["absent"]), Output));
        Refuses<ArgumentException>("both the input and the output", () => FileCoder.Encode(Code("bpsk"), Output, Output));
        Refuses<ArgumentException>(
            "multilevel code cannot be decoded from LLRs", () => FileCoder.DecodeLlrs(Code("4ask"), Input, Output));
        Assert.Equal("precious", Decoded);
    }

    [Fact]
    public void FailedCrcsAreCountedAndKeepTheirPlaces()
    {
        ModulationCode code = Code("4ask", options: new() { Crc = Crc.Crc24C });
        var random = new Random(3);
        string noise = string.Join(' ', Enumerable.Range(0, 5 * code.SamplesPerFrame).Select(_ => random.Next(-1, 2)));

        Assert.Equal(new DecodeSummary(5, 5), FileCoder.Decode(code, new(folder.Write("noise.txt", noise)), 0.5, Output));
        Assert.Equal(5, File.ReadAllLines(folder["out.txt"]).Length);
    }

    [Fact]
    public void OutputKeepsUpWithInputEvenOnOneEndlessLine()
    {
        using var input = new MemoryStream(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("1 ", 11 * 100_000))));
        using var output = new WatchingStream(() => input.Position);
        FileCoder.Encode(Code("bpsk"), new(input, FrameFormat.Text, "in"), new(output, FrameFormat.RawFloat32, "out"));

        Assert.All(output.Seen.Prepend(0).Zip(output.Seen), step => Assert.InRange(step.Second - step.First, 0, 200_000));
        Assert.Equal(input.Length, output.Seen[^1]);
    }

    public void Dispose() => folder.Dispose();

    private sealed class WatchingStream(Func<long> watch) : MemoryStream
    {
        public List<long> Seen { get; } = [];

        public override void Write(ReadOnlySpan<byte> buffer) => Seen.Add(watch());
    }
}
