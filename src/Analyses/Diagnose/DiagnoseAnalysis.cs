using Influence.Contracts.Results;
using Influence.Numerics.Cases;
using Influence.Numerics.Searching;
using Influence.Reports.Csv;
using Influence.Reports.Documents;

namespace Influence.Analyses.Diagnose;

/// <summary>Every single-row measure of the full model, the tests of its residuals, and its collinearity.</summary>
internal sealed class DiagnoseAnalysis(JobContext job, Targets targets) : IAnalysis
{
    private readonly string[] leftOut = DiagnoseCommand.LeftOut(job.Spec, job.Fit);

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var clock = SliceClock.Within(job.TimeLimit, cancellation);
        var available = DiagnoseCommand.Measures(job.Spec).Where(measure => measure.Obstacle(job.Fit) is null);
        Measure[] measures = [.. available, .. targets.Measures];
        var (rows, flags) = (new InfluentialRows(job), new CaseFlags(job.Cases));
        var diagnosis = rows.Result();
        if (job.Cases.CanJudge)
            diagnosis = new InfluenceDetails(job, targets).AddTo(diagnosis, measures, flags);
        cancellation.ThrowIfCancellationRequested();
        var residuals = ResidualTests.Run(job);
        cancellation.ThrowIfCancellationRequested();
        var collinearity = CollinearityMeasures.Of(job, clock);

        var chapter = Chapter.Join(
            new InfluentialRowsChapter(job, rows).Explained(),
            TermPlots.Of(job),
            new DetailsChapter(job, targets, diagnosis).Write(measures),
            ResidualsChapter.Of(job, residuals, diagnosis.RobustErrors ?? []),
            CollinearityChapter.Of(job, collinearity),
            new Chapter { Warnings = leftOut, Attachments = PerRowFile(measures, flags) }
        );
        return new(
            new JobResult
            {
                Diagnose = diagnosis,
                Tests = residuals.Result,
                Collinearity = collinearity,
            },
            chapter
        );
    }

    private Attachment[] PerRowFile(Measure[] measures, CaseFlags flags)
    {
        var values = new MeasureColumns(job.Cases, measures);
        void Fill(int start, int count, double[][] columns) => values.Fill(start, count, columns);
        var columns = new CaseColumns(values.Names, CaseMeasures.Standard.Count, Fill, flags.Text);
        return CasesFile.Of(job.Model, columns, DiagnoseCommand.Format(job.Spec));
    }
}
