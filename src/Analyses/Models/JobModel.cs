using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Selection.Likelihood;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>
/// A job's model, fitted, as every command sees it. As an analysis it is the opening of the report: the <c>fit</c> key
/// and the first section. <see cref="Combinations"/> keeps a command from asking for what its kind lacks.
/// </summary>
internal abstract class JobModel(JobContext job) : IAnalysis
{
    public abstract IRefittable Model { get; }

    public FittedModel Fitted => (FittedModel)Model;

    /// <summary>Those of the estimates that a report shows, which are the first.</summary>
    public virtual IReadOnlyList<string> Names => Fitted.Names;

    /// <summary>The key of a refit's own distance, where that ranks sets in place of Cook's.</summary>
    public virtual string? Distance => null;

    public virtual bool HasCook => true;

    /// <summary>Why <c>analyze</c> can choose no model on this data, if it cannot.</summary>
    public virtual string? ChoiceObstacle => null;

    protected JobContext Job => job;

    public abstract ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation);

    /// <summary>What <c>diagnose</c> says of single rows.</summary>
    public abstract IEnumerable<IAnalysis> Rows();

    public virtual IModelChoice Choice(SelectSettings settings) => new LikelihoodChoice(Fitted.Submodels!, settings);

    /// <summary>Other ways to read the coefficients of a chosen model.</summary>
    public virtual Grid? Readings(FittedModel best) => null;
}

/// <summary>A model that has one analysis, in <c>diagnose</c>, and cannot be refitted.</summary>
internal sealed class DiagnosedModel(JobContext job, IAnalysis analysis) : JobModel(job)
{
    public override IRefittable Model => throw new InvalidOperationException("This model has no refits.");

    public override ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation) =>
        new(new(), Chapter.Empty);

    public override IEnumerable<IAnalysis> Rows() => [analysis];
}
