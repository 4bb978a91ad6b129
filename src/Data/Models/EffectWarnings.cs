using Influence.Data.Evaluation;
using Influence.Data.Expressions;
using Influence.Data.Formulas;
using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics.Fitting;

namespace Influence.Data.Models;

/// <summary>Warnings on absorbed columns that may not have been meant as levels.</summary>
internal sealed class EffectWarnings(ModelFrame frame, ColumnRoles roles)
{
    // Fewer values than this are doses or waves, and make good levels.
    private const int FewestMeasured = 6;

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
    /// For <c>y ~ x | z</c>, which in R's AER has the instrument z. That reading needs an instrument for each slope.
    /// </summary>
    public string? OnInstruments(Expression response, TermList slopes, IReadOnlyList<Variable[]> effects, Design design)
    {
        if (slopes.Terms.Count == 0 || effects.Count < slopes.Terms.Count)
            return null;
        foreach (var (effect, levels) in effects.Zip(design.Absorbed))
        {
            if (effect is not [var only] || !MayBeInstrument(only, levels, design.Columns[0]))
                return null;
        }

        string absorbed = string.Join(" + ", effects.Select(FormulaParts.NameOf));
        string formula = $"{response} ~ {slopes with { Terms = [] }} | {slopes.Sum} ~ {absorbed}";
        return $"{Spelling.Quote(absorbed)} is absorbed, with an effect for each level. "
            + $"For an instrument, as in R's AER, pass {Spelling.Option("--formula", formula)}. "
            + $"If an effect is meant, write factor({effects[0][0].Text}).";
    }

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
    private bool MayBeInstrument(Variable variable, Grouping levels, double[] slope)
    {
        static bool IsAnswer(string level) => level.ToUpperInvariant() is "YES" or "NO" or "TRUE" or "FALSE";
        if (roles.Named(variable.Names).Any(column => roles.Extras.Contains(column) || roles.IsDeclaredFactor(column)))
            return false;
        if (ValuesOf(variable) is not { } values)
        {
            return levels.Count == 2
                && variable.Value is not Call { Function: "factor" or "as.factor" }
                && ((IsAnswer(levels.NameOf(0)) && IsAnswer(levels.NameOf(1))) || IsLabelledSwitch(variable));
        }

        return (levels.Count == 2 && (values.Min(), values.Max()) is (0 or -1, 1))
            || IsMeasured(values)
            || (!Array.TrueForAll(values, IsYear) && ActsAsNumber(values, levels, slope));
    }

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
