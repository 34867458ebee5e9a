namespace PolarMlcFast.Design.Tests;

public class PartitionTests
{
    public static TheoryData<string> ErasureVariances => Lines("bec-variance.csv");

    [SeededProperty]
    public void CapacitiesSumToTheMutualInformationAndKeepTheVarianceBound(int seed)
    {
        var random = new Random(seed);
        int bits = random.Next(1, 5);
        double[][] transitions = RandomTransitions(bits, random.Next(1, 7), random);
        CapacityProfile profile = RandomLabeling(bits, random).Over(new DiscreteChannel(transitions));
        Assert.Equal(MutualInformation(transitions), profile.Total, 1e-9);
        Assert.InRange(profile.Variance, 0, profile.VarianceBound + 1e-12);
    }

    [SeededProperty]
    public void AProductSplitsEachBitChannelAndAddsTheirVariances(int seed)
    {
        var random = new Random(seed);
        int[] inputs = Shuffled(1 << random.Next(1, 4), random);
        (Partition first, Partition second) = (Partition.FromLabeling(inputs), RandomLabeling(random.Next(1, 4), random));
        double[][] transitions = RandomTransitions(first.Order, random.Next(2, 4), random);
        CapacityProfile before = first.Over(new DiscreteChannel(transitions));
        CapacityProfile product = first.Times(second).Over(new DiscreteChannel(transitions));
        CapacityProfile[] parts =
            [.. Enumerable.Range(0, first.Order).Select(bit => second.Over(BitChannel(transitions, inputs, bit)))];

        AssertClose(parts.SelectMany(part => part.Capacities), product.Capacities, 1e-9);
        AssertClose(before.Capacities, parts.Select(part => part.Mean), 1e-9);
        Assert.Equal(before.Mean, product.Mean, 1e-9);
        Assert.Equal(before.Variance + parts.Average(part => part.Variance), product.Variance, 1e-9);
    }

    [SeededProperty(MaxTest = 40)]
    public void AProductEqualsItsLabelingWrittenOutAsOneTable(int seed)
    {
        var random = new Random(seed);
        (int firstOrder, int secondOrder) = random.GetItems([(1, 3), (2, 2), (2, 3), (3, 2)], 1)[0];
        Partition product = RandomLabeling(firstOrder, random).Times(RandomLabeling(secondOrder, random));
        var channel = new DiscreteChannel(RandomTransitions(random.Next(2) == 0 ? 1 : firstOrder, 3, random));
        Partition table = Partition.FromLabeling([.. Enumerable.Range(0, 1 << product.Order).Select(label => Map(product, label))]);
        AssertClose(table.Over(channel).Capacities, product.Over(channel).Capacities, 1e-9);
    }

    [SeededProperty]
    public void TheMatrixOfAProductIsThePermutedKroneckerProduct(int seed)
    {
        var random = new Random(seed);
        (BinaryMatrix a, BinaryMatrix b) = (RandomInvertible(random.Next(1, 5), random), RandomInvertible(random.Next(1, 5), random));
        Partition product = Partition.FromMatrix(a).Times(Partition.FromMatrix(b));
        var permutation = new BinaryMatrix(product.Order, (from, to) => to == (from / b.Size) + (a.Size * (from % b.Size)) ? 1 : 0);
        BinaryMatrix expected = Multiply(permutation, Kronecker(b, a));
        Assert.Equal(expected, product.ToMatrix());
        Assert.Equal(expected, new BinaryMatrix(product.Order, (row, column) => (Map(product, 1 << row) >> column) & 1));
    }

    [Fact]
    public void PowersOfThePolarStepHaveArikansGenerator()
    {
        BinaryMatrix power = BinaryMatrix.FromRows([1]);
        for (int n = 0; n <= 7; n++, power = Kronecker(power, BinaryMatrix.FromRows([1, 0], [1, 1])))
        {
            int Reversed(int index) => Enumerable.Range(0, n).Sum(bit => ((index >> bit) & 1) << (n - 1 - bit));
            var reversal = new BinaryMatrix(1 << n, (row, column) => column == Reversed(row) ? 1 : 0);
            Assert.Equal(Multiply(reversal, power), Partition.Polar.Power(n).ToMatrix());
        }
    }

    [Theory]
    [MemberData(nameof(ErasureVariances))]
    public void ErasureVariancesMeetTheReference(string line)
    {
        double[] row = [.. line.Split(',').Select(Number)];
        Assert.Equal(row[2], Partition.Polar.Power((int)row[1]).Over(Channel.Erasure(1 - row[0])).Variance, 1e-6);
    }

    [SeededProperty(MaxTest = 20)]
    public void TheErasureRecursionEqualsTheSumOverOutputs(byte level)
    {
        double p = level / 255.0;
        Partition polarCode = Partition.Polar.Power(5);
        var erasures = new DiscreteChannel([1 - p, p, 0], [0, p, 1 - p]);
        AssertClose(polarCode.Over(erasures).Capacities, polarCode.Over(Channel.Erasure(p)).Capacities, 1e-9);
    }

