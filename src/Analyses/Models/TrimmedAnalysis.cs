using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Numerics;
using Influence.Numerics.Robust;
using Influence.Numerics.Searching;

namespace Influence.Analyses.Models;

/// <summary>
/// Least trimmed or median squares, with robust distances of the predictors (Rousseeuw and van Zomeren 1990).
/// </summary>
internal sealed class TrimmedAnalysis : IAnalysis
{
    private readonly JobContext job;
    private readonly TrimmedRegression regression;
    private readonly MinimumCovariance? spread;
    private readonly Step<IndexRange, Candidate>[] steps;

    public TrimmedAnalysis(JobContext job, bool isMedian)
    {
        this.job = job;
        regression = TrimmedRegression.Of(ModelInput.RobustStart(job), isMedian);
        spread = MinimumCovariance.Of(job.Fit.Factors.Kept.Select(j => job.Model.Design.Columns[j]));
        Step<IndexRange, Candidate> Search(string name, string title, ITrimmedProblem problem) =>
            new(name, title, () => new TrimmedSearch(problem, job.Spec.Seed));
        var fit = Search("trimmed", "Searching for the trimmed fit", regression);
        steps = spread is null ? [fit] : [fit, Search("distances", "Searching for robust distances", spread)];
    }

    public IReadOnlyList<Pipeline> Pipelines =>
        [Pipeline.InTurn([.. steps.Select(step => Pipeline.Of(step, null))], job.TimeLimit)];

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var best = outcomes.Of(steps[0]).State;
        bool complete = Array.TrueForAll(steps, step => outcomes.Of(step).IsFinished);
        if (best.Parameters.Length == 0)
        {
            throw new BadInputException(
                complete
                    ? "No start of the search determines every coefficient. Use fewer terms."
                    : "The time limit came before the search had a fit. Raise --time-limit."
            );
        }

        var trimmed = new TrimmedFit(job.Fit, regression, best);
        var residuals = new RowSheet(job)
            .With("fitted", row => trimmed.Fitted[row])
            .With("residual", row => job.Model.Design.Response[row] - trimmed.Fitted[row])
            .WithRobustResiduals(row => trimmed.Standardized[row]);
        var (sheet, cutoff) = WithDistances(residuals, outcomes);
        var robust = new RobustResult
        {
            Scale = trimmed.Scale,
            Outliers = job.RowNumbers(RobustOutliers.In(sheet)),
            Covered = regression.Covered,
            Objective = best.Objective,
            RawEstimates = trimmed.RawEstimates,
            Complete = complete,
            DistanceCutoff = cutoff,
            Distant = cutoff is null ? null : job.RowNumbers(sheet.Flagged(TrimmedChapter.Distant)),
        };
        var rest = trimmed.Reweighted;
        var fit = FitResults.Of(job, rest.Coefficients, rest.Factors.Kept) with { Sigma = trimmed.Scale };
        var model = new ModelResult { Kind = regression.IsMedian ? "lms" : "lts", Robust = robust };
        var chapter = new TrimmedChapter(job, trimmed, robust, sheet).Write(
            fit,
            regression.IsMedian,
            hasSpread: spread is not null
        );
        return new(new JobResult { Fit = fit, Model = model }, chapter);
    }

    private (RowSheet Sheet, double? Cutoff) WithDistances(RowSheet sheet, IOutcomes outcomes)
    {
        if (spread?.RobustDistances(outcomes.Of(steps[1]).State) is not { } robust)
            return (sheet, null);
        double[] classical = spread.ClassicalDistances();
        double cutoff = job.Cases.Cutoffs.RobustDistance(spread.Dimensions).Upper;
        sheet = sheet
            .With("robustDistance", row => robust[row])
            .With("classicalDistance", row => classical[row])
            .WithFlag(TrimmedChapter.Distant, row => robust[row] > cutoff);
        return (sheet, cutoff);
    }
}
