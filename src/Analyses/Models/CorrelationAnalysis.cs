using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Numerics.Models;
using Influence.Numerics.Multivariate;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>Each row's influence on a correlation.</summary>
internal sealed class CorrelationAnalysis(JobContext job) : RefitAnalysis<Correlation>(job, Fit(job))
{
    public override IReadOnlyList<string> Names => ["correlation"];

    protected override (string, string) Measure =>
        ("correlationChange", "the correlation less its value without the row");

    protected override string[] Shown => ["correlationWithout", "sampleInfluence", "empiricalInfluence"];

    protected override RowSheet Sheet(Refits refits) =>
        new RowSheet(Job)
            .With("correlationWithout", row => refits[row].Estimate(0))
            .With("correlationChange", row => refits[row].Distance)
            .With("sampleInfluence", row => (refits.Count - 1) * refits[row].Distance)
            .With("empiricalInfluence", Own.EmpiricalInfluence);

    public override ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation) =>
        new FitAnalysis(Job).Conclude();

    protected override ModelResult Result(RowSheet sheet) => new() { Kind = "correlation", Correlation = Own.Value };

    protected override IEnumerable<Plot> Plots(RowSheet sheet)
    {
        var (x, y) = ModelInput.Pair(Job);
        yield return new Plot(
            "The two variables",
            "Rows far out along the trend strengthen the correlation, and rows across it weaken it.",
            x.Name,
            y.Name,
            [new RowPoints(row => x.Values[row], row => y.Values[row])]
        );
    }

    protected override string Effect(Refit refit) => Moves("the correlation", 0, refit);

    private static Correlation Fit(JobContext job)
    {
        var (x, y) = ModelInput.Pair(job);
        return new(x.Values, y.Values, job.Model.Design.Weights);
    }
}
