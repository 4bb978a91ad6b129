using Influence.Data.Evaluation;
using Influence.Data.Expressions;
using Influence.Data.Text;

namespace Influence.Data.Functions;

/// <summary>
/// fixest's <c>i()</c>: a dummy for each level, or a variable within each, under fixest's names. With nothing but the
/// factor it is an ordinary one, and so loses its first level beside an intercept.
/// </summary>
internal static class Indicators
{
    public static Value Make(Arguments call)
    {
        if (call.Levels("factor_var") is not { IsConstant: false } factor)
            throw call.Refuse("factor_var", "must be a column, without quotes");
        var cells = factor.Cells.WithoutEmptyLevels();
        string prefix = $"{call.Written("factor_var")}::";
        if (!call.Has("var") && !call.Has("ref") && !call.Has("keep"))
            return new TextValue(cells) { IsFactor = true, Prefix = prefix };
        var all = Enumerable.Range(0, cells.Levels.Count);
        int[] kept =
        [
            .. (call.Has("keep") ? all.Intersect(Named(call, "keep", cells.Levels)) : all).Except(
                Named(call, "ref", cells.Levels)
            ),
        ];
        if (kept.Length == 0)
            throw call.Refuse(call.Has("ref") ? "ref" : "keep", "leaves no level");
        double[]? values = call.Has("var") ? Variable(call) : null;
        double[][] columns = call.NewColumns(kept.Length);
        for (int row = 0; row < cells.Codes.Length; row++)
        {
            double value =
                factor.IsUndefined(row) ? Arithmetic.Undefined
                : factor.IsMissing(row) ? double.NaN
                : values?[row] ?? 1;
            for (int j = 0; j < kept.Length; j++)
                columns[j][row] = cells.Codes[row] == kept[j] || double.IsNaN(value) ? value : 0;
        }

        string suffix = values is null ? "" : $":{call.Written("var")}";
        return new BasisValue(columns)
        {
            Names = Array.ConvertAll(kept, level => prefix + cells.Levels[level] + suffix),
        };
    }

    private static double[] Variable(Arguments call) =>
        call.Value("var") is TextValue { Numeric: null } or TextValue { IsFactor: true }
            ? throw call.Refuse(
                "var",
                "must be numbers. For one of its levels, compare it, as in i(year, group == \"a\")"
            )
            : call.Rows("var");

    /// <summary>The places of the levels that an argument lists. TRUE stands for the first.</summary>
    private static int[] Named(Arguments call, string name, IReadOnlyList<string> levels)
    {
        if (!call.Has(name))
            return [];
        if (call.Value(name) is NumberValue { IsLogical: true, Values: [var flag] } && !levels.Contains("TRUE"))
            return flag == 0 ? [] : [0];
        if (call.Levels(name) is not { IsConstant: true } given)
            throw call.Refuse(name, "must list levels, as 2000 or c(\"a\", \"b\") do");
        string[] texts = [.. Enumerable.Range(0, given.Length).Select(place => given.TextAt(place) ?? "NA")];
        int[] places = [.. texts.Select(text => levels.ToList().IndexOf(text)).Where(place => place >= 0)];
        return places.Length > 0
            ? places
            : throw FormulaError.At(
                call.Written(name).Position,
                $"there is no level {Spelling.Quote(texts[0])} in the rows used. {Spelling.Suggest(texts[0], levels)}"
            );
    }
}
