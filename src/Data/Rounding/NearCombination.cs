using System.Globalization;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Data.Rounding;

/// <summary>
/// A column that the earlier columns and the absorbed effects nearly explain, to be judged row by row.
/// </summary>
internal sealed class NearCombination
{
    // A column far from zero may vary by little more than its rounding, and is no combination of others for that. So
    // what is left of it must also be a small share of its spread.
    private const double UnexplainedIfSingle = 1e-3;
    private const double UnexplainedIfPrinted = 0.05;

    // With this many residual degrees of freedom, chance leaves so little unexplained about once in a million times.
    private const int FewestDegreesIfPrinted = 5;

    // How large a column's part must be, beside what is left over, for its rounding to count and for it to be named.
    private const double CountedPart = 0.1;
    private const double NamedPart = 3;

    // A row of zeros has no rounding, and would have an infinite weight. It is allowed this share of a typical row's.
    private const double LeastRounding = 1e-4;

    // Least squares may put a row a little outside a bound that other coefficients would meet. It then gets more
    // weight, a few times.
    private const double NearMiss = 2;
    private const int Reweightings = 3;

    private readonly QrFactors _factors;
    private readonly DesignRounding _rounding;
    private readonly int _place;
    private readonly double _spread;
    private readonly double[] _coefficients;

    private NearCombination(QrFactors factors, int place, double spread, DesignRounding rounding)
    {
        (_factors, _place, _spread, _rounding) = (factors, place, spread, rounding);
        _coefficients = factors.Solve(factors.R[place].AsSpan(0, place));
    }

    public int Column => _factors.Kept[_place];

    /// <summary>The earlier columns that have a real part in it.</summary>
    public int[] Members => [.. Parts(NamedPart).Select(part => part.Column)];

    private Design Design => _factors.Design;

    private double Remainder => _factors.R[_place][^1];

    private IEnumerable<(int Column, double Weight)> Sum => Parts(CountedPart).Append((Column, -1));

    private int Degrees => Design.RowCount - _factors.AbsorbedRank - _place;

    /// <summary>Null where too much of the kept column in this place is left for rounding to be the cause.</summary>
    public static NearCombination? At(QrFactors factors, int place, DesignRounding rounding)
    {
        var design = factors.Design;
        double[] values = design.Columns[factors.Kept[place]];
        double spread =
            design.Absorbed.Count == 0 ? Variation(factors, place) : factors.LengthOf(values, factors.Mean(values));
        if (factors.R[place][^1] > UnexplainedIfPrinted * spread)
            return null;
        NearCombination near = new(factors, place, spread, rounding);
        return near.IsCurve() ? null : near;
    }

    /// <summary>Whether the rows taken together are within a rounding, as they are if each is.</summary>
    public bool MayHold() => Remainder <= _factors.LengthOf(Allowance(Precision.Printed));

    /// <summary>The combination, if every row is within the single-precision rounding of its own cells.</summary>
    public Combination? AtSinglePrecision() =>
        Remainder > UnexplainedIfSingle * _spread ? null : Within(Precision.Single);

    /// <summary>
    /// Short multiples of the members that leave so little of the column that the rest would not be aliased. Null if
    /// there are none, as when the absorbed effects have a large part in it.
    /// </summary>
    public (int Column, double Weight)[]? Subtrahends()
    {
        (int Column, double Weight)[] parts = [.. Parts(NamedPart).Select(part => (part.Column, Shortened(part)))];
        double[] rest = [.. Design.Columns[Column]];
        foreach (var (column, weight) in parts)
            Vectors.AddScaled(rest, -weight, Design.Columns[column]);
        double spread = _factors.LengthOf(
            rest,
            Design.HasIntercept || Design.Absorbed.Count > 0 ? _factors.Mean(rest) : 0
        );
        return Remainder > UnexplainedIfSingle * spread ? parts : null;
    }

    public bool HoldsAsPrinted() =>
        Degrees >= FewestDegreesIfPrinted
        && Remainder <= UnexplainedIfPrinted * _spread * Math.Sqrt((double)Degrees / Design.RowCount)
        && IsAsSmallAsRounding()
        && Within(Precision.Printed) is not null;

    /// <summary>The length of a kept column, less its mean or its absorbed effects.</summary>
    private static double Variation(QrFactors factors, int place) =>
        Vectors.Norm(factors.R[place].AsSpan(factors.Design.HasIntercept ? 1 : 0));

    private IEnumerable<(int Column, double Weight)> Parts(double least) =>
        Enumerable
            .Range(0, _place)
            .Where(k => Math.Abs(_coefficients[k]) * Variation(_factors, k) > least * Remainder)
            .Select(k => (_factors.Kept[k], _coefficients[k]));

    /// <summary>A part's weight in as few digits as leave out no real part.</summary>
    private double Shortened((int Column, double Weight) part)
    {
        const int AllDigits = 17;
        double slack = NamedPart * Remainder / Variation(_factors, _factors.Kept.ToList().IndexOf(part.Column));
        return Enumerable
            .Range(1, AllDigits)
            .Select(digits => part.Weight.ToString($"G{digits}", CultureInfo.InvariantCulture))
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture))
            .First(weight => Math.Abs(weight - part.Weight) <= slack);
    }

    /// <summary>
    /// Functions of one column are exact functions of it as it is stored, so a polynomial such as NIST's Filip keeps
    /// its rank.
    /// </summary>
    private bool IsCurve() =>
        _rounding.SourcesOf(Column) is [var only]
        && Members is [_, ..] members
        && members.All(member => _rounding.SourcesOf(member) is [var source] && source == only);

    private double[] Allowance(Precision precision)
    {
        // The constant was rounded too, as the total is that shares are divided by. It at most doubles the rest.
        double constant = Design.HasIntercept ? CellRounding.LastBit(_coefficients[0]) : 0;
        return Array.ConvertAll(_rounding.Of(Sum, precision), cells => cells + Math.Min(cells, constant));
    }

    /// <summary>
    /// The errors of separate cells add up in squares. With dozens of columns, as in a spectrum, their plain sum would
    /// cover a real difference.
    /// </summary>
    private bool IsAsSmallAsRounding() =>
        Remainder <= Vectors.Norm([.. Sum.Select(part => _factors.LengthOf(_rounding.Of([part], Precision.Printed)))]);

    private Combination? Within(Precision precision)
    {
        double[] allowance = Allowance(precision);
        if (Remainder > _factors.LengthOf(allowance))
            return null;
        double[] positive = [.. allowance.Where(value => value > 0).Order()];
        double typical = positive[positive.Length / 2];
        allowance = Array.ConvertAll(allowance, value => Math.Max(value, LeastRounding * typical));

        double[] residuals =
        [
            .. _factors.Q.Columns[_place].Select((q, row) => q * Remainder / _factors.RootWeight(row)),
        ];
        Combination fitted = new(Column, [.. _factors.Kept.Take(_place)], _coefficients, residuals, precision);
        double[] weights = Array.ConvertAll(allowance, value => typical / value * (typical / value));
        for (int round = 0; ; round++)
        {
            double[] misses = [.. fitted.Residuals.Zip(allowance, (residual, most) => Math.Abs(residual) / most)];
            if (misses.Max() <= 1)
                return fitted;
            if (round > Reweightings || (round > 0 && !(misses.Max() <= NearMiss)))
                return null;
            if (round > 0)
                weights = [.. weights.Zip(misses, (weight, miss) => miss > 1 ? 2 * weight : weight)];
            fitted = fitted.Refitted(Design, weights);
        }
    }
}
