using Influence.Contracts.Results;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Incomplete;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>Regression that keeps incomplete rows, by EM under normality, with each row's influence.</summary>
internal sealed class IncompleteAnalysis(JobContext job) : RefitAnalysis<IncompleteRegression>(job, Fit(job))
{
    private const int MaxVariables = 50;
    private const string Incomplete = "incomplete";

    protected override (string, string) Measure =>
        ("cookExact", "Cook's distance of the refit, in the metric of the observed information");

    protected override string[] Shown => ["likelihoodDistance", "residual", "missingValues"];

    private IReadOnlyList<string> Names => Job.Model.Design.ColumnNames;

    protected override RowSheet Sheet(Refits refits)
    {
        var variables = Variables(Job);
        double[][] filled = Columns.Tabulate(Model.RowCount, Model.Filled);
        double Fitted(int row) => Model.Estimates[0] + Vectors.Dot(Model.Estimates.AsSpan(1), filled[row]);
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

    protected override (FitResult?, Chapter) Opening(RowSheet sheet)
    {
        Coefficient Tested(string name, int j) =>
            Inference.Test(name, Model.Estimates[j], Model.StdErrors[j], double.PositiveInfinity);
        var fit = ModelOpening.Fit(Job, Names.Select(Tested)) with { Sigma = Model.Sigma };
        string incomplete = Prose.Count(sheet.Flagged(Incomplete).Length, "row is", "rows are");
        string figures = $"{incomplete} incomplete; sigma {Prose.Number(Model.Sigma)}";
        return (fit, ModelOpening.Write(Job, fit, "Regression by EM under normality", figures, "z"));
    }

    protected override ModelResult Result(RowSheet sheet) =>
        new()
        {
            Kind = "em",
            Incomplete = new()
            {
                IncompleteRows = sheet.Flagged(Incomplete).Length,
                Variables = [.. Variables(Job).Select(variable => variable.Name)],
                Means = Model.Means,
                LogLikelihood = Model.LogLikelihood,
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

    private static IncompleteRegression Fit(JobContext job)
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

        return new([.. variables.Select(variable => variable.Values)], job.Model.Design.Weights);
    }

    private double ChangeInErrors(Refit refit, int j) => (Model.Estimates[j] - refit.Estimate(j)) / Model.StdErrors[j];
}
