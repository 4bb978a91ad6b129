using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Numerics.Tests.Reference;
using MathNet.Numerics.Distributions;

namespace Influence.Numerics.Tests.Models;

internal static class RandomModels
{
    public static double[][] Normals(Random random, int rows, int columns) =>
        [.. Enumerable.Range(0, columns).Select(_ => Normal.Samples(random, 0, 1).Take(rows).ToArray())];

    public static double[] SomeWeights(Random random, int rows) =>
        random.Next(2) == 0 ? null : [.. Enumerable.Range(0, rows).Select(_ => 1.0 + random.Next(4))];

    public static Design DesignOf(double[] response, double[][] columns, double[] weights = null) =>
        Design.Create(response, [.. columns.Select((column, j) => ($"x{j}", column))], weights: weights);

    /// <summary>One or two rows.</summary>
    public static int[] SomeRows(Random random, int count) =>
        [.. Enumerable.Range(0, 1 + random.Next(2)).Select(_ => random.Next(count)).Distinct()];

    public static double[] Without(this double[] values, int[] rows) =>
        values?.Where((_, row) => !rows.Contains(row)).ToArray();

    public static double[][] Without(this double[][] columns, int[] rows) =>
        Array.ConvertAll(columns, column => column.Without(rows));

    public static void Agree(double[] expected, Refit refit, double relative = 1e-8)
    {
        Assert.Equal(FitStatus.Converged, refit.Status);
        for (int j = 0; j < expected.Length; j++)
            Property.Close(expected[j], refit.Estimates[j], relative, relative / 10);
    }
}
