using System.Text;
using System.Text.Json;
using Influence.Contracts.Results;
using Influence.Contracts.Serialization;
using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;
using Influence.Reports.Html;
using Influence.Reports.Text;

namespace Influence.Analyses.Planning;

/// <summary>A job's analyses: their stages in order, and then their conclusions as the report's files.</summary>
/// <param name="job">The job.</param>
/// <param name="analyses">What it runs.</param>
/// <param name="fitting">How long the fit took, which comes out of the first search's time limit.</param>
/// <param name="abandon">Cancelled when the plan is dropped, which ends whatever its stages are computing.</param>
internal sealed class JobPlan(
    JobContext job,
    IReadOnlyList<IAnalysis> analyses,
    TimeSpan fitting,
    CancellationToken abandon
) : IJobPlan
{
    public IReadOnlyList<IStage> Stages { get; } =
    [
        .. analyses
            .SelectMany(analysis => analysis.Pipelines)
            .Select((pipeline, place) => place == 0 ? Shortened(pipeline, fitting) : pipeline)
            .SelectMany(pipeline => StageMaker.StagesOf(pipeline, abandon)),
    ];

    public IReadOnlyList<string> Notices { get; } = [.. analyses.SelectMany(analysis => analysis.Notices)];

    public IReadOnlyList<string> WriteReport(
        IReadOnlyDictionary<string, StageOutcome> outcomes,
        RunInfo run,
        IJobFiles report,
        CancellationToken cancellation
    ) => AmbientCancellation.Run(() => WriteFiles(outcomes, run, report, cancellation), cancellation);

    private static Pipeline Shortened(Pipeline pipeline, TimeSpan spent) =>
        pipeline with
        {
            TimeLimit = pipeline.TimeLimit - spent,
        };

    private string[] WriteFiles(
        IReadOnlyDictionary<string, StageOutcome> outcomes,
        RunInfo run,
        IJobFiles report,
        CancellationToken cancellation
    )
    {
        var (keys, found) = ReportPart.Of(analyses, new StoredOutcomes(outcomes), cancellation);
        var content = found with { Warnings = [.. UnusedOptions.Warnings(job.Spec), .. found.Warnings] };
        var result = keys with { Run = run, Findings = content.Findings, Warnings = content.Warnings };
        var document = new Report(
            $"{job.Spec.DataName ?? "Data"}: {job.Spec.Command}",
            content.Extended(Overview.Blocks(job.ModelIfBuilt, result)),
            job.ModelIfBuilt
        );

        // The per-row file goes first, so that a command can copy it while the page is drawn.
        Attachment[] files =
        [
            .. content.Attachments,
            Text(ReportFiles.Summary, () => Summary.Render(document)),
            Text(ReportFiles.Page, () => Page.Render(document, cancellation)),
            new(ReportFiles.Result, (stream, _) => WriteResult(stream, result)),
        ];
        foreach (var file in files)
            report.Write(file.Name, stream => file.Write(stream, cancellation));
        return Array.ConvertAll(files, file => file.Name);
    }

    private static Attachment Text(string name, Func<string> text) =>
        new(name, (stream, _) => stream.Write(Encoding.UTF8.GetBytes(text())));

    private static void WriteResult(Stream stream, JobResult result)
    {
        JsonSerializer.Serialize(stream, result, ResultJson.Default.JobResult);
        stream.Write("\n"u8);
    }
}
