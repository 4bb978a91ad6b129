using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Incomplete;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>Regression that keeps incomplete rows, by EM under normality, with each row's influence.</summary>
internal sealed class IncompleteAnalysis(JobContext job) : RefitAnalysis<IncompleteModel>(job, Fit(job))
{
    private const int MaxVariables = 50;
    private const string Incomplete = "incomplete";

    protected override (string, string) Measure =>
        ("cookExact", "Cook's distance of the refit, in the metric of the observed information");

    protected override string[] Shown => ["likelihoodDistance", "residual", "missingValues"];

    public override bool HasCook => true;

    protected override RowSheet Sheet(Refits refits)
    {
        var variables = Variables(Job);
        double[][] filled = Columns.Tabulate(Own.Regression.RowCount, Own.Regression.Filled);
        double Fitted(int row) =>
            Own.Regression.Estimates[0] + Vectors.Dot(Own.Regression.Estimates.AsSpan(1), filled[row]);
        double Missing(int row) => variables.Count(variable => double.IsNaN(variable.Values[row]));
        double Known(int row, int j) =>
            double.IsNaN(variables[j].Values[row]) ? filled[row][j] : variables[j].Values[row];
        return new RowSheet(Job)
            .With("fitted", Fitted)
            .With("residual", row => Job.Model.Design.Response[row] - Fitted(row))
            .With("missingValues", Missing)
            .With("cookExact", row => refits[row].Cook)
            .With("likelihoodDistance", row => refits[row].Distance)
            .WithGroup("dfbetasExact", Names, row => Columns.Tabulate(Names.Count, j => ChangeInErrors(refits[row], j)))
            .WithGroup("filled", variables.Select(one => one.Name), row =>
                Columns.Tabulate(variables.Length, j => Known(row, j))
            )
            .WithFlag(Incomplete, row => Missing(row) > 0);
    }

    public override ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var fit = FitResults.Of(Job, Own.Inference.Tests) with { Sigma = Own.Regression.Sigma };
        var variables = Variables(Job);
        int count = Enumerable.Range(0, Own.RowCount).Count(row => variables.Any(one => double.IsNaN(one.Values[row])));
        string incomplete = Prose.Count(count, "row is", "rows are");
        string figures = $"{incomplete} incomplete; sigma {Prose.Number(Own.Regression.Sigma)}";
        return new(new() { Fit = fit }, ModelOpening.Write(Job, fit, "Regression by EM under normality", figures, "z"));
    }

    protected override ModelResult Result(RowSheet sheet) =>
        new()
        {
            Kind = "em",
            Incomplete = new()
            {
                IncompleteRows = sheet.Flagged(Incomplete).Length,
                Variables = [.. Variables(Job).Select(variable => variable.Name)],
                Means = Own.Regression.Means,
                LogLikelihood = Own.Regression.LogLikelihood,
            },
        };

    protected override IEnumerable<Plot> Plots(RowSheet sheet)
    {
        const string Reading =
            "Missing predictors are filled in with help from the response, so those rows' residuals are small.";
        yield return sheet.Scatter("fitted", "residual", "Residuals against fitted values", Reading, new Rule(0));
    }

    protected override string Effect(Refit refit)
    {
        int most = Enumerable.Range(0, Reported).MaxBy(j => Ties.Round(Math.Abs(ChangeInErrors(refit, j))));
        return Moves(Names[most], most, refit);
    }

    private static (string Name, double[] Values)[] Variables(JobContext job) =>
        [.. ModelInput.Predictors(job), .. ModelInput.Responses(job)];

    private static IncompleteModel Fit(JobContext job)
    {
        job.UseModel(request => request with { KeepsIncompleteRows = true });
        var variables = Variables(job);
        if (variables.Length > MaxVariables)
            throw new BadInputException(
                $"--method em takes at most {MaxVariables} variables, and there are {variables.Length}. "
                    + "Use fewer terms."
            );
        foreach (
            var (one, other) in variables.SelectMany((one, j) => variables.Skip(j + 1).Select(other => (one, other)))
        )
        {
            if (one.Values.Zip(other.Values).Any(pair => !double.IsNaN(pair.First + pair.Second)))
                continue;
            throw new BadInputException(
                $"No row has both {Spelling.Quote(one.Name)} and {Spelling.Quote(other.Name)}, "
                    + "so their covariance is unknown. Take one out of the formula."
            );
        }

        return new(job.Model.Design);
    }

    private double ChangeInErrors(Refit refit, int j) =>
        (Own.Regression.Estimates[j] - refit.Estimate(j)) / Own.Regression.StdErrors[j];
}
