using System.Text.RegularExpressions;
using Influence.Data.Evaluation;
using Influence.Data.Expressions;
using Influence.Data.Formulas;
using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Fitting;

namespace Influence.Data.Models;

/// <summary>Applies a formula to a table.</summary>
internal static class ModelBuilder
{
    /// <summary>Builds the design. Aliased columns stay in it, for the fit to find.</summary>
    /// <exception cref="BadInputException">The request does not suit the table.</exception>
    public static ModelData Build(Table table, ModelRequest request)
    {
        bool IsEvaluated(string name) => table.IsModelFrame && table.Has(name) && Formula.IsCall(name, request.Limits);
        try
        {
            return Build(
                table,
                request,
                Formula.Parse(request.Formula, request.Limits, IsEvaluated, name => IsCondition(table, name))
            );
        }
        catch (BadInputException error)
            when (FormulaError.Points(error) && Unquoted(table, request.Formula) is { } name)
        {
            throw new BadInputException(
                $"Formula: the name of column {Spelling.Quote(name)} needs backticks round it, "
                    + $"as in {new Name(name, 1)}."
            );
        }
    }

    /// <summary>
    /// A column such as "weight (kg)" or "pre-test", which stands in the formula as if it were an expression.
    /// </summary>
    private static string? Unquoted(Table table, string formula)
    {
        bool StandsIn(string name) => Regex.IsMatch(formula, $@"(?<![\w.`'""]){Regex.Escape(name)}(?![\w.`'""])");
        return table
            .Names.Where(name => !Lexer.IsBareName(name) && name.Any(char.IsLetter) && formula.Contains(name))
            .FirstOrDefault(StandsIn);
    }

    private static ModelData Build(Table table, ModelRequest request, Formula formula)
    {
        if (formula.Responses is [_, var second, ..] && !request.AllowsSeveralResponses)
            throw FormulaError.At(
                second.Value.Position,
                "this analysis takes one response. Remove cbind(), and run it for each in turn."
            );
        var parts = FormulaParts.Split(request.Formula, variable => HasFewLevels(table, variable));
        var roles = new ColumnRoles(table, request, NamesIn(formula.Responses).Concat(parts.Names));
        List<string> warnings = [];
        var terms = ExpandTerms(formula, roles, request, warnings);
        if (terms is { Terms.Count: 0, HasIntercept: false } && parts.Endogenous is null)
            throw new BadInputException(
                "The formula has no terms and no intercept, so there is nothing to fit. "
                    + "Add a term, or write 1 for the mean alone."
            );

        var frame = new ModelFrame(
            table,
            request,
            roles,
            [],
            [.. formula.Responses, .. terms.Used, .. terms.Offsets, .. parts.Variables(request.Limits)]
        );
        ResponseColumn[] responses = [.. formula.Responses.Select(frame.Response)];
        var applied = new AppliedParts(parts, frame, roles, request);
        if (roles.Clusters.Count > 1 && request.Errors != ErrorKind.Cr1)
        {
            throw new BadInputException(
                "Two-way clusters overlap, so no one cluster can be deleted or corrected by itself, "
                    + "as cr2 and cr3 need. "
                    + "Use --errors cr1, or one --cluster-by."
            );
        }
        double[]? offset =
            terms.Offsets.Count == 0 ? null : terms.Offsets.Select(one => frame.NumbersOf(one)).Aggregate(Sum);
        if (
            request.SuggestsBinomial
            && Array.TrueForAll(responses[0].Values, y => y is 0 or 1)
            && responses[0].Values.Distinct().Count() == 2
        )
            warnings.Add(
                "The response has two values, and is fitted by least squares. For logistic regression, "
                    + "pass --family binomial."
            );
        var model = new ModelData
        {
            Design = applied
                .Build(formula.Left, terms, responses[0].Values)
                .WithClusterings(request.Errors, [.. roles.Clusters.Select(column => applied.GroupsOf(column))]),
            Groups = applied.GroupsOf(roles.Groups),
            ResponseName = responses[0].Name,
            Responses = responses,
            Offset = offset,
            Factors =
            [
                .. terms
                    .Terms.Where(term => term is [var only] && frame.IsFactor(only))
                    .Select(term => (term[0].Text, frame.FactorOf(term[0]))),
            ],
            Extras = request
                .Extras.DistinctBy(extra => extra.Name)
                .ToDictionary(extra => extra.Name, extra => frame.Numbers(extra.Name, extra.Option)),
            Formula = $"{formula.Left} ~ {terms}{applied.Text}",
            RowNumbers = frame.Rows.RowNumbers,
            Statuses = frame.Rows.Statuses,
            BadRows = frame.BadRows,
            Response = formula.Left,
            Labels = frame.Labels(),
            Warnings = [.. warnings, .. frame.Warnings],
        };
        return offset is null || request.AllowsOffsets
            ? model
            : model with
            {
                Design = model.Design.WithOffset(offset),
            };
    }

    /// <summary>A name that is no column has an error of its own.</summary>
    private static bool IsCondition(Table table, Name name) =>
        !table.Has(name.Text)
        || (
            table.Find(name.Text, "").Numbers is { } values && Array.TrueForAll(values, x => x is 0 or 1 or double.NaN)
        );

    /// <summary>
    /// A factor such as the quarter of birth makes several instruments. One with many levels names units.
    /// </summary>
    private static bool HasFewLevels(Table table, Variable variable) =>
        variable.Value is Name name
        && table.Has(name.Text)
        && table.Find(name.Text, "")
            is { Kind: ColumnKind.Text or ColumnKind.Levels, Text.Values.Count: > 2 and <= 12 };

    private static double[] Sum(double[] left, double[] right) =>
        Arithmetic.Combine(left, "+", right, new double[left.Length]);

    private static IEnumerable<Name> NamesIn(IEnumerable<Variable> variables) =>
        variables.SelectMany(variable => variable.Names);

    private static TermList ExpandTerms(Formula formula, ColumnRoles roles, ModelRequest request, List<string> warnings)
    {
        var terms = TermAlgebra.Expand(formula.Predictors, formula.HasDot ? roles.Dot : [], request.Limits);
        if (
            terms.Offsets is [var offset, ..]
            && !request.AllowsOffsets
            && !(request.SubtractsOffsets && formula.Responses.Count == 1)
        )
            throw FormulaError.At(
                offset.Value.Position,
                "this analysis takes no offset(). Subtract it from the response, as in I(y - x) ~ a."
            );

        // A misspelt name must fail even after a minus, or the column that was meant would stay in the model.
        foreach (var name in NamesIn(terms.Mentioned).Where(name => !roles.IsConstant(name)))
            roles.Find(name);
        warnings.AddRange(terms.Warnings);
        if (formula.HasDot)
            warnings.AddRange(roles.NotesOnDot(NamesIn(terms.Mentioned)));

        foreach (var response in formula.Responses)
        {
            bool IsResponse(Variable[] term) => term is [var only] && only.Text == response.Text;
            if (!terms.Terms.Any(IsResponse))
                continue;
            warnings.Add(
                $"The response {Spelling.Quote(response.Text)} is also on the right of the formula, "
                    + "and is left out there."
            );
            terms = terms with { Terms = [.. terms.Terms.Where(term => !IsResponse(term))] };
        }

        return terms;
    }
}
