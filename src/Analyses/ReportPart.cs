using Influence.Contracts.Results;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses;

/// <summary>What an analysis found: the keys of result.json that are its own, and the same as a document.</summary>
internal sealed record ReportPart(JobResult Result, Chapter Chapter)
{
    /// <summary>Concludes each analysis in turn, and joins them.</summary>
    public static ReportPart Of(IEnumerable<IAnalysis> analyses, IOutcomes outcomes, CancellationToken cancellation)
    {
        List<ReportPart> parts = [];
        foreach (var analysis in analyses)
        {
            cancellation.ThrowIfCancellationRequested();
            parts.Add(analysis.Conclude(outcomes, cancellation));
        }

        return Join(parts);
    }

    /// <summary>
    /// Several conclusions as one. No key may come from two, but that a later <c>model</c> adds to an earlier.
    /// </summary>
    public static ReportPart Join(params IReadOnlyList<ReportPart> parts)
    {
        T? One<T>(Func<JobResult, T?> key)
            where T : class => parts.Select(part => key(part.Result)).SingleOrDefault(value => value is not null);
        var joined = new JobResult
        {
            Conclusions = One(result => result.Conclusions),
            Fit = One(result => result.Fit),
            Diagnose = One(result => result.Diagnose),
            Groups = One(result => result.Groups),
            Sweep = One(result => result.Sweep),
            Collinearity = One(result => result.Collinearity),
            Tests = One(result => result.Tests),
            Select = One(result => result.Select),
            Subsets = One(result => result.Subsets),
            Fragility = One(result => result.Fragility),
            Transform = One(result => result.Transform),
            TwoWay = One(result => result.TwoWay),
            Model = parts.Select(part => part.Result.Model).LastOrDefault(model => model is not null),
        };
        return new(joined, Chapter.Join([.. parts.Select(part => part.Chapter)]));
    }
}
