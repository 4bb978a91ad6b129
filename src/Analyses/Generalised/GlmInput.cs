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
/// <param name="Problem">The model.</param>
/// <param name="Fit">Its fit with all the terms, however that ended.</param>
/// <param name="LacksLevels">
/// Whether levels of a term were left out, which a model without that term would need.
/// </param>
/// <param name="Warnings">What the user should know.</param>
internal sealed record GlmInput(GlmProblem Problem, GlmFit Fit, bool LacksLevels, IReadOnlyList<string> Warnings)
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

    /// <summary>
    /// Levels with no events are left out, and with absorbed effects so are all separated rows. Where models with fewer
    /// terms are to be compared, only the effects' own levels are.
    /// </summary>
    public static GlmInput Read(JobContext job, bool comparesTerms)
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
        List<int> separated = [];
        (ModelData, GlmProblem) Build()
        {
            var built = job.BuildModel(request =>
                Widen(request) with
                {
                    Drop = [.. request.Drop, .. empty],
                    Separated = separated,
                }
            );
            return (built, ProblemOf(built, family, link, Trials(built, family, column)));
        }

        var (model, problem) = Build();
        bool LeaveOut(int[] rows)
        {
            // If no row is left the separation is complete, which the fit reports.
            if (rows.Length == 0 || rows.Length == problem.RowCount)
                return false;
            separated.AddRange(rows.Select(row => model.RowNumbers[row]));
            (model, problem) = Build();
            return true;
        }

        Grouping[] factors = comparesTerms ? [] : [.. model.Factors.Select(term => term.Factor.Grouped(term.Name))];
        var levels = SeparatedLevels.Find(problem, [.. factors, .. problem.Design.Absorbed]);
        List<string> warnings = [.. levels.Select(found => SeparationWarnings.OfLevels(model, found))];
        LeaveOut([.. levels.SelectMany(found => found.Rows)]);
        var (fit, ofLevels) = (new GlmFit(problem), separated.Count);
        var before = problem.Design;
        while (!comparesTerms && problem.Design.Absorbed.Count > 0 && LeaveOut(fit.Separated))
            fit = new(problem);
        if (separated.Count > ofLevels)
        {
            static IReadOnlyList<string> Aliased(Design design) => LinearFit.Of(design.WithWeights(null)).Aliased;
            string[] lost = [.. Aliased(problem.Design).Except(Aliased(before))];
            warnings.Add(SeparationWarnings.OfRows(separated[ofLevels..], lost));
            if (Commands.Find(job.Spec.Command) == Commands.Fragility && lost.Contains(job.Spec.Fragility.Coefficient))
                throw new BadInputException($"{warnings[^1]} Ask about another coefficient.");
        }

        job.UseModel(model);
        bool lacksLevels = separated.Count > ofLevels || levels.Exists(found => factors.Contains(found.Factor));
        return new(problem, fit, lacksLevels, [.. warnings, .. WarningsOn(job, problem, empty)]);
    }

    /// <summary>How to allow for another variance than the family's. A quasi family chooses no model.</summary>
    public static string DispersionAdvice(JobContext job, Family family) =>
        Commands.ChoosesModel(job.Spec)
            ? "Pass --errors hc1 for standard errors that allow for that."
            : $"Pass --family {(family == Family.Exponential ? "gamma" : $"quasi{family.Name}")} to allow for that.";

    /// <summary>Counts of successes become shares, weighted by their trials.</summary>
    private static GlmProblem ProblemOf(ModelData model, Family family, Link link, double[]? trials)
    {
        var design = model.Design;
        if (trials is not null)
        {
            double[] shares = Columns.Tabulate(design.RowCount, row => design.Response[row] / trials[row]);
            design = design
                .WithResponse(shares)
                .WithWeights(Columns.Tabulate(design.RowCount, row => trials[row] * (design.Weights?[row] ?? 1)));
        }

        RequireInRange(model, design.Response, family);
        return new(design, model.Offset ?? new double[design.RowCount], family, link)
        {
            CaseWeights = trials is null ? null : model.Design.Weights,
        };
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
        if (family == Family.Poisson && !areWhole && Commands.ChoosesModel(job.Spec))
        {
            yield return "The response has fractions, so the deviance is no likelihood. "
                + "The model that a criterion chooses then depends on its units, whatever the standard errors are.";
        }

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
