using Influence.Data.Models;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised;
using Influence.Numerics.Models;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>
/// Says which rows of a generalised linear model are separated, and why it has no estimate if it has none.
/// </summary>
internal static class SeparationWarnings
{
    public static string OfLevels(ModelData model, SeparatedLevels found)
    {
        var (factor, haveEvents, levels, rows) = found;
        string[] names = Array.ConvertAll(levels, level => Spelling.Quote(factor.NameOf(level)));
        var (subject, rest) =
            names.Length == 1
                ? ($"Level {names[0]} of {factor.NameOfLevels} has", "It is left out with its")
                : ($"Levels {Prose.Some(names)} of {factor.NameOfLevels} have", "They are left out with their");
        return $"{subject} {(haveEvents ? "only" : "no")} events, and so no finite estimate. "
            + $"{rest} {Prose.Count(rows.Length, "row")}, starting at row {model.RowNumbers[rows[0]]}.";
    }

    public static string OfRows(IReadOnlyCollection<int> numbers, string[] lost) =>
        $"The effects and slopes together can fit {Prose.Count(numbers.Count, "row")} perfectly, "
        + "with no finite estimate, "
        + $"so the fit leaves out {(numbers.Count == 1 ? "row" : "rows")} "
        + $"{Prose.Some([.. numbers.Order().Select(number => $"{number}")])}."
        + (
            lost is [] ? "" : $" That separation leaves no estimate for {Prose.Some(lost)}, as no other row informs it."
        );

    public static BadInputException Failure(JobContext job, GlmProblem problem, GlmFit fit)
    {
        string advice = problem.Link.IsPositive
            ? $"The {problem.Link.Name} link cannot keep every mean above zero here; try --link log."
            : "The terms come close to fitting some rows perfectly; use fewer.";
        return fit.Status switch
        {
            FitStatus.Separated => new(DescribeSeparation(job, problem, fit.Separated)),
            FitStatus.RankDeficient => new(
                "Every column of the model is zero, so there is nothing to fit. Add an intercept or another term."
            ),
            _ => new($"The {problem.Family.Name} fit did not converge. {advice}"),
        };
    }

    private static string DescribeSeparation(JobContext job, GlmProblem problem, int[] rows)
    {
        var design = problem.Design;
        if (design.Response.All(y => y == design.Response[0]) && (design.HasIntercept || design.Absorbed.Count > 0))
        {
            return "The response is the same in every row, which is complete separation: there is no finite estimate. "
                + "Use rows in which it varies.";
        }

        bool SeparatesAlone(Term _, int term) =>
            new GlmFit(problem with { Design = design.WithTerms([term]) }).Separated.Length >= rows.Length;
        string cause = design.Terms.Where(SeparatesAlone).FirstOrDefault() is { } alone
            ? $"{Spelling.Quote(alone.Name)} predicts"
            : "the terms together predict";
        string fact =
            rows.Length == design.RowCount
                ? $"Complete separation: {cause} the response perfectly"
                : $"Quasi-complete separation: {cause} some responses perfectly ({job.NameRows(rows)})";
        return $"{fact}, so there is no finite estimate. Take a term out of the formula, merge its levels, "
            + "or add rows.";
    }
}
