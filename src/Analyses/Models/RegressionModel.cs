using Influence.Analyses.Diagnose;
using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>
/// The report on any <see cref="FittedModel"/>: its coefficients, and each row's influence by one step or by refits. It
/// serves as it is, and a kind of model derives from it only to say more.
/// </summary>
/// <param name="job">The job.</param>
/// <param name="model">Its fit.</param>
/// <param name="kind">The key <c>model.kind</c>.</param>
/// <param name="title">The method, to begin a sentence.</param>
internal class RegressionModel(JobContext job, FittedModel model, string kind, string title) : JobModel(job)
{
    // Clustered errors can take as long as the fit, so they share its time limit.
    private readonly FitResult plain = FitResults.Of(job, model);

    public override IRefittable Model => model;

    protected virtual FitResult Fit => plain;

    protected virtual ModelResult Result => new() { Kind = kind };

    /// <summary>The main figures, as a sentence without its stop.</summary>
    protected virtual string Figures => $"{Prose.Count(model.Tangent.Degrees, "degree")} of freedom";

    /// <summary>The one-step likelihood distance that goes with a Cook's distance, if there is a likelihood.</summary>
    protected virtual Func<double, double>? DistanceOfCook => null;

    public override ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var opening = ModelOpening
            .Write(Job, Fit, title, Figures, FitChapter.StatisticOf(model))
            .Extended([.. AppliedChapter.Sentences(Fit)]);
        return new(
            new() { Fit = Fit, Model = Result },
            Chapter.Join(
                Opening(opening),
                new() { Warnings = [.. ErrorWarnings.Of(model, Fit, Job.Kind.Has(Ability.HatMatrix))] }
            )
        );
    }

    public override IEnumerable<IAnalysis> Rows() => [new RowInfluence(this)];

    protected virtual Chapter Opening(Chapter usual) => usual;

    /// <summary>The model's own columns of the per-row file.</summary>
    protected virtual RowSheet Residuals() =>
        new RowSheet(Job).With("rstandard", row => model.Tangent.Standardize(row, model.Tangent.Residuals[row]));

    /// <summary>Adds to the usual keys and chapter on rows.</summary>
    protected virtual (ModelResult, Chapter) Explain(
        RegressionInfluence influence,
        Chapter usual,
        CancellationToken cancellation
    ) => (Result, usual);

    private sealed class RowInfluence(RegressionModel owner) : IAnalysis
    {
        private readonly RefitSearch? search = owner.Job.Spec.Model.Exact ? new(owner.Job, owner.Model) : null;

        public IReadOnlyList<Pipeline> Pipelines => search?.Pipelines ?? [];

        public IEnumerable<string> Notices => search?.Notices ?? [];

        public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
        {
            var refits = search?.Conclude(outcomes, cancellation);
            var influence = new RegressionInfluence(owner.Residuals(), owner.Fitted, refits, owner.DistanceOfCook);
            var (result, chapter) = owner.Explain(
                influence,
                new RegressionInfluenceChapter(owner.Job, influence).Write(),
                cancellation
            );
            var collinearity = CollinearityMeasures.Inflation(owner.Fitted) is { Vif: [_, ..] } found ? found : null;
            return new(
                new() { Model = result with { Deletion = influence.Result() }, Collinearity = collinearity },
                Chapter.Join(chapter, CollinearityChapter.OfInflation(collinearity))
            );
        }
    }
}
