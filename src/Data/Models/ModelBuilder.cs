using Influence.Data.Expressions;
using Influence.Data.Formulas;
using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Models;

/// <summary>Applies a formula to a table.</summary>
internal static class ModelBuilder
{
    /// <summary>Builds the design. Aliased columns stay in it, for the fit to find.</summary>
    /// <exception cref="BadInputException">The request does not suit the table.</exception>
    public static ModelData Build(Table table, ModelRequest request)
    {
        var formula = Formula.Parse(request.Formula);
        var roles = new ColumnRoles(table, request, formula);
        List<string> warnings = [];
        var terms = ExpandTerms(formula, roles, warnings);

        var columns = terms.Used.Prepend(formula.Response).SelectMany(variable => variable.Names).Select(roles.Find);
        var rows = new RowSelection(table.RowCount, columns, roles.Weights, request.Drop);
        warnings.AddRange(rows.Warnings());

        var frame = new ModelFrame(roles, rows);
        double[]? weights = roles.Weights?.Numbers is { } all ? rows.Take(all) : null;
        return new ModelData
        {
            Design = new DesignBuilder(terms, frame).Build(frame.Response(formula.Response), weights),
            ResponseName = formula.Response.Value is Name name ? name.Text : formula.Response.Text,
            Formula = $"{formula.Response.Text} ~ {terms}",
            RowNumbers = rows.RowNumbers,
            Statuses = rows.Statuses,
            Labels = roles.Label is { } label ? [.. Enumerable.Range(0, table.RowCount).Select(label.TextAt)] : null,
            Warnings = warnings,
        };
    }

    private static TermList ExpandTerms(Formula formula, ColumnRoles roles, List<string> warnings)
    {
        var terms = TermAlgebra.Expand(formula.Predictors, roles.Dot);

        // A misspelt name must fail even after a minus, or the column that was meant would stay in the model.
        foreach (var name in terms.Mentioned.SelectMany(variable => variable.Names))
            roles.Find(name);
        if (formula.HasDot)
            warnings.AddRange(roles.NotesOnDot(terms));

        bool IsResponse(Variable[] term) => term is [var only] && only.Text == formula.Response.Text;
        if (terms.Terms.Any(IsResponse))
        {
            warnings.Add($"The response {Spelling.Quote(formula.Response.Text)} is also on the right of the formula, and is left out there.");
            terms = terms with { Terms = [.. terms.Terms.Where(term => !IsResponse(term))] };
        }

        if (terms is { Terms.Count: 0, HasIntercept: false })
            throw new BadInputException("The formula has no terms and no intercept, so there is nothing to fit. Add a term, or write 1 for the mean alone.");
        return terms;
    }
}
