using Influence.Data.Formulas;
using Influence.Data.Models;
using Influence.Data.Text;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Data.Rounding;

/// <summary>
/// Finds the columns that are combinations of others but for rounding. One that is so at single precision is made
/// aliased, with a note. One that is so only to its printed digits is fitted, with a warning.
/// </summary>
/// <param name="design">A design that nothing else has seen yet.</param>
/// <param name="origins">One for each of its columns.</param>
/// <param name="frame">The values that it was built from.</param>
internal sealed class RoundedAliases(Design design, ColumnOrigin[] origins, ModelFrame frame)
{
    private const int SpareRowsSampled = 500;
    private const int RowsSampledInLevel = 10;
    private const int MostWarnings = 3;
    private const int MostNamed = 5;

    /// <summary>The columns before this one are not judged.</summary>
    public int First { get; init; }

    /// <inheritdoc cref="ModelRequest.SearchesTerms"/>
    public bool SearchesTerms { get; init; }

    /// <summary>Returns what the user should know.</summary>
    public List<string> Settle()
    {
        List<string> notes = [];
        DesignRounding rounding = new(design, origins, frame, null);
        if (frame.HasGaps || !MayHaveAny(rounding))
            return notes;
        QrFactors factors = new(design);
        for (int column = First, warnings = 0; column < design.Columns.Length; column++)
        {
            if (Candidate(factors, column, rounding) is not { } near)
                continue;
            if (near.AtSinglePrecision() is { } combination)
            {
                notes.Add($"{Describe(near)} at single precision, in every row, so it is aliased. {HowToKeep(near)}");
                (SearchesTerms ? combination.Shared(factors, rounding) : combination).MakeExact(design);
                factors = new(design);
            }
            else if (warnings < MostWarnings && near.HoldsAsPrinted())
            {
                warnings++;
                notes.Add(
                    $"{Describe(near)} to the digits that the file holds, and is fitted all the same. "
                        + "If only rounding sets it apart, the coefficients mean nothing: take it out of the formula."
                );
            }
        }

        return notes;
    }

    private static NearCombination? Candidate(QrFactors factors, int column, DesignRounding rounding) =>
        PlaceOf(factors, column) is >= 0 and int place && (column > 0 || !factors.Design.HasIntercept)
            ? NearCombination.At(factors, place, rounding)
            : null;

    private static int PlaceOf(QrFactors factors, int column) => factors.Kept.ToList().BinarySearch(column);

    /// <summary>
    /// What holds in all the rows holds in some, so a sample spares most large designs a pass over all.
    /// </summary>
    private bool MayHaveAny(DesignRounding rounding)
    {
        if (SampledRows() is not { } rows)
            return Enumerable.Range(0, origins.Length).Any(rounding.IsRounded);
        var sample = Take(rows);
        DesignRounding sampled = new(sample, origins, frame, rows);
        QrFactors factors = new(sample);
        bool isSaturated = factors.Kept.Count + factors.AbsorbedRank == rows.Length;
        bool MayBeOne(int column)
        {
            if (PlaceOf(factors, column) >= 0)
                return Candidate(factors, column, sampled)?.MayHold() is true;

            // The sample may say nothing of the column, or miss the few rows in which 32 bits did not suffice.
            bool isUnseen = isSaturated || Array.TrueForAll(sample.Columns[column], value => value == 0);
            return isUnseen ? rounding.IsRounded(column) : rounding.IsSingle(column);
        }

        return Enumerable.Range(First, origins.Length - First).Any(MayBeOne);
    }

    /// <summary>
    /// Rows from all over the design, or null if it has few more. With effects they come in runs from one level, since
    /// a row that is alone in its level shows nothing.
    /// </summary>
    private int[]? SampledRows()
    {
        int count = SpareRowsSampled + (2 * design.Columns.Length);
        if (design.RowCount <= 2 * count)
            return null;

        // Steps of the golden ratio spread evenly, and fall in with no cycle of the rows.
        double step = (Math.Sqrt(5) - 1) / 2;
        var rows = Enumerable.Range(0, count).Select(i => (int)(i * step % 1 * design.RowCount));
        if (design.Absorbed.MaxBy(effect => effect.Count) is { } major)
        {
            int[] Run(int row)
            {
                var level = major.RowsOf(major.Codes[row]);
                int length = Math.Min(level.Length, RowsSampledInLevel);
                return [.. level.Slice(Math.Min(level.BinarySearch(row), level.Length - length), length)];
            }

            rows = rows.SelectMany(Run).Take(2 * count);
        }

        return [.. rows.Distinct().Order()];
    }

    private Design Take(int[] rows)
    {
        return new Design(
            design.Response.At(rows),
            Array.ConvertAll(design.Columns, column => column.At(rows)),
            design.ColumnNames,
            [],
            design.HasIntercept,
            null
        ).WithEffects([.. design.Absorbed.Select(effect => effect.Take(rows))]);
    }

    private string HowToKeep(NearCombination near)
    {
        bool IsPlain(int column) =>
            origins[column].Term is [_, ..] term
            && term.All(variable => !frame.IsFactor(variable) && frame.ColumnsOf(variable).Length == 1);
        string Product(int column) =>
            string.Join(" * ", origins[column].Term.Select(variable => TermList.Pasteable([variable])));
        string Less((int Column, double Weight) part) =>
            (part.Weight > 0 ? " - " : " + ")
            + (Math.Abs(part.Weight) == 1 ? "" : FormattableString.Invariant($"{Math.Abs(part.Weight)} * "))
            + Product(part.Column);
        return
            near.Subtrahends() is { Length: > 0 and <= MostNamed } parts
            && parts.Select(part => part.Column).Append(near.Column).All(IsPlain)
            ? "If the difference is real, "
                + $"write I({Product(near.Column)}{string.Concat(parts.Select(Less))}) in its place."
            : "If the difference is real, add it to the file as a column, and use that in its place.";
    }

    private string Describe(NearCombination near)
    {
        int[] members = near.Members;
        List<string> parts = [.. members.Take(MostNamed).Select(column => Spelling.Quote(design.ColumnNames[column]))];
        if (members.Length > MostNamed)
            parts.Add($"{members.Length - MostNamed} more");
        if (design.Absorbed.Count > 0)
            parts.Add("the absorbed effects");
        string others = parts switch
        {
            [] => "earlier columns",
            [var only] => only,
            _ => $"{string.Join(", ", parts[..^1])} and {parts[^1]}",
        };
        return $"{Spelling.Quote(design.ColumnNames[near.Column])} is a combination of {others}";
    }
}
