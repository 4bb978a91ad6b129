using Influence.Data.Evaluation;
using Influence.Data.Expressions;
using Influence.Data.Formulas;
using Influence.Data.Rounding;
using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics.Fitting;

namespace Influence.Data.Models;

/// <summary>Warnings on absorbed columns that may not have been meant as levels.</summary>
internal sealed class EffectWarnings(ModelFrame frame, ColumnRoles roles)
{
    // Fewer values than this are doses or waves, and make good levels.
    private const int FewestMeasured = 6;

    // Arms of a trial and quarters of birth have no more levels than this, and panels have more units.
    private const int MostArms = 4;

    // Months in fractions of a year are steps of 1/12, to the digits printed.
    private const double UnevenStep = 0.15;

    // With this many rows alone in their levels, a crossed effect leaves next to nothing to fit.
    private const double ShareAlone = 0.9;

    /// <summary>For an effect with a column of measurements, which gets a level for each value.</summary>
    public string? OnMeasurement(Variable[] effect, Grouping levels)
    {
        bool isSaturated = effect.Length > 1 && levels.Count >= ShareAlone * frame.RowCount;
        var measured = Array.FindLast(effect, variable => ValuesOf(variable) is { } values && IsMeasured(values))
            ?? (isSaturated ? Array.FindLast(effect, variable => ValuesOf(variable) is not null) : null);
        if (measured is null)
            return null;
        string[] others = [.. effect.Where(variable => variable != measured).Select(variable => variable.Text)];
        string meant =
            others.Length == 0
                ? "For a slope on it"
                : "For a slope on it in each level, "
                    + $"which is {string.Join('^', others)}[{measured.Text}] in R's fixest";
        return $"The effect {Spelling.Quote(levels.Name)} has a level for each value "
            + $"of {Spelling.Quote(measured.Text)}, "
            + $"which looks like a measurement. {meant}, take that effect out and write "
            + $"{SlopeNotations.ForEachLevel(others, measured.Text)} among the slopes. "
            + $"If levels are meant, write factor({measured.Text}) in the effect.";
    }

    /// <summary>
    /// For <c>y ~ x | z</c>, which in R's AER has the instrument z. That reading needs an instrument for each slope,
    /// apart from what is computed from the same columns on both sides, as in <c>y ~ x + log(w) | z + w</c>.
    /// </summary>
    public string? OnInstruments(Expression response, TermList slopes, IReadOnlyList<Variable[]> effects, Design design)
    {
        var absorbed = effects.Zip(design.Absorbed, (effect, levels) => (Term: effect, Levels: levels)).ToArray();
        var own = Array.FindAll(absorbed, effect =>
            !slopes.Terms.Any(term => TermList.ShareColumns(term, effect.Term))
        );
        var shared = slopes with
        {
            Terms = [.. slopes.Terms.Where(term => effects.Any(one => TermList.ShareColumns(term, one)))],
        };
        var endogenous = slopes.Without(shared);
        if (endogenous.Terms.Count == 0 || own.Length < endogenous.Terms.Count || own.Any(one => one.Term.Length > 1))
            return null;

        var origins = ColumnOrigin.Of(design, slopes);
        double[] ColumnOf(Variable[] term) =>
            Array.FindIndex(origins, origin => origin.Term == term) is >= 0 and int column
                ? design.Columns[column]
                : new double[design.RowCount];

        // Nobody who means effects has a reason to write a slope that they absorb.
        var idle = shared.Terms.FirstOrDefault(term =>
            absorbed.Any(one => IsConstantWithin(one.Levels, ColumnOf(term)))
        );
        bool isAlone = endogenous.Terms.Count == 1;
        if (
            idle is null
            && !own.All(one => MayBeInstrument(one.Term[0], one.Levels, ColumnOf(endogenous.Terms[0]), isAlone))
        )
            return null;

        string instruments = string.Join(" + ", own.Select(effect => FormulaParts.NameOf(effect.Term)));
        string formula = $"{response} ~ {shared} | {endogenous.Sum} ~ {instruments}";
        return $"{Spelling.Quote(instruments)} is absorbed, with an effect for each level. "
            + $"For an instrument, as in R's AER, pass {Spelling.Option("--formula", formula)}. "
            + (
                idle is null
                    ? $"If an effect is meant, write factor({own[0].Term[0].Text})."
                    : $"If effects are meant, take out {Spelling.Quote(TermList.NameOf(idle))}, which they absorb."
            );
    }

