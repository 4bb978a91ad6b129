using Influence.Analyses.Input;
using Influence.Contracts.Jobs;
using Influence.Contracts.Results;
using Influence.Data.Evaluation;
using Influence.Data.Expressions;
using Influence.Data.Formulas;
using Influence.Data.Functions;
using Influence.Data.Models;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Nonlinear;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>Nonlinear least squares.</summary>
internal sealed class NonlinearModel(JobContext job, NonlinearFit fit, string formula)
    : RegressionModel(job, fit, "nonlinear", "Nonlinear least squares")
{
    private const string ColumnSource = "Formula (where a parameter needs a --start value)";

    // A curve counts as worse than a constant from this ratio of their sums of squares.
    private const double ClearlyWorse = 1.000001;

    protected override FitResult Fit =>
        base.Fit with
        {
            Formula = formula,
            Aliased = [],
            Rss = fit.Rss,
            Deviance = fit.Rss,
            Sigma = Math.Sqrt(fit.Rss / fit.Degrees),
        };

    protected override string Figures =>
        $"Sigma {Prose.Number(Fit.Sigma)} on {Prose.Count(fit.Degrees, "degree")} of freedom";

    protected override Func<double, double> DistanceOfCook => fit.LikelihoodDistance;

    public static NonlinearModel Of(JobContext job)
    {
        var start = Start(job.Spec);
        var (left, right) = Sides(job.Spec);
        string[] names = Array.ConvertAll(start, entry => entry.Name);
        var columns = RowFunction
            .ColumnsIn(right, names)
            .Where(name => job.Table.Has(name.Text) || NamedConstants.Find(name) is null)
            .Select(name => new ExtraColumn(name.Text, ColumnSource));
        job.UseModel(request => request with { Formula = $"{left} ~ 1", Extras = [.. columns] });
        return new(job, Solve(job, right, names, Array.ConvertAll(start, entry => entry.Value)), $"{left} ~ {right}");
    }

    /// <summary>The parameters and their starting values, checked against the formula.</summary>
    public static (string Name, double Value)[] Start(JobSpec spec)
    {
        var start = ModelInput.NamedNumbers("--start", spec.Model.Start ?? "", "a=1,b=0.5");
        var right = Sides(spec).Right;
        FunctionTable.Check(right);
        var used = right.Nodes().OfType<Name>().Select(node => node.Text);
        if (start.Select(entry => entry.Name).Except(used).FirstOrDefault() is not { } unused)
            return start;
        throw new BadInputException(
            $"--start: {Spelling.Quote(unused)} is not on the right of the formula. "
                + "Write each parameter there, as in y ~ a * exp(b * x)."
        );
    }

    protected override Chapter Opening(Chapter usual) => Chapter.Join(usual, new() { Warnings = [.. Warnings()] });

    protected override RowSheet Residuals() =>
        new RowSheet(Job)
            .With("fitted", row => fit.Design.Response[row] - fit.Residual(row))
            .With("residual", fit.Residual)
            .With("rstandard", row => fit.Tangent.Standardize(row, fit.Residuals[row]));

    protected override (ModelResult, Chapter) Explain(
        RegressionInfluence influence,
        Chapter usual,
        CancellationToken cancellation
    )
    {
        const string Reading = "A trend suggests another curve, and a fan suggests weights.";
        Block[] plots =
        [
            influence.Sheet.Scatter("fitted", "rstandard", "Residuals against fitted values", Reading, new Rule(0)),
            RegressionInfluenceChapter.LeverageAgainstResidual(influence.Sheet),
        ];
        return (
            Result,
            Chapter.Join(usual, new() { Sections = [new("Residuals", "Whether the curve suits the data.", plots)] })
        );
    }

    private static (Expression Left, Expression Right) Sides(JobSpec spec) =>
        Formula.Sides(spec.Formula, InputSettings.ForModel(spec).Limits);

    private static NonlinearFit Solve(JobContext job, Expression mean, string[] names, double[] start)
    {
        var design = job.Model.Design;
        if (design.RowCount < names.Length)
        {
            string counts = $"{Prose.Count(names.Length, "parameter")} for {Prose.Count(design.RowCount, "row")}";
            throw new BadInputException($"There are {counts}. Use a simpler formula.");
        }

        MeanFunction CreateMean() =>
            new RowFunction(mean, names, design.RowCount, name =>
                job.Model.Extras.GetValueOrDefault(name.Text)
            ).Evaluate;
        var means = new double[design.RowCount];
        CreateMean()(start, means);
        int row = Array.FindIndex(means, value => !double.IsFinite(value));
        if (row < 0)
            return NonlinearFit.Of(CreateMean, design, names, start);
        throw new BadInputException(
            $"At the --start values the formula is not finite in row {job.RowName(row)}. "
                + "Try other values. "
                + job.Model.BadRows.Advice(other => !double.IsFinite(means[other]), mean, names, start)
        );
    }

    private IEnumerable<string> Warnings()
    {
        if (double.IsNaN(fit.Tangent.Dispersion))
            yield return "The model fits perfectly, so tests and deletion measures are undefined.";
        else if (fit.Rss > ClearlyWorse * Job.Fit.Rss)
            yield return "The curve fits worse than a constant, so this may be only a local minimum. "
                + "Try other --start values.";
    }
}
