using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Numerics.Deletion;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Numerics.Updating;
using Influence.Reports.Csv;
using Influence.Reports.Documents;

namespace Influence.Analyses.Groups;

/// <summary>Any model's fit without each group.</summary>
internal sealed class GroupsAnalysis : IAnalysis
{
    private const int BytesAtOnce = 1 << 20;

    private readonly JobContext job;
    private readonly Grouping groups;
    private readonly GroupWork work;
    private readonly DeletionStep<Refit> step;

    private GroupsAnalysis(JobContext job, Grouping groups)
    {
        (this.job, this.groups, work) = (job, groups, new(job.Subject.Model, groups));
        step = new(job, work, "groups", "Deleting each group", version: 1);
    }

    public IReadOnlyList<Pipeline> Pipelines => [step.Pipeline];

    /// <summary>The analysis of some groups, where there are any.</summary>
    public static IAnalysis[] Of(JobContext job, Grouping? groups) =>
        groups is null ? [] : [new GroupsAnalysis(job, groups)];

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var found = step.Join(outcomes, Refit.Failed(FitStatus.NotRefitted), cancellation);
        GroupFit[] fits = [.. found.Select((refit, group) => work.Describe(group, refit))];
        var chapter = new GroupsChapter(job, groups, fits);
        var result = new GroupsResult
        {
            By = FitResults.Of(groups),
            Complete = step.IsFinished(outcomes),
            Top = [.. chapter.Top.Select(group => Result(fits[group]))],
            RankDeficient =
            [
                .. fits.Where(fit => fit.Status == FitStatus.RankDeficient).Take(job.Top).Select(fit => fit.Name),
            ],
        };
        var file = new Attachment("groups.csv", (stream, token) => Write(stream, fits, token));

        return new(new JobResult { Groups = result }, chapter.Write() with { Attachments = [file] });
    }

    private GroupResult Result(GroupFit fit) =>
        new()
        {
            Group = fit.Name,
            Rows = fit.RowCount,
            Leverage = fit.Leverage,
            Cook = fit.Cook,
            Distance = job.Subject.HasCook ? null : fit.Distance,
            CoefficientsWithout = FitResults.Named(job.Subject.Names, fit.Estimates),
        };

    private void Write(Stream stream, GroupFit[] fits, CancellationToken cancellation)
    {
        T[] OwnDistance<T>(T value) => job.Subject.HasCook ? [] : [value];
        var csv = new CsvWriter();
        csv.Line([
            "group",
            "rows",
            "leverage",
            "cook",
            .. OwnDistance(job.Subject.Distance!),
            .. job.Subject.Names.Select(name => $"without:{name}"),
        ]);
        foreach (var fit in fits)
        {
            csv.Text(fit.Name);
            foreach (
                double value in (double[])
                    [
                        fit.RowCount,
                        fit.Leverage,
                        fit.Cook,
                        .. OwnDistance(fit.Distance),
                        .. fit.Estimates.Take(job.Subject.Names.Count),
                    ]
            )
                csv.Number(value);
            csv.EndLine();
            if (csv.Length < BytesAtOnce)
                continue;
            cancellation.ThrowIfCancellationRequested();
            csv.Flush(stream);
        }

        csv.Flush(stream);
    }
}
