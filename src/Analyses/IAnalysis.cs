using Influence.Contracts.Results;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses;

/// <summary>
/// One part of a job: the searches that it needs, and their conclusion. Its constructor refuses bad input.
/// </summary>
internal interface IAnalysis
{
    /// <summary>Its searches. Each pipeline has a time limit of its own.</summary>
    IReadOnlyList<Pipeline> Pipelines => [];

    /// <summary>What the user should hear before the searches start.</summary>
    IEnumerable<string> Notices => [];

    ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation);
}

/// <summary>One that needs no search.</summary>
internal sealed class ImmediateAnalysis(Func<ReportPart> conclude) : IAnalysis
{
    /// <summary>Stands in, within <c>analyze</c>, for a search that this model does not allow.</summary>
    public static ImmediateAnalysis Skipped(string what, string reason) =>
        new(() => new(new JobResult(), new Chapter { Warnings = [$"{what} was left out. {reason}"] }));

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation) => conclude();
}
