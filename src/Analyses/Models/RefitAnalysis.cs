using Influence.Contracts.Results;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>A model whose refits are so cheap that they are always made, and that ranks rows by one measure.</summary>
internal abstract class RefitAnalysis<TModel>(JobContext job, TModel model) : JobModel(job)
    where TModel : IRefittable
{
    private const int RowsLabelled = 3;

    public override IRefittable Model => model;

    public override string? Distance => HasCook ? null : Measure.Column;

    public override bool HasCook => false;

    protected TModel Own => model;

    /// <summary>The sheet's column that ranks the rows, and what it means.</summary>
    protected abstract (string Column, string Meaning) Measure { get; }

    /// <summary>The other columns to show for the most influential rows.</summary>
    protected abstract string[] Shown { get; }

    /// <summary>How many of a refit's estimates go into the result.</summary>
    protected virtual int Reported => model.Estimates.Length;

    public override IEnumerable<IAnalysis> Rows() => [new RowRefits(this)];

    protected abstract RowSheet Sheet(Refits refits);

    /// <summary>What the model finds beside the row of most influence.</summary>
    protected virtual IEnumerable<string> Findings(RowSheet sheet) => [];

    /// <summary>The model's own result keys.</summary>
    protected abstract ModelResult Result(RowSheet sheet);

    protected abstract IEnumerable<Plot> Plots(RowSheet sheet);

    /// <summary>What a refit changes, to follow "without it".</summary>
    protected abstract string Effect(Refit refit);

    protected string Moves(string what, int estimate, Refit refit) =>
        $"{what} goes from {Prose.Number(model.Estimates[estimate])} to {Prose.Number(refit.Estimates[estimate])}";

    private ReportPart Conclude(Refits refits)
    {
        var sheet = Sheet(refits).WithFlag(refits.Reason);
        int[] top = sheet.Top(Measure.Column);
        var result = Result(sheet) with
        {
            Deletion = refits.Result(Measure.Column, top, sheet[Measure.Column], Reported),
        };
        var strongest = top.Take(1)
            .Select(row => $"Row {Job.RowName(row)} has the most influence: without it {Effect(refits[row])}.");
        return new(
            new() { Model = result },
            Chapter.Join(
                new() { Findings = [.. strongest] },
                refits.Shortfalls(),
                new() { Findings = [.. Findings(sheet)] },
                Influence(sheet, top)
            )
        );
    }

    private Chapter Influence(RowSheet sheet, int[] top)
    {
        var (column, meaning) = Measure;
        string reading = $"{Prose.Capitalize(meaning)}. Look for rows well clear of the rest.";
        Block[] blocks =
        [
            sheet.Table("The most influential rows", top, [column, .. Shown]),
            sheet.ByRow(column, "Influence of each row", reading, 0),
            .. Plots(sheet),
        ];
        return new()
        {
            Sections = [new("Influential rows", $"Each row was left out in turn. {column} is {meaning}.", blocks)],
            FlaggedRows = [.. top.Take(RowsLabelled)],
            Attachments = sheet.PerRowFile(),
        };
    }

    private sealed class RowRefits(RefitAnalysis<TModel> owner) : IAnalysis
    {
        private readonly RefitSearch search = new(owner.Job, owner.Model);

        public IReadOnlyList<Pipeline> Pipelines => search.Pipelines;

        public IEnumerable<string> Notices => search.Notices;

        public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation) =>
            owner.Conclude(search.Conclude(outcomes, cancellation));
    }
}