    [Fact]
    public void LongCodesOnTheBinarySymmetricChannelLoseLittleToMerging()
    {
        CapacityProfile[] profiles =
            [.. Enumerable.Range(0, 8).Select(n => Partition.Polar.Power(n).Over(Channel.BinarySymmetric(0.11)))];
        Assert.All(profiles, profile => Assert.InRange(profile.Mean - profiles[0].Mean, -1e-4, 1e-12));
        Assert.Equal(profiles.OrderBy(profile => profile.Variance), profiles);
    }

    [SeededProperty(MaxTest = 20)]
    public void OverAConstellationEachLevelKeepsItsCapacity(int seed)
    {
        var random = new Random(seed);
        (Constellation psk, Channel channel) = (Named("8psk"), EsN0(random.Next(-10, 25)));
        Partition labeling = RandomLabeling(3, random);
        CapacityProfile levels = labeling.Over(psk, channel);
        Assert.Equal(Capacity.Levels(psk, channel).Total, levels.Total, 1e-4);
        IEnumerable<double> LevelMeans(Partition next) =>
            labeling.Times(next).Over(psk, channel).Capacities.Chunk(next.Order).Select(level => level.Average());
        AssertClose(levels.Capacities, LevelMeans(Partition.Polar.Power(6)), 1e-9);
        AssertClose(levels.Capacities, LevelMeans(RandomLabeling(2, random)), 1e-4);
    }

    [Fact]
    public void GaussianStepsAreCloseToTheSumOverAQuantizedOutput()
    {
        Partition sameStepsAsOneTable = Partition.FromMatrix(Partition.Polar.Power(2).ToMatrix());
        AssertClose(sameStepsAsOneTable.Over(EsN0(-2)).Capacities, Partition.Polar.Power(2).Over(EsN0(-2)).Capacities, 0.01);
    }

    [Fact]
    public void GrayLabelsAreALinearPartitionOfSetPartitioning()
    {
        Partition gray = Partition.FromMatrix(BinaryMatrix.FromRows([1, 0, 0], [1, 1, 0], [1, 1, 1]));
        AssertClose(Capacity.Levels(Named("8ask", "gray"), EsN0(9)).Capacities, gray.Over(Named("8ask"), EsN0(9)).Capacities, 1e-9);
    }

    private static Partition RandomLabeling(int bits, Random random) => Partition.FromLabeling(Shuffled(1 << bits, random));

    private static double[][] RandomTransitions(int bits, int outputs, Random random) =>
    [
        .. Enumerable.Range(0, 1 << bits)
            .Select(_ => Enumerable.Range(0, outputs).Select(_ => Math.Pow(random.NextDouble(), 4)).ToArray())
            .Select(row => row.Select(weight => weight / row.Sum()).ToArray()),
    ];

    private static double MutualInformation(double[][] transitions) => transitions.Average(row =>
        row.Select((p, output) => p * Math.Log2(p / transitions.Average(other => other[output]))).Sum());

    // Its output is the channel's output and the label's bits below the given one.
    private static DiscreteChannel BitChannel(double[][] transitions, int[] inputs, int bit)
    {
        double[] Row(int value) =>
        [
            .. from below in Enumerable.Range(0, 1 << bit)
               from output in Enumerable.Range(0, transitions[0].Length)
               select inputs.Where((_, label) => label % (2 << bit) == below + (value << bit))
                   .Sum(x => transitions[x][output]) * 2 / inputs.Length,
        ];
        return new(Row(0), Row(1));
    }

    private static int Map(Partition partition, int label)
    {
        var input = new byte[sizeof(int)];
        partition.Map(BitConverter.GetBytes(label).AsSpan(0, Bits.ByteCount(partition.Order)), input);
        return BitConverter.ToInt32(input);
    }

    private static BinaryMatrix RandomInvertible(int size, Random random)
    {
        int[] rows = Shuffled(size, random);
        var lower = new BinaryMatrix(size, (row, column) => rows[row] > column ? random.Next(2) : rows[row] == column ? 1 : 0);
        return Multiply(lower, new BinaryMatrix(size, (row, column) => row < column ? random.Next(2) : row == column ? 1 : 0));
    }

    private static BinaryMatrix Multiply(BinaryMatrix a, BinaryMatrix b) =>
        new(a.Size, (row, column) => Enumerable.Range(0, a.Size).Sum(k => a[row, k] * b[k, column]) % 2);

    private static BinaryMatrix Kronecker(BinaryMatrix a, BinaryMatrix b) =>
        new(a.Size * b.Size, (row, column) => a[row / b.Size, column / b.Size] * b[row % b.Size, column % b.Size]);
}
