using System.Diagnostics.CodeAnalysis;
using Influence.Data.Evaluation;
using Influence.Data.Expressions;
using Influence.Data.Formulas;
using Influence.Data.Rounding;
using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Fitting;

namespace Influence.Data.Models;

/// <summary>Builds a design with its absorbed effects and instruments, and the groups that options name.</summary>
internal sealed class AppliedParts(FormulaParts parts, ModelFrame frame, ColumnRoles roles, ModelRequest request)
{
    private readonly Dictionary<Column, Grouping> _groupings = [];
    private readonly EffectWarnings _effectWarnings = new(frame, roles);
    private readonly TermList? _endogenous = Expand(parts.Endogenous, request.Limits);
    private readonly TermList? _instruments = Expand(parts.Instruments, request.Limits);

    /// <summary>The later parts written out, to follow the slopes.</summary>
    public string Text =>
        (
            parts.Effects.Count == 0
                ? ""
                : " | "
                    + string.Join(
                        " + ",
                        parts.Effects.Zip(parts.Slopes, (levels, slopes) => $"{FormulaParts.NameOf(levels)}{slopes}")
                    )
        ) + (_instruments is null ? "" : $" | {_endogenous} ~ {_instruments}");

    public Design Build(Expression left, TermList slopes, double[] response)
    {
        // Effects span the constant, so factors among the slopes are coded as if there were an intercept.
        slopes = parts.Effects.Count > 0 ? slopes with { HasIntercept = true } : slopes;
        if (_endogenous is not null && _instruments is not null)
            return Instrumented(slopes, _endogenous, _instruments, response);
        var design = WithEffects(Coded(slopes, response));
        frame.Warn(
            new RoundedAliases(design, ColumnOrigin.Of(design, slopes), frame)
            {
                SearchesTerms = request.SearchesTerms,
            }.Settle()
        );
        if (!design.AbsorbsSlopes)
            frame.Warn(_effectWarnings.OnInstruments(left, slopes, parts.Effects, design));
        return design;
    }

    /// <summary>A column's groups, whatever it holds and however many they are.</summary>
    [return: NotNullIfNotNull(nameof(column))]
    public Grouping? GroupsOf(Column? column) =>
        column is null ? null
        : _groupings.TryGetValue(column, out var known) ? known
        : _groupings[column] = frame.FactorFrom(column).Grouped(column.Name);

    private static TermList? Expand(Expression? side, Limits limits)
    {
        if (side is null)
            return null;
        var terms = TermAlgebra.Expand(side, [], limits);
        return terms is { Terms.Count: > 0, Offsets.Count: 0, HasIntercept: true }
            ? terms
            : throw FormulaError.At(
                side.Position,
                "name the endogenous terms, then their instruments, and nothing else, as in y ~ x | price ~ tax."
            );
    }

    private static void RequireApart(TermList some, TermList others, string problem)
    {
        if (some.Within(others).Terms is [var both, ..])
            throw new BadInputException($"{Spelling.Quote(TermList.NameOf(both))} is {problem}.");
    }

    /// <summary>The slopes and then more terms, with one object for each variable that they share.</summary>
    private static TermList Joined(TermList slopes, TermList more)
    {
        var known = slopes.Used.ToDictionary(variable => variable.Text);
        Variable Shared(Variable variable) => known.GetValueOrDefault(variable.Text, variable);
        return slopes with { Terms = [.. slopes.Terms, .. more.Terms.Select(term => Array.ConvertAll(term, Shared))] };
    }

    private Design Instrumented(TermList slopes, TermList endogenous, TermList instruments, double[] response)
    {
        RequireApart(endogenous, slopes, "both endogenous and among the slopes. Take it out of the slopes");
        RequireApart(instruments, slopes, "a slope, which is its own instrument. Take it out of the instruments");
        RequireApart(instruments, endogenous, "endogenous, so it cannot be an instrument. Take it out of those");
        frame.Warn(Endogeneity.Warnings(slopes, endogenous, instruments));
        var (regressors, predictors) = (Joined(slopes, endogenous), Joined(slopes, instruments));
        var firstStage = Coded(predictors, response);
        var design = WithEffects(Coded(regressors, response).WithInstruments(endogenous.Terms.Count, firstStage));
        frame.Warn(new RoundedAliases(design, ColumnOrigin.Of(design, regressors), frame).Settle());

        // The instruments are judged after the slopes as they stand, and among the same effects.
        var set = design.Instruments!;
        int exogenous = design.Columns.Length - set.EndogenousCount;
        var stage = design.WithColumns(
            [.. design.Columns[..exogenous], .. set.Columns],
            [.. design.ColumnNames.Take(exogenous), .. set.Names]
        );
        var origins = ColumnOrigin.Of(firstStage, predictors)[^stage.Columns.Length..];
        frame.Warn(new RoundedAliases(stage, origins, frame) { First = exogenous }.Settle());
        return design.WithInstruments(set with { Columns = stage.Columns[exogenous..] });
    }

    private Design Coded(TermList terms, double[] response) =>
        new DesignBuilder(terms, frame, request.Limits).Build(response);

    private Design WithEffects(Design design)
    {
        Grouping[] levels = [.. parts.Effects.Select(EffectOf)];
        return design.WithEffects([.. levels.Select((_, place) => WithSlopes(levels, place))]);
    }

    /// <summary>
    /// Slopes without their levels' own effects are the same as with them, if another effect spans those.
    /// </summary>
    private Grouping WithSlopes(Grouping[] effects, int place)
    {
        var (levels, (variables, areAlone)) = (effects[place], parts.Slopes[place]);
        if (
            areAlone
            && !effects.Where((_, other) => !parts.Slopes[other].AreAlone).Any(other => other.IsNestedIn(levels))
        )
        {
            var columns = parts.Effects[place].Select(variable => variable.Text);
            string terms = string.Join(
                " + ",
                variables.Select(slope => SlopeNotations.ForEachLevel(columns, slope.Text))
            );
            throw new BadInputException(
                $"{levels.Name}{parts.Slopes[place]} has slopes with no effect for each level, "
                    + "and only both can be absorbed. "
                    + $"Use single brackets for both, or take it out and write {terms} among the slopes."
            );
        }

        if (Array.Find(variables, frame.IsFactor) is { } factor && frame.ValueOf(factor) is not NumberValue)
        {
            throw new BadInputException(
                $"A slope needs numbers, and {Spelling.Quote(factor.Text)} is text or a factor. "
                    + $"For a level for each pair, write {levels.Name}^{factor.Text}."
            );
        }

        return variables is []
            ? levels
            : levels.WithSlopes([.. variables.Select(slope => (slope.Text, frame.NumbersOf(slope, "Slope")))]);
    }

    private Grouping EffectOf(Variable[] effect)
    {
        var levels = effect.Select(GroupsOf).Aggregate((left, right) => left.Cross(right));
        frame.Warn(_effectWarnings.OnMeasurement(effect, levels));
        return levels;
    }

    private Grouping GroupsOf(Variable variable) =>
        variable.Value is Name name ? GroupsOf(roles.Find(name)) : frame.FactorOf(variable).Grouped(variable.Text);
}
