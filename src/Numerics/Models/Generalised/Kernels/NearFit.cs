using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;
using Influence.Numerics.Models;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>Coefficients near a model's best, and the means to step from them.</summary>
/// <param name="Columns">The model's columns, rising.</param>
/// <param name="Coefficients">One for each.</param>
/// <param name="Inverse">(X′WX)⁻¹ for those columns, row after row; null where it is yet to be computed.</param>
/// <param name="Metric">That W: the curvatures at some earlier point, perhaps of a larger model.</param>
internal sealed record NearFit(int[] Columns, double[] Coefficients, double[]? Inverse, double[] Metric) : IQuickFit
{
    /// <summary>A deviance that the model reaches.</summary>
    public double Deviance { get; init; } = double.PositiveInfinity;

    public double Floor { get; init; }

    /// <summary>Roughly what the deviance would gain without the column in this place.</summary>
    public double Strength(int place) =>
        Coefficients[place] * Coefficients[place] / Inverse![place * (Columns.Length + 1)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Times(double[] inverse, double[] vector)
    {
        var product = new double[vector.Length];
        for (int j = 0; j < product.Length; j++)
            product[j] = Vectors.Dot(vector, inverse.AsSpan(j * vector.Length, vector.Length));
        return product;
    }

    /// <summary>The quadratic approximation's best fit without a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NearFit Without(int column)
    {
        int size = Columns.Length;
        int place = Array.BinarySearch(Columns, column);
        var pivot = Inverse.AsSpan(place * size, size);
        var coefficients = new double[size - 1];
        var inverse = GC.AllocateUninitializedArray<double>(coefficients.Length * coefficients.Length);
        for (int j = 0; j < coefficients.Length; j++)
        {
            int from = j < place ? j : j + 1;
            double share = pivot[from] / pivot[place];
            coefficients[j] = Coefficients[from] - (share * Coefficients[place]);
            var source = Inverse.AsSpan(from * size, size);
            var target = inverse.AsSpan(j * coefficients.Length, coefficients.Length);
            for (int k = 0; k < place; k++)
                target[k] = source[k] - (share * pivot[k]);
            for (int k = place + 1; k < size; k++)
                target[k - 1] = source[k] - (share * pivot[k]);
        }

        return new([.. Columns.AsSpan(0, place), .. Columns.AsSpan(place + 1)], coefficients, inverse, Metric);
    }
}
