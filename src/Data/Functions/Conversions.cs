using Influence.Data.Cells;
using Influence.Data.Evaluation;
using Influence.Data.Models;
using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Functions;

/// <summary>Text as numbers and as dates.</summary>
internal static class Conversions
{
    /// <summary>As in R, a factor gives the places of its levels, and a word among numbers becomes missing.</summary>
    public static NumberValue ToNumbers(Arguments call)
    {
        var value = call.Value("x");
        if (value is TextValue { Numeric: null, IsFactor: true } factor)
            return new(factor.Cells.Places()) { IsConstant = value.IsConstant };
        if (value is TextValue { Numeric: null, Cells: var cells })
        {
            static double Parsed(string text) =>
                CellNumber.Parse(text, '.', out double number, out _) == NumberForm.NotANumber ? double.NaN : number;
            double[] parsed = [.. cells.Levels.Select(Parsed)];
            return Array.TrueForAll(parsed, double.IsNaN)
                ? throw call.Refuse("x", "is text with no numbers. To number its levels, write as.numeric(factor(x))")
                : new(cells.Numbers(parsed)) { IsConstant = value.IsConstant };
        }

        double[] values = call.Numbers("x").Values;
        bool mayHaveWords = value.Source?.Kind == ColumnKind.Numbers;
        return new(mayHaveWords ? Array.ConvertAll(values, x => double.IsNaN(x) ? double.NaN : x) : values)
        {
            IsConstant = value.IsConstant,
        };
    }

    public static Value ToDates(Arguments call)
    {
        var value = call.Value("x");
        NumberValue days;
        if (call.Has("format"))
        {
            string format = call.Value("format") is TextValue { IsConstant: true, Cells.Levels: [string only] }
                ? only
                : throw call.Refuse("format", "must be a string such as \"%d/%m/%Y\"");
            days = Days(call.Levels("x").Cells, text => CellDate.Days(text, format));
        }
        else
        {
            days = value switch
            {
                NumberValue { IsDate: true } dates => dates,
                TextValue text => Days(text.Cells, call.Written("x").ToString()),
                _ => throw call.Refuse(
                    "x",
                    "holds numbers. Give their format, such as \"%Y%m%d\", or use them as they are"
                ),
            };
        }

        return value.IsConstant && Array.Exists(days.Values, double.IsNaN)
            ? throw call.Refuse("x", "is not a date such as \"2024-01-31\"")
            : Elementwise.Map(days, Math.Floor) with
            {
                IsDate = true,
                IsConstant = value.IsConstant,
            };
    }

    /// <summary>Days since 1970. A cell that is no date is undefined.</summary>
    /// <param name="dates">The cells.</param>
    /// <param name="written">How a formula names them.</param>
    public static NumberValue Days(Factor dates, string written)
    {
        if (CellDate.IsDayFirst(dates.Levels) is { } isDayFirst)
            return Days(dates, text => CellDate.Days(text, isDayFirst));
        string example = dates.Levels.First(date => CellDate.IsDayFirst([date]) is null);
        var (dayFirst, monthFirst) = CellDate.FormatsOf(example);
        throw new BadInputException(
            $"The dates of {written}, such as {Spelling.Quote(example)}, can be read two ways. "
                + $"Write as.Date({written}, \"{dayFirst}\") or as.Date({written}, \"{monthFirst}\")."
        );
    }

    private static NumberValue Days(Factor dates, Func<string, double> parse) =>
        new(dates.Numbers([.. dates.Levels.Select(parse).Select(Arithmetic.Checked)])) { IsDate = true };
}
