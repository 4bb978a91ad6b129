using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised;
using Influence.Numerics.Models;

namespace Influence.Analyses.Generalised;

/// <summary>Says why a generalised linear model has no estimate.</summary>
internal static class GlmFailure
{
    public static BadInputException Of(JobContext job, GlmProblem problem, FitStatus status)
    {
        string advice = problem.Link.IsPositive
            ? $"The {problem.Link.Name} link cannot keep every mean above zero here; try --link log."
            : "The terms come close to fitting some rows perfectly; use fewer.";
        return status switch
        {
            FitStatus.Separated => new(DescribeSeparation(job, problem)),
            FitStatus.RankDeficient => new(
                "Every column of the model is zero, so there is nothing to fit. Add an intercept or another term."
            ),
            _ => new($"The {problem.Family.Name} fit did not converge. {advice}"),
        };
    }

    private static string DescribeSeparation(JobContext job, GlmProblem problem)
    {
        var design = problem.Design;
        if (design.Response.All(y => y == design.Response[0]) && design.HasIntercept)
        {
            return "The response is the same in every row, which is complete separation: there is no finite estimate. "
                + "Use rows in which it varies.";
        }

        int[] rows = Separation.Rows(problem);
        bool SeparatesAlone(Term _, int term) =>
            Separation.Rows(problem with { Design = design.WithTerms([term]) }).Length >= rows.Length;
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
