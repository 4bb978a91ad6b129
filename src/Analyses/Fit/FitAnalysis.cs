using Influence.Contracts.Results;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Instruments;
using Influence.Numerics.Searching;

namespace Influence.Analyses.Fit;

/// <summary>The full model by least squares, with which every report starts.</summary>
internal sealed class FitAnalysis(JobContext job) : IAnalysis
{
    private readonly LinearFit fit = job.Fit;

    // Clustered errors and leverages in the effects can take as long as the fit, so they share its time limit.
    private readonly CoefficientResult[] coefficients = Results(
        job.Fit.Coefficients,
        job.Fit.Factors,
        job.Fit.Design.Clusters
    );
    private readonly AbsorbedResult? absorbed = Absorbed(job.Fit);
    private readonly FirstStageResult[]? firstStages = job.Fit.FirstStage is null
        ? null
        : [.. job.Fit.FirstStages.Select(Result)];

    private int Slopes => fit.Rank - (fit.Design.HasIntercept ? 1 : 0);

    private int TotalDegrees => fit.RowCount - (fit.SpansConstant ? 1 : 0);

    /// <summary>Other estimates under the names of a fit's coefficients.</summary>
    public static EstimateResult[] Named(LinearFit fit, IEnumerable<double> estimates) =>
        [
            .. fit.Coefficients.Zip(estimates, (full, estimate) =>
                new EstimateResult { Name = full.Name, Estimate = estimate }
            ),
        ];

    public static GroupingResult Result(Grouping groups) => new() { Name = groups.Name, Count = groups.Count };

    public static CoefficientResult[] Results(IEnumerable<Coefficient> coefficients) =>
        [.. coefficients.Select(Result)];

    /// <summary>The same with their effective clusters, from the factors of the fit's weighted columns.</summary>
    public static CoefficientResult[] Results(
        IEnumerable<Coefficient> coefficients,
        QrFactors factors,
        Grouping? clusters
    ) =>
        clusters is null
            ? Results(coefficients)
            :
            [
                .. Results(coefficients)
                    .Zip(EffectiveClusters.Of(factors, clusters), (result, count) =>
                        result with
                        {
                            EffectiveClusters = count,
                        }
                    ),
            ];

    public Conclusion Conclude(IOutcomes outcomes, CancellationToken cancellation) => Conclude();

    public Conclusion Conclude()
    {
        var result = new FitResult
        {
            Formula = job.Model.Formula,
            N = fit.RowCount,
            P = fit.ParameterCount,
            Rss = fit.Rss,
            Sigma = fit.Sigma,
            RSquared = fit.RSquared,
            AdjustedRSquared = 1 - ((1 - fit.RSquared) * TotalDegrees / fit.ResidualDegrees),
            FTest = Slopes == 0 || fit.IsPerfect ? null : FTest(),
            Deviance = fit.Rss,
            Aliased = fit.Aliased,
            Coefficients = coefficients,
            Errors = fit.Inference.IsClassical ? null : fit.Design.Errors.Key(),
            Clusters = fit.Design.Clusters is { } clusters ? Result(clusters) : null,
            Absorbed = absorbed,
            FirstStages = firstStages,
        };
        return new(new JobResult { Fit = result }, FitChapter.Of(job, result));
    }

    private static CoefficientResult Result(Coefficient coefficient) =>
        new()
        {
            Name = coefficient.Name,
            Estimate = coefficient.Estimate,
            StdError = coefficient.StdError,
            Statistic = coefficient.Statistic,
            PValue = coefficient.PValue,
        };

    private static FirstStageResult Result(InstrumentStrength stage) =>
        new()
        {
            Name = stage.Name,
            F = stage.F,
            PValue = stage.PValue,
            ConditionalF = stage.ConditionalF,
        };

    private static AbsorbedResult? Absorbed(LinearFit fit) =>
        fit.Factors.Absorbed is { } effects
            ? new()
            {
                Effects = [.. fit.Design.Absorbed.Select(Result)],
                Rank = effects.Rank,
                Singletons = effects.Complement.Count(complement => complement == 0),
                WithinRSquared = fit.WithinRSquared,
            }
            : null;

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
