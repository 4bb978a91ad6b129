using Influence.Analyses.Models;
using Influence.Contracts.Jobs;
using Influence.Data.Models;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>A job's options and data as a generalised linear model, each checked on the way.</summary>
internal sealed record GlmInput(GlmProblem Problem, IReadOnlyList<string> Warnings)
{
    private const double WholeTolerance = 1e-3;

    public static (Family Family, Link Link) Choose(ModelOptions options)
    {
        var family = OptionChecks.Choose("--family", options.Family ?? "", Family.All.Select(one => (one.Name, one)));
        var links = family.Links.Select(one => (one.Name, one));
        return (
            family,
            OptionChecks.Choose($"--link for the {family.Name} family", options.Link ?? family.Links[0].Name, links)
        );
    }

    /// <summary>Levels with no events are left out, unless models without their factors are to be compared.</summary>
    public static GlmInput Read(JobContext job, bool keepsEveryLevel = false)
    {
        var (family, link) = Choose(job.Spec.Model);
        string? column = job.Spec.Model.Trials;
        ModelRequest Widen(ModelRequest request) =>
            request with
            {
                AllowsOffsets = true,
                AllowsSeveralResponses = true,
                AllowsBinaryResponse = family.HasTrials,
                Extras = column is null ? [] : [new(column, "--trials")],
            };
        bool hasTrials = column is not null || ModelKinds.HasSeveralResponses(job.Spec);
        int[] empty = hasTrials ? RowsWithoutTrials(job.BuildModel(Widen), family, column) : [];
        ModelRequest WithTrials(ModelRequest request) => Widen(request) with { Drop = [.. request.Drop, .. empty] };
        var model = job.BuildModel(WithTrials);
        double[] shares = AsShares(model.Design, Trials(model, family, column)).Response;
        var levels = keepsEveryLevel ? null : new SeparatedLevels(model, shares, family, link);
        job.UseModel(
            levels is { Rows.Count: > 0 }
                ? job.BuildModel(request => WithTrials(request) with { Separated = levels.Rows })
                : model
        );

        var design = AsShares(job.Model.Design, Trials(job.Model, family, column));
        RequireInRange(job.Model, design.Response, family);
        var problem = new GlmProblem(design, job.Model.Offset ?? new double[design.RowCount], family, link);
        return new(problem, [.. levels?.Warnings ?? [], .. WarningsOn(job, problem, empty)]);
    }

    /// <summary>
    /// How to allow for another variance than the family's. Only diagnose takes a family that estimates it.
    /// </summary>
    public static string DispersionAdvice(JobContext job, Family family) =>
        Commands.Find(job.Spec.Command) == Commands.Diagnose
            ? $"Pass --family {(family == Family.Exponential ? "gamma" : $"quasi{family.Name}")} to allow for that."
            : "Pass --errors hc1 for standard errors that allow for that.";

    /// <summary>Counts of successes become shares, weighted by their trials.</summary>
    private static Design AsShares(Design design, double[]? trials)
    {
        if (trials is null)
            return design;
        double[] shares = Columns.Tabulate(design.RowCount, row => design.Response[row] / trials[row]);
        double[] weights = Columns.Tabulate(design.RowCount, row => trials[row] * (design.Weights?[row] ?? 1));
        return new(shares, design.Columns, design.ColumnNames, design.Terms, design.HasIntercept, weights);
    }

    private static void RequireInRange(ModelData model, double[] y, Family family)
    {
        int bad = Array.FindIndex(y, value => !family.Accepts(value));
        if (bad < 0)
            return;
        string why = family.HasTrials
            ? "is not from 0 to 1. For counts of successes, pass --trials COLUMN or write cbind(successes, "
                + "failures)"
            : $"is {(y[bad] == 0 ? "zero" : "negative")}, which --family {family.Name} does not allow. "
                + Cure(model, row => !family.Accepts(y[row]), $"{model.Response} {(family.Accepts(0) ? ">=" : ">")} 0");
        throw Refuse(model, bad, why);
    }

    private static IEnumerable<string> WarningsOn(JobContext job, GlmProblem problem, int[] empty)
    {
        var (family, design) = (problem.Family, problem.Design);
        if (empty.Length > 0)
        {
            string verb = empty.Length == 1 ? "is" : "are";
            yield return $"{Prose.Count(empty.Length, "row")} with no trials {verb} left out, "
                + $"starting at row {empty[0]}.";
        }

        double Count(double y, int row) => family == Family.Binomial && y < 1 ? y * (design.Weights?[row] ?? 1) : y;
        bool areWhole = design
            .Response.Select(Count)
            .All(count => Math.Abs(count - Math.Round(count)) <= WholeTolerance);
        bool assumesVariance = job.Model.Design.Errors == ErrorKind.Classical;
        if ((family == Family.Binomial || family == Family.Poisson) && assumesVariance && !areWhole)
        {
            yield return $"Some counts are not whole numbers, as the {family.Name} family assumes, "
                + $"so the standard errors may be wrong. {DispersionAdvice(job, family)}";
        }
    }

    private static int[] RowsWithoutTrials(ModelData model, Family family, string? column) =>
        Trials(model, family, column) is { } trials ? [.. model.RowNumbers.Where((_, row) => trials[row] == 0)] : [];

    private static double[]? Trials(ModelData model, Family family, string? column)
    {
        if (model.Responses.Count > (family.HasTrials && column is null ? 2 : 1))
        {
            throw new BadInputException(
                "With --family, cbind() takes only the successes and failures of a binomial model, "
                    + "in place of --trials. Use one response."
            );
        }

        double[] successes = model.Design.Response;
        double[]? trials =
            column is not null ? model.Extras[column]
            : model.Responses is [_, var failures] ? successes.Plus(1, failures.Values)
            : null;
        for (int row = 0; row < trials?.Length; row++)
        {
            if (successes[row] >= 0 && successes[row] <= trials[row])
                continue;
            string why =
                $"is not a count of successes in {NumberText.Format(trials[row])} trials. "
                + Cure(model, other => !(successes[other] >= 0 && successes[other] <= trials[other]));
            throw Refuse(model, row, why);
        }

        return trials;
    }

    private static string Cure(ModelData model, Func<int, bool> fails, params string[] conditions) =>
        model.BadRows.Advice(fails, conditions).TrimEnd('.');

    private static BadInputException Refuse(ModelData model, int row, string why) =>
        new(
            $"Response {Spelling.Quote(model.ResponseName)}, row {model.RowNumbers[row]}: "
                + $"{NumberText.Format(model.Design.Response[row])} {why}."
        );
}
