using System.Numerics;

namespace PolarMlcFast.Design;

internal static class Geometry
{
    /// <summary>Joins two subsets in label order: the lowest bit picks the subset.</summary>
    public static Complex[] Interleave(IEnumerable<Complex> even, IEnumerable<Complex> odd) =>
        [.. even.Zip(odd).SelectMany(pair => new[] { pair.First, pair.Second })];

    public static double SquaredDistance(Complex a, Complex b)
    {
        Complex difference = a - b;
        return (difference.Real * difference.Real) + (difference.Imaginary * difference.Imaginary);
    }
}
