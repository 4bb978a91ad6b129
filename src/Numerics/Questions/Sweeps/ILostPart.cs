namespace Influence.Numerics.Sweeps;

/// <summary>
/// What a model loses of the full model's fitted space, in coordinates that keep lengths and inner products.
/// </summary>
internal interface ILostPart
{
    int[] Terms { get; }

    int Columns { get; }

    /// <summary>The design's columns that it holds.</summary>
    IEnumerable<int> DesignColumns { get; }

    /// <summary>z: the lost part of the response.</summary>
    double[] Effects { get; }

    /// <summary>‖z‖², the rise in the residual sum of squares over the full model's.</summary>
    double Extra { get; }

    /// <summary>Writes the lost part of a row of Q, in as many coordinates as z has.</summary>
    void Entries(double[] rowOfQ, Span<double> entries);
}
