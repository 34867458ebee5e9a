namespace PolarMlcFast;

/// <summary>A rule that gives each point of a standard constellation its label.</summary>
public enum Labeling
{
    /// <summary>Each level widens the distance between the remaining points. The better choice for multilevel codes.</summary>
    SetPartitioning,

    /// <summary>Neighbours differ in one bit. The better choice for BICM.</summary>
    Gray,
}
