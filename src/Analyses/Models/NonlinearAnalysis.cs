using Influence.Analyses.Generalised;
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
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Nonlinear;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>Influence in nonlinear least squares.</summary>
internal sealed class NonlinearAnalysis : IAnalysis
{
    private const string ColumnSource = "Formula (where a parameter needs a --start value)";

    private readonly JobContext job;
    private readonly string formula;
    private readonly string[] names;
    private readonly NonlinearFit fit;
    private readonly RefitSearch? search;

    public NonlinearAnalysis(JobContext job)
    {
        var start = Start(job.Spec);
        var (left, right) = Sides(job.Spec);
        (this.job, formula, names) = (job, $"{left} ~ {right}", Array.ConvertAll(start, entry => entry.Name));
        var columns = RowFunction
            .ColumnsIn(right, names)
            .Where(name => job.Table.Has(name.Text) || NamedConstants.Find(name) is null)
            .Select(name => new ExtraColumn(name.Text, ColumnSource));
        job.UseModel(request => request with { Formula = $"{left} ~ 1", Extras = [.. columns] });
        fit = Fit(right, Array.ConvertAll(start, entry => entry.Value));
        search = RegressionInfluence.Search(job, fit);
    }

    public IReadOnlyList<Pipeline> Pipelines => search?.Pipelines ?? [];

    public IEnumerable<string> Notices => search?.Notices ?? [];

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

    public Conclusion Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        Coefficient Tested(string name, int j) =>
            Inference.Test(name, fit.Estimates[j], fit.Tangent.StdErrors[j], fit.Degrees);
        var result = ModelOpening.Fit(job, names.Select(Tested)) with
        {
            Formula = formula,
            Rss = fit.Rss,
            Deviance = fit.Rss,
            Sigma = Math.Sqrt(fit.Rss / fit.Degrees),
        };
        var residuals = new RowSheet(job)
            .With("fitted", row => job.Model.Design.Response[row] - fit.Residual(row))
            .With("residual", fit.Residual)
            .With("rstandard", row => fit.Tangent.Standardize(row, fit.Residuals[row]));
        var refits = search?.Conclude(outcomes, cancellation);
        var influence = new RegressionInfluence(residuals, fit, names, refits, fit.LikelihoodDistance);
        var model = new ModelResult { Kind = "nonlinear", Deletion = influence.Result() };
        return new(new JobResult { Fit = result, Model = model }, Write(result, influence));
    }

    private static (Expression Left, Expression Right) Sides(JobSpec spec) =>
        Formula.Sides(spec.Formula, InputSettings.ForModel(spec).Limits);

    private NonlinearFit Fit(Expression mean, double[] start)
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
            return new(CreateMean, design.Response, design.Weights, start);
        throw new BadInputException(
            $"At the --start values the formula is not finite in row {job.RowName(row)}. "
                + "Try other values. "
                + job.Model.BadRows.Advice(other => !double.IsFinite(means[other]), mean, names, start)
        );
    }

    private Chapter Write(FitResult result, RegressionInfluence influence)
    {
        string figures = $"Sigma {Prose.Number(result.Sigma)} on {Prose.Count(fit.Degrees, "degree")} of freedom";
        const string Reading = "A trend suggests another curve, and a fan suggests weights.";
        Block[] plots =
        [
            influence.Sheet.Scatter("fitted", "rstandard", "Residuals against fitted values", Reading, new Rule(0)),
            GlmChapter.LeverageAgainstResidual(influence.Sheet),
        ];
        return Chapter.Join(
            ModelOpening.Write(job, result, "Nonlinear least squares", figures),
            new() { Warnings = [.. Warnings()] },
            new RegressionInfluenceChapter(job, influence).Write(),
            new() { Sections = [new("Residuals", "Whether the curve suits the data.", plots)] }
        );
    }

    private IEnumerable<string> Warnings()
    {
        if (double.IsNaN(fit.Tangent.Dispersion))
            yield return "The model fits perfectly, so tests and deletion measures are undefined.";
        else if (fit.Rss > 1.000001 * job.Fit.Rss)
            yield return "The curve fits worse than a constant, so this may be only a local minimum. "
                + "Try other --start values.";
    }
}
