using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Numerics.Multivariate;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>Each row's influence on the linear discriminant between two groups.</summary>
internal sealed class DiscriminantAnalysis(JobContext job) : RefitAnalysis<Discriminant>(job, Fit(job))
{
    private const string Misclassified = "misclassified";

    public override IReadOnlyList<string> Names => Job.Model.Design.ColumnNames;

    protected override (string, string) Measure =>
        ("d2Change", "the squared distance between the groups less its value without the row");

    protected override string[] Shown => ["d2Without", "score", "scoreWithout"];

    protected override int Reported => Own.Estimates.Length - 1;

    private double[] Response => Job.Model.Responses[0].Values;

    private string[] Groups =>
        [.. Job.Model.Responses[0].Levels ?? [NumberText.Format(Response.Min()), NumberText.Format(Response.Max())]];

    protected override RowSheet Sheet(Refits refits)
    {
        double second = Response.Max();
        double ScoreWithout(int row) =>
            refits[row].Status == FitStatus.Converged ? Own.Score(row, refits[row].Estimates) : double.NaN;
        double[] Change(int row) => Columns.Tabulate(Reported, j => Own.Estimates[j] - refits[row].Estimate(j));
        return new RowSheet(Job)
            .With("score", row => Own.Score(row, Own.Estimates))
            .With("scoreWithout", ScoreWithout)
            .With("d2Without", row => refits[row].Estimate(Reported))
            .With("d2Change", row => refits[row].Distance)
            .WithGroup("dfbeta", Job.Model.Design.ColumnNames, Change)
            .WithFlag(Misclassified, row => Response[row] == second ? ScoreWithout(row) < 0 : ScoreWithout(row) > 0);
    }

    public override ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        Coefficient Untested(string name, int j) => new(name, Own.Estimates[j], double.NaN, double.NaN, double.NaN);
        var fit = FitResults.Of(Job, Job.Model.Design.ColumnNames.Select(Untested));
        string figures =
            $"D-squared {Prose.Number(Own.Estimates[^1])}; a positive score points to {Spelling.Quote(Groups[1])}, "
            + $"and a negative one to {Spelling.Quote(Groups[0])}";
        return new(new() { Fit = fit }, ModelOpening.Write(Job, fit, "Linear discriminant", figures));
    }

    protected override IEnumerable<string> Findings(RowSheet sheet)
    {
        yield return sheet.Flagged(Misclassified) is [_, ..] wrong
            ? $"{Prose.Count(wrong.Length, "row is", "rows are")} misclassified when left out in turn: "
                + $"{Job.NameRows(wrong)}."
            : "No row is misclassified by the discriminant fitted without it.";
    }

    protected override ModelResult Result(RowSheet sheet) =>
        new()
        {
            Kind = "discriminant",
            Discriminant = new()
            {
                Groups = Groups,
                MahalanobisSquared = Own.Estimates[^1],
                Misclassified = Job.RowNumbers(sheet.Flagged(Misclassified)),
            },
        };

    protected override IEnumerable<Plot> Plots(RowSheet sheet)
    {
        const string Reading =
            "Each group forms an arch: rows far from their own group's mean, on either side, narrow the gap.";
        yield return sheet.Scatter(
            "score",
            "d2Change",
            "Influence against score",
            Reading,
            new Rule(0),
            new VerticalRule(0)
        );
    }

    protected override string Effect(Refit refit) => Moves("the squared distance between the groups", Reported, refit);

    private static Discriminant Fit(JobContext job)
    {
        job.UseModel(request => request with { AllowsBinaryResponse = true });
        var design = job.Model.Design;
        double[] codes = [.. design.Response.Distinct().Order()];
        if (codes.Length != 2)
        {
            throw new BadInputException(
                $"--method discriminant needs two groups, and {Spelling.Quote(job.Model.ResponseName)} has "
                    + $"{Prose.Count(codes.Length, "value")}. Put the column of groups to the left of \"~\"."
            );
        }

        if (ModelInput.Predictors(job) is not [_, ..] predictors)
            throw new BadInputException("--method discriminant needs a predictor. Write the formula as group ~ a + b.");
        double[] inSecond = Array.ConvertAll(design.Response, value => value == codes[1] ? 1.0 : 0);
        return new([.. predictors.Select(predictor => predictor.Values)], inSecond, design.Weights);
    }
}
