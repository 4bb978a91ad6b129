using Influence.Contracts.Results;
using Influence.Numerics.Robust;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>Huber's or Andrews' M-estimate, its outliers, and the coefficients as Huber's constant varies.</summary>
internal sealed class MEstimateModel(JobContext job, MEstimate estimate, string kind, string title)
    : RegressionModel(job, estimate, kind, title)
{
    private static readonly double[] Constants = [0.5, 0.75, 1, 1.345, 1.5, 2, 2.5, 3, 4];

    protected override FitResult Fit => base.Fit with { Sigma = estimate.Scale };

    protected override string Figures =>
        $"Constant {Prose.Number(estimate.Psi.Tuning)}, scale {Prose.Number(estimate.Scale)}";

    public static MEstimateModel Of(JobContext job, Psi psi)
    {
        var estimate = MEstimate.Of(
            ModelInput.RobustStart(job),
            psi with
            {
                Tuning = job.Spec.Model.Tuning ?? psi.Tuning,
            }
        );
        return psi.Redescends
            ? new(job, estimate, "andrews", "Andrews' M-estimate")
            : new(job, estimate, "huber", "Huber's M-estimate");
    }

    protected override RowSheet Residuals()
    {
        double Residual(int row) => estimate.Residuals[row] / Job.Fit.Factors.RootWeight(row);
        double Standardized(int row) => estimate.Residuals[row] / estimate.Scale;
        return new RowSheet(Job)
            .With("fitted", row => Job.Fit.Design.Response[row] - Residual(row))
            .With("residual", Residual)
            .WithRobustResiduals(Standardized)
            .With("robustWeight", row => estimate.Psi.Weight(Standardized(row)));
    }

    protected override (ModelResult, Chapter) Explain(
        RegressionInfluence influence,
        Chapter usual,
        CancellationToken cancellation
    )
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

        var path = Array.ConvertAll(Constants, At);
        RobustResult robust = new()
        {
            Scale = estimate.Scale,
            Tuning = estimate.Psi.Tuning,
            Outliers = Job.RowNumbers(RobustOutliers.In(influence.Sheet)),
            Path = path,
        };
        return (
            Result with
            {
                Robust = robust,
            },
            new MEstimateChapter(Job, estimate.Psi, path).Write(influence.Sheet, usual)
        );
    }
}
