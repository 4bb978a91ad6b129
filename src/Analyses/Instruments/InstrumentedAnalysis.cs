using Influence.Analyses.Diagnose;
using Influence.Contracts.Jobs;
using Influence.Contracts.Results;
using Influence.Numerics;
using Influence.Numerics.Cases;
using Influence.Numerics.Fitting;
using Influence.Numerics.Instruments;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;
using Influence.Reports.Csv;
using Influence.Reports.Documents;

namespace Influence.Analyses.Instruments;

/// <summary>The single-row measures of a fit with instruments.</summary>
internal sealed class InstrumentedAnalysis(JobContext job) : IAnalysis
{
    private const int RowsLabelled = 5;
    private const string Guide =
        "Each row is deleted from both stages, exactly. Leverage is the second stage's. "
        + "Influence is a reason to look at a row, not to delete it.";

    private static readonly string[] Shown = ["residual", "leverage", "rstudent", "cook"];

    private readonly LinearFit fit = job.Fit;

    private InstrumentedMeasures Measures => field ??= new(fit);

    public static void Check(JobSpec spec)
    {
        string[] known = ["all", .. InstrumentedMeasures.OfRow, .. InstrumentedMeasures.OfCoefficient];
        if (spec.Diagnose.Measures.Except(known, StringComparer.OrdinalIgnoreCase).ToArray() is [var other, ..])
        {
            throw new BadInputException(
                $"--measures {other} is not supported with instruments. They have {Prose.List(known[1..])}."
            );
        }
    }

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        double[][] columns = Measures.Columns("cook", "rstudent");
        var (cook, studentized) = (columns[0], columns[1]);
        int[] top = Largest.Of(cook.Length, job.Top, row => Ties.Round(cook[row]));
        double cutoff = new Cutoffs(fit.RowCount, fit.Rank, job.Spec.Alpha).Cook.Upper;
        int[] needed = fit.IsPerfect ? [] : [.. Enumerable.Range(0, cook.Length).Where(row => double.IsNaN(cook[row]))];
        string Flags(int row) =>
            fit.Deletions.IsSingleton(row) ? "singleton"
            : cook[row] > cutoff ? "cook"
            : Array.BinarySearch(needed, row) >= 0 ? "rankDeficient"
            : "";
        var file = new CaseColumns(Measures.Names, InstrumentedMeasures.OfRow.Length, Fill, Flags);
        string undefined =
            $"Without {job.NameRows(needed)} some coefficient cannot be estimated, so measures are undefined there.";
        var chapter = new Chapter
        {
            Findings = [.. top.Take(1).Select(row => Strongest(row, cook[row]))],
            Warnings = needed.Length == 0 ? [] : [undefined],
            Sections =
                top.Length == 0
                    ? []
                    : [new("Influential rows", Guide, [Table(top), .. Plots(cook, studentized, cutoff)])],
            FlaggedRows = [.. top.Where(row => cook[row] > cutoff).Take(RowsLabelled)],
            Attachments = CasesFile.Of(job.Model, file, DiagnoseCommand.Format(job.Spec)),
        };
        var deletion = new DeletionResult
        {
            Exact = true,
            Complete = true,
            Measure = "cook",
            Rows = [.. top.Select(row => Result(row, cook[row]))],
            Failures =
            [
                .. job.RowNumbers(needed).Select(row => new FailedRefit { Row = row, Reason = "rankDeficient" }),
            ],
        };
        return new(
            new JobResult
            {
                Model = new() { Kind = "instruments", Deletion = deletion },
            },
            chapter
        );
    }

    private double[] EstimatesWithout(int row) =>
        [.. fit.Estimates.Zip(Measures.Of(row)[^fit.Rank..], (estimate, change) => estimate - change)];

    private DeletedRow Result(int row, double cook) =>
        new()
        {
            Row = job.Model.RowNumbers[row],
            Value = cook,
            EstimatesWithout = EstimatesWithout(row),
        };

    private void Fill(int start, int count, double[][] columns)
    {
        for (int place = 0; place < count; place++)
        {
            double[] values = Measures.Of(start + place);
            for (int column = 0; column < values.Length; column++)
                columns[column][place] = values[column];
        }
    }

    private string Strongest(int row, double cook)
    {
        double[] without = EstimatesWithout(row);
        double Move(int j) => Ties.Round(Math.Abs(without[j] - fit.Estimates[j]) / fit.Inference.UnitErrors[j]);
        int most = CoefficientRoles.MostMoved(fit.Rank, fit.RoleOf, Move);
        return $"Row {job.RowName(row)} has the most influence (Cook's distance {Prose.Number(cook)}): without it, "
            + $"{fit.Coefficients[most].Name} goes from {Prose.Number(fit.Estimates[most])} "
            + $"to {Prose.Number(without[most])}.";
    }

    private Grid Table(int[] rows)
    {
        Cell[] Line(int row)
        {
            double[] values = Measures.Of(row);
            return [job.RowCell(row), .. Shown.Select(name => values[Array.IndexOf(Measures.Names, name)])];
        }

        return Grid.Of("The most influential rows", ["Row", .. Shown.Select(Headings.Of)], rows, Line).Summarized();
    }

    private Plot[] Plots(double[] cook, double[] studentized, double cutoff) =>
        [
            new(
                "Cook's distance",
                "How far the coefficients move without the row. The line is 4/n; look for rows well clear of the rest.",
                RowPlots.RowAxis,
                "cook",
                [new Rule(cutoff), RowPlots.ByNumber(job, row => cook[row])]
            ),
            new(
                "Leverage against residual",
                "Rows far to the right and far from the line move the fit most.",
                "Leverage in the second stage",
                "Studentized residual",
                [new Rule(0), new RowPoints(row => fit.Deletions.Leverage[row], row => studentized[row])]
            ),
            new ResidualPlots(job).AgainstFitted(),
        ];
}
