using System.Numerics;

namespace PolarMlcFast.Design;

/// <summary>A partition that is given by its table: the input for each label. Bit i of either is entry i of its vector.</summary>
internal sealed class Factor
{
    public const int MaxOrder = 16;

    public Factor(int[] inputs)
    {
        (Inputs, Order) = (inputs, BitOperations.Log2((uint)inputs.Length));
        IsLinear =
            Enumerable.Range(0, inputs.Length).All(label => inputs[label] == (inputs[label & -label] ^ inputs[label & (label - 1)]));
        IsPolarStep = inputs is [0b00, 0b01, 0b11, 0b10];
    }

    public int[] Inputs { get; }

    public int Order { get; }

    public bool IsLinear { get; }

    public bool IsPolarStep { get; }

    /// <summary>An entry of a linear factor's matrix.</summary>
    public int Entry(int row, int column) => (Inputs[1 << row] >> column) & 1;
}
