using Influence.Contracts.Results;
using Influence.Numerics.Fitting;
using Influence.Numerics.Instruments;
using Influence.Numerics.Searching;

namespace Influence.Analyses.Fit;

/// <summary>The full model by least squares, with which its reports start.</summary>
internal sealed class FitAnalysis(JobContext job) : IAnalysis
{
    private readonly LinearFit fit = job.Fit;

    // Clustered errors and leverages in the effects can take as long as the fit, so they share its time limit.
    private readonly FitResult plain = FitResults.Of(job, job.Fit.Model);
    private readonly FirstStageResult[]? firstStages = job.Fit.FirstStage is null
        ? null
        : [.. job.Fit.FirstStages.Select(Result)];

    private int Slopes => fit.Rank - (fit.Design.HasIntercept ? 1 : 0);

    private int TotalDegrees => fit.RowCount - (fit.SpansConstant ? 1 : 0);

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation) => Conclude();

    public ReportPart Conclude()
    {
        var result = plain with
        {
            Rss = fit.Rss,
            Sigma = fit.Sigma,
            RSquared = fit.RSquared,
            AdjustedRSquared = 1 - ((1 - fit.RSquared) * TotalDegrees / fit.ResidualDegrees),
            FTest = Slopes == 0 || fit.IsPerfect ? null : FTest(),
            Deviance = fit.Rss,
            Aliased = fit.Aliased,
            Absorbed = plain.Absorbed is { } absorbed ? absorbed with { WithinRSquared = fit.WithinRSquared } : null,
            FirstStages = firstStages,
        };
        return new(new JobResult { Fit = result }, FitChapter.Of(job, result));
    }

    private static FirstStageResult Result(InstrumentStrength stage) =>
        new()
        {
            Name = stage.Name,
            F = stage.F,
            PValue = stage.PValue,
            ConditionalF = stage.ConditionalF,
        };

    private TestResult FTest()
    {
        var (f, p) = fit.Inference.TestLast(Slopes);
        return new TestResult
        {
            Statistic = f,
            PValue = p,
            Degrees = Slopes,
        };
    }
}
