using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>
/// <see cref="LocalRows.MostDistance"/> for sets of units. These are in order of falling gradient, so a unit that is
/// yet to be chosen has no more than the next in line, and no more leverage than the largest from there on.
/// </summary>
internal sealed class DistanceBound : ISetBound
{
    private const double StepsPerUnit = 1e4;
    private const int MostOnStack = 256;

    private readonly LocalRows? local;

    // By position in that order.
    private readonly double[][] gradients;
    private readonly double[] lengths;
    private readonly double[] leverages;
    private readonly double[] laterLeverages;

    public DistanceBound(LocalRows? local, UnitList units)
    {
        this.local = local;
        double[] GradientOf(int unit)
        {
            double[][] parts = Array.ConvertAll(units.RowsOf([unit]), row => local?.Gradient(row) ?? []);
            foreach (double[] part in parts.Skip(1))
                Vectors.AddScaled(parts[0], 1, part);
            return parts[0];
        }

        double[][] ofUnits = [.. Enumerable.Range(0, units.Count).Select(GradientOf)];

        // Rounded up, so that a part's positions do not depend on a processor's last bits.
        double[] rounded = Array.ConvertAll(ofUnits, gradient =>
            Math.Ceiling(Vectors.Norm(gradient) * StepsPerUnit) / StepsPerUnit
        );
        Order = units.InOrder(unit => rounded[unit]);
        gradients = Array.ConvertAll(Order, unit => ofUnits[unit]);
        lengths = Array.ConvertAll(Order, unit => rounded[unit]);
        double[] sums = units.Sums(row => local?.Leverage(row) ?? 1);
        leverages = Array.ConvertAll(Order, unit => sums[unit]);
        laterLeverages = [.. leverages];
        for (int position = Order.Length - 2; position >= 0; position--)
            laterLeverages[position] = Math.Max(leverages[position], laterLeverages[position + 1]);
    }

    public int[] Order { get; }

    public double Of(ReadOnlySpan<int> chosen, int more = 0, int next = 0)
    {
        if (local is null)
            return double.PositiveInfinity;
        int width = gradients[0].Length;
        Span<double> sum = width <= MostOnStack ? stackalloc double[width] : new double[width];
        double leverage = more * laterLeverages[next];
        foreach (int position in chosen)
        {
            Vectors.AddScaled(sum, 1, gradients[position]);
            leverage += leverages[position];
        }

        return local.MostDistance(Vectors.Norm(sum) + (more * lengths[next]), leverage);
    }
}
