using Influence.Contracts.Results;
using Influence.Numerics.Searching;
using Influence.Numerics.Transformations;
using Influence.Reports.Documents;

namespace Influence.Analyses.Transform;

/// <summary>
/// The power of the response, the tests for it, the rows that it rests on, and the formula to fit next.
/// </summary>
internal sealed class TransformAnalysis : IAnalysis
{
    private readonly JobContext job;
    private readonly ChosenFamily chosen;
    private readonly ProfileLikelihood profile;
    private readonly AddedVariable? score;
    private readonly DeletedPowerSearch? search;

    public TransformAnalysis(JobContext job, ChosenFamily chosen)
    {
        (this.job, this.chosen, profile) = (job, chosen, new(job.Fit, chosen.Family));
        score = ConstructedVariables.Atkinson(job.Fit, profile.Response);
        search = WhyNoDeletion is null ? new(job, profile, score) : null;
    }

    public IReadOnlyList<Pipeline> Pipelines => search is null ? [] : [search.Steps];

    private string? WhyNoDeletion =>
        profile.IsAtEdge ? "there is no estimate to move"
        : profile.Best.IsPerfect ? "the fit is perfect with or without any row"
        : job.Fit.ResidualDegrees < 3 ? "too few rows would be left"
        : null;

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var (interval, text) = (profile.Interval(job.Spec.Alpha), new FormulaText(job));
        var tests = new ConstructedTests(job, chosen.Family, score);
        var rows = search?.Conclude(outcomes) is { } without
            ? new RowsBehindPower(job, profile, interval, without)
            : null;
        var predictors = PredictorPowers.Of(job, text, cancellation);
        var result = Result(interval, text, tests, predictors) with { Deletion = rows?.Result };

        string? gap = WhyNoDeletion is { } reason ? LeftOut(reason) : null;
        var rowsChapter =
            rows is not null ? new RowsBehindPowerChapter(job, profile, rows).Write()
            : search is not null ? new Chapter { Warnings = [LeftOut("it reached the time limit")] }
            : Chapter.Empty;
        var chapter = Chapter.Join(
            new PowerChapter(job, chosen, profile, result).Write(gap, rowsChapter.FlaggedRows),
            ConstructedTestsChapter.Of(job, tests, result),
            rowsChapter,
            predictors is null ? Chapter.Empty : PredictorPowersChapter.Of(job, predictors),
            PowerChapter.NextModel(result)
        );
        return new(new JobResult { Transform = result }, chapter);
    }

    private static string LeftOut(string reason) => $"The estimate without each row was left out: {reason}.";

    private TransformResult Result(
        (double Lower, double Upper) interval,
        FormulaText text,
        ConstructedTests tests,
        PredictorPowers? predictors
    )
    {
        var family = chosen.Family;
        double suggested = profile.IsAtEdge
            ? 1
            : RoundPower.Suggest(profile.Best.Lambda, interval.Lower, interval.Upper);
        string formula = text.WithResponse(family, suggested, TransformedResponse.SpansConstant(job.Fit));
        double ratio = profile.LikelihoodRatio;
        return new()
        {
            Transformation = chosen.Name,
            Shift = family.Shift,
            UpperLimit = family.Kind == PowerKind.Folded ? family.UpperLimit : null,
            Lambda = profile.Best.Lambda,
            Lower = interval.Lower,
            Upper = interval.Upper,
            AtEdge = profile.IsAtEdge,
            LogLikelihood = profile.LogLikelihood,
            Suggested = suggested,

            // One side only, since the powers of each were estimated with the other as it is.
            Formula = suggested == 1 ? predictors?.Formula ?? formula : formula,
            ScoreT = score?.Statistic ?? double.NaN,
            LikelihoodRatio = new TestResult
            {
                Statistic = ratio,
                PValue = RowsBehindPower.PValue(ratio),
                Degrees = 1,
            },
            Atkinson = tests.Atkinson.Result,
            Andrews = tests.Andrews.Result,
            Tukey = tests.Tukey.Result,
            Predictors = predictors?.Results ?? [],
            PredictorFormula = predictors?.Formula,
        };
    }
}