    private static bool IsConstantWithin(Grouping levels, double[] column) =>
        Enumerable.Range(0, column.Length).All(row => column[row] == column[levels.RowsOf(levels.Codes[row])[0]]);

    /// <summary>Three or four levels of equal size are more likely the units or periods of a small panel.</summary>
    private static bool AreArms(Grouping levels) =>
        levels.Count == 2 || (levels.Count <= MostArms && levels.Sums(null).Distinct().Count() > 1);

    private static bool IsYear(double value) => value is >= 1800 and <= 2200;

    /// <summary>Codes are whole numbers, and times are years or evenly spaced.</summary>
    private static bool IsMeasured(double[] cells)
    {
        if (Array.TrueForAll(cells, double.IsInteger) || Array.TrueForAll(cells, IsYear))
            return false;
        double[] values = [.. cells.Distinct().Order()];
        if (values.Length < FewestMeasured)
            return false;
        double step = (values[^1] - values[0]) / (values.Length - 1);
        return values
            .Zip(values.Skip(1), (low, high) => high - low)
            .Any(gap => Math.Abs(gap - step) > UnevenStep * step);
    }

    /// <summary>
    /// Whether a line in the numbers explains the slope's column, and about as well as their levels do.
    /// </summary>
    private static bool ActsAsNumber(double[] numbers, Grouping levels, double[] slope)
    {
        const double ClearF = 16,
            LackOfFitF = 3;
        const int FewestLevels = 4;
        double[] counts = levels.Sums(null);

        // Units and periods are often equal in size, and a count that was drawn seldom is.
        if (levels.Count < FewestLevels || counts.Min() == counts.Max() || levels.Count == slope.Length)
            return false;
        double mean = slope.Average(),
            total = slope.Sum(x => (x - mean) * (x - mean)),
            between = levels.Sums(slope).Zip(counts, (sum, count) => count * Math.Pow((sum / count) - mean, 2)).Sum(),
            linear = total * Math.Pow(MathNet.Numerics.Statistics.Correlation.Pearson(numbers, slope), 2),
            noise = (total - between) / (slope.Length - levels.Count);
        return linear > ClearF * noise && (between - linear) / (levels.Count - 2) < LackOfFitF * noise;
    }

    /// <summary>Instruments are offers, amounts and counts, where effects are names, codes and times.</summary>
    private bool MayBeInstrument(Variable variable, Grouping levels, double[] slope, bool isOnlySlope)
    {
        static bool IsAnswer(string level) => level.ToUpperInvariant() is "YES" or "NO" or "TRUE" or "FALSE";
        if (
            variable.Value is Call { Function: "factor" or "as.factor" }
            || roles
                .Named(variable.Names)
                .Any(column => roles.Extras.Contains(column) || roles.IsDeclaredFactor(column))
        )
            return false;
        if (isOnlySlope && AreArms(levels) && !IsTime(variable))
            return true;
        if (ValuesOf(variable) is not { } values)
        {
            return levels.Count == 2
                && ((IsAnswer(levels.NameOf(0)) && IsAnswer(levels.NameOf(1))) || IsLabelledSwitch(variable));
        }

        return (levels.Count == 2 && (values.Min(), values.Max()) is (0 or -1, 1))
            || IsMeasured(values)
            || (!IsTime(variable) && ActsAsNumber(values, levels, slope));
    }

    private bool IsTime(Variable variable) =>
        roles.Named(variable.Names).Any(column => column.Kind == ColumnKind.Dates)
        || (ValuesOf(variable) is { } values && Array.TrueForAll(values, IsYear));

    private bool IsLabelledSwitch(Variable variable) =>
        variable.Value is Name name
        && roles.Find(name) is { Kind: ColumnKind.Levels, Numbers: { } codes }
        && Array.TrueForAll(codes, code => code is 0 or 1 or double.NaN);

    /// <summary>Null for a variable that is not plain numbers.</summary>
    private double[]? ValuesOf(Variable variable) =>
        frame.ValueOf(variable) is NumberValue { IsLogical: false, IsDate: false, Source: null or { Text: null } }
            ? frame.ColumnsOf(variable)[0]
            : null;
}
