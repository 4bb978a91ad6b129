using Influence.Analyses.Diagnose;
using Influence.Analyses.Fit;
using Influence.Analyses.Instruments;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;

namespace Influence.Analyses.Models;

/// <summary>Least squares, with any effects and instruments.</summary>
internal sealed class LeastSquaresModel(JobContext job) : JobModel(job)
{
    private readonly FitAnalysis opening = new(job);

    public override IRefittable Model => Job.Fit.Model;

    public override string? ChoiceObstacle => SelectionProblem.Obstacle(Job.Fit, OptionChecks.Criterion(Job.Spec));

    public override ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation) => opening.Conclude();

    public override IEnumerable<IAnalysis> Rows()
    {
        yield return Job.Fit.FirstStage is null
            ? new DiagnoseAnalysis(Job, new Targets(Job))
            : new InstrumentedAnalysis(Job);
        if (Job.Spec.Model.MeasurementError is not null)
            yield return new MeasurementErrorAnalysis(Job);
    }

    public override IModelChoice Choice(SelectSettings settings) => new SelectionProblem(Job.Fit, settings);
}
