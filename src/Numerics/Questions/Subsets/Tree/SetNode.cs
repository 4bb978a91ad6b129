using System.Numerics;
using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Subsets.Tree;

/// <summary>
/// The fit without the rows chosen so far, as the candidates from <see cref="Start"/> to <see cref="End"/> see it. With
/// A = (I − Q_C′Q_C)⁻¹, choosing a row adds vv′/pivot to A for v = Aq: one more step of the factorisation of I − H, at
/// O(p) a candidate.
/// </summary>
internal sealed class SetNode(Objective objective, SetNode? parent)
{
    /// <summary>A last row whose 1 − g is below this magnifies rounding too much for its score to be trusted.</summary>
    public const double SafeComplement = 1e-2;

    private const double Rounding = 1e-12;
    private const double MaxRoundingError = 0.05;

    private readonly RowOrder order = objective.Order;
    private double[] sensitivity = [],
        cross = [];
    private double pivot,
        volume,
        scale;

    public SetNode? Parent => parent;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    /// <summary>The row chosen last; −1 at the root.</summary>
    public int Position { get; private set; } = -1;

    public int Start { get; private set; }

    public int End { get; private set; }

    /// <summary>How many more rows a set takes.</summary>
    public int Wanted { get; private set; }

    /// <summary>1 − g.</summary>
    public double[] Complement { get; private set; } = [];

    /// <summary>r.</summary>
    public double[] Residual { get; private set; } = [];

    /// <summary>‖Aq‖², for Aq is the sensitivity of the coefficients to the row, in Q's coordinates.</summary>
    public double[] SquaredSensitivity { get; private set; } = [];

    /// <summary>Each candidate's product with a direction of the objective's choice.</summary>
    public double[] Along { get; private set; } = [];

    /// <summary>The move of the coefficients, in Q's coordinates.</summary>
    public double[] Shift { get; } = new double[objective.Order.Points.Width];

    /// <summary>The fall in the residual sum of squares.</summary>
    public double Drop { get; private set; }

    /// <summary>det(I − H_C).</summary>
    public double Determinant { get; private set; }

    /// <summary>A generous bound on the relative rounding error here. It grows as the pivots shrink.</summary>
    public double RoundingError => Rounding / volume;

    /// <summary>Whether rounding has swamped the factorisation, so that nothing below may be pruned.</summary>
    public bool IsBlind => !(volume > Rounding / MaxRoundingError);

    /// <summary>The objective's value for the chosen rows alone.</summary>
    public double Level { get; set; }

    /// <summary>A second number of the objective's own.</summary>
    public double Unit { get; set; }

    /// <summary>The score that a set must reach.</summary>
    public double Need { get; private set; }

    /// <summary>g, rounded up.</summary>
    public double Leverage(int position) => 1 - Complement[position] + RoundingError;

    public void Place(int position, int start, int end, int size) =>
        (Position, Start, End, Wanted) = (position, start, end, size - Depth);

    public void Aim(double cutoff) =>
        Need = IsBlind || double.IsPositiveInfinity(cutoff) ? double.NegativeInfinity : objective.Need(this, cutoff);

    /// <summary>Computes the node from its parent, whose range must hold this one's and its position.</summary>
    public void Factor(double cutoff)
    {
        if (Complement.Length < End + RowOrder.Padding)
        {
            double[] Allocate() => new double[Math.Min(2 * End, order.Count) + RowOrder.Padding];
            (Complement, Residual, Along, cross, SquaredSensitivity) = (
                Allocate(),
                Allocate(),
                Allocate(),
                parent is null ? [] : Allocate(),
                objective.UsesSensitivity ? Allocate() : []
            );
        }

        if (parent is null)
            Begin(objective.Offset(cutoff));
        else
            Delete(parent);
        Aim(cutoff);
        if (!IsBlind)
            objective.Prepare(this);
    }

    /// <summary>Ax.</summary>
    public double[] Apply(double[] x)
    {
        double[] result = [.. x];
        Vectors.Scale(result, scale);
        for (var node = this; node.Parent is not null; node = node.Parent)
            Vectors.AddScaled(result, Vectors.Dot(node.sensitivity, x) / node.pivot, node.sensitivity);
        return result;
    }

    /// <summary>The first position in a range whose score may reach the need, or the range's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Nominate(int from, int stop)
    {
        if (double.IsNegativeInfinity(Need))
            return from;
        Vector<double> need = new(Need),
            safe = new(SafeComplement);
        for (int position = from; position < stop; position += Vector<double>.Count)
        {
            var refused =
                Vector.LessThan(objective.Score(this, position), need)
                & Vector.GreaterThan(new Vector<double>(Complement, position), safe);
            if (!Vector.AllWhereAllBitsSet(refused))
                return Math.Min(stop, position + Vector.IndexOf(refused, 0));
        }

        return stop;
    }

    private void Begin(double offset)
    {
        (scale, volume, Determinant, Drop) = (1 / (1 - offset), offset < 1 ? 1 : 0, 1, 0);
        var range = Start..End;
        order.Complement.AsSpan(range).CopyTo(Complement.AsSpan(range));
        order.Residual.AsSpan(range).CopyTo(Residual.AsSpan(range));
        if (objective.UsesSensitivity)
            order.Leverage.AsSpan(range).CopyTo(SquaredSensitivity.AsSpan(range));
        if (offset == 0)
            return;

        // The offset and the complement are each rounded near 1, and the scale magnifies that.
        volume /= Math.Max(1, scale * SafeComplement);
        for (int position = Start; position < End; position++)
            Complement[position] = (Complement[position] - offset) * scale;
    }

    private void Delete(SetNode above)
    {
        pivot = above.Complement[Position];
        volume = above.IsBlind ? 0 : above.volume * pivot / Math.Sqrt(order.Complement[Position]);
        if (IsBlind)
            return;
        double residual = above.Residual[Position];
        sensitivity = above.Apply(order.Points[Position]);
        (scale, Determinant, Drop) = (
            above.scale,
            above.Determinant * pivot,
            above.Drop + (residual * residual / pivot)
        );
        Vectors.SetSum(Shift, above.Shift, residual / pivot, sensitivity);
        order.Points.Project(sensitivity, Start, End, cross);
        if (objective.UsesSensitivity)
            order.Points.Project(above.Apply(sensitivity), Start, End, Along);
        Update(above, residual);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(SetNode above, double residual)
    {
        bool usesSensitivity = objective.UsesSensitivity;
        double inverse = 1 / pivot,
            squaredSensitivity = usesSensitivity ? above.SquaredSensitivity[Position] : 0;
        for (int i = Start; i < End; i += Vector<double>.Count)
        {
            Vector<double> hat = new(cross, i),
                ratio = hat * inverse;
            (new Vector<double>(above.Complement, i) - (ratio * hat)).CopyTo(Complement, i);
            (new Vector<double>(above.Residual, i) + (ratio * residual)).CopyTo(Residual, i);
            if (usesSensitivity)
            {
                var growth = ratio * ((2 * new Vector<double>(Along, i)) + (ratio * squaredSensitivity));
                (new Vector<double>(above.SquaredSensitivity, i) + growth).CopyTo(SquaredSensitivity, i);
            }
        }
    }
}
