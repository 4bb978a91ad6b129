using Influence.Contracts.Results;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Robust;
using Influence.Numerics.Searching;

namespace Influence.Analyses.Models;

/// <summary>
/// Huber's or Andrews' M-estimate, its influential rows, and the coefficients as Huber's constant varies.
/// </summary>
internal sealed class MEstimateAnalysis : IAnalysis
{
    private static readonly double[] Constants = [0.5, 0.75, 1, 1.345, 1.5, 2, 2.5, 3, 4];

    private readonly JobContext job;
    private readonly MEstimate estimate;
    private readonly RefitSearch? search;

    public MEstimateAnalysis(JobContext job, Psi psi)
    {
        this.job = job;
        estimate = new(ModelInput.RobustStart(job), psi with { Tuning = job.Spec.Model.Tuning ?? psi.Tuning });
        search = RegressionInfluence.Search(job, estimate);
    }

    public IReadOnlyList<Pipeline> Pipelines => search?.Pipelines ?? [];

    public IEnumerable<string> Notices => search?.Notices ?? [];

    public Conclusion Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        HuberStep At(double constant)
        {
            cancellation.ThrowIfCancellationRequested();
            return new()
            {
                Tuning = constant,
                Estimates = estimate.EstimatesWith(Psi.Huber with { Tuning = constant }),
            };
        }

        var (psi, start) = (estimate.Psi, job.Fit);
        string[] names = [.. start.Coefficients.Select(coefficient => coefficient.Name)];
        Coefficient Tested(string name, int j) =>
            Inference.Test(name, estimate.Estimates[j], estimate.Tangent.StdErrors[j], start.ResidualDegrees);
        var fit = ModelOpening.Fit(job, names.Select(Tested), start.Factors.Kept) with { Sigma = estimate.Scale };
        var influence = new RegressionInfluence(Residuals(), estimate, names, search?.Conclude(outcomes, cancellation));
        var path = Array.ConvertAll(Constants, At);
        var model = new ModelResult
        {
            Kind = psi.Redescends ? "andrews" : "huber",
            Robust = new()
            {
                Scale = estimate.Scale,
                Tuning = psi.Tuning,
                Outliers = job.RowNumbers(RobustOutliers.In(influence.Sheet)),
                Path = path,
            },
            Deletion = influence.Result(),
        };
        return new(
            new JobResult { Fit = fit, Model = model },
            new MEstimateChapter(job, psi, path).Write(fit, influence)
        );
    }

    private RowSheet Residuals()
    {
        double Residual(int row) => estimate.Residuals[row] / job.Fit.Factors.RootWeight(row);
        double Standardized(int row) => estimate.Residuals[row] / estimate.Scale;
        return new RowSheet(job)
            .With("fitted", row => job.Fit.Design.Response[row] - Residual(row))
            .With("residual", Residual)
            .WithRobustResiduals(Standardized)
            .With("robustWeight", row => estimate.Psi.Weight(Standardized(row)));
    }
}
