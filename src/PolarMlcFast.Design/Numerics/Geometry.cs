using System.Numerics;

namespace PolarMlcFast.Design;

internal static class Geometry
{
    public static double SquaredDistance(Complex a, Complex b)
    {
        Complex difference = a - b;
        return (difference.Real * difference.Real) + (difference.Imaginary * difference.Imaginary);
    }
}
