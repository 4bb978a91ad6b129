using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Models;
using Influence.Numerics.Multivariate;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>Each row's influence on the principal components of all the variables in the formula.</summary>
internal sealed class ComponentsAnalysis(JobContext job) : RefitAnalysis<PrincipalComponents>(job, Fit(job))
{
    private const int ComponentsShown = 6;

    public override IReadOnlyList<string> Names => [.. Components.Select(name => $"eigenvalue:{name}")];

    protected override (string, string) Measure =>
        ("displacement", "the size of the change in the correlation matrix without the row");

    protected override string[] Shown => ["eigenvalueWithout:PC1", "angle:PC1", "eigenvalueWithout:PC2", "angle:PC2"];

    protected override int Reported => Own.Eigenvalues.Length;

    private string[] VariableNames => [.. Variables(Job).Select(variable => variable.Name)];

    private string[] Components => Columns.Tabulate(Reported, k => $"PC{k + 1}");

    protected override RowSheet Sheet(Refits refits)
    {
        var sheet = new RowSheet(Job).With("displacement", row => refits[row].Distance);
        foreach (var (k, name) in Components.Index())
        {
            sheet = sheet
                .With($"eigenvalueWithout:{name}", row => refits[row].Estimate(k))
                .With($"angle:{name}", row => refits[row].Estimate(Reported + k));
        }

        return sheet.WithGroup("score", Components, Own.Scores);
    }

    public override ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var fit = FitResults.Of(Job, []) with { P = Reported };
        int shown = Math.Min(ComponentsShown, Reported);
        Cell[] Line(string name, int j) => [name, .. Own.Loadings[..shown].Select(vector => vector[j])];
        var loadings = new Grid(
            "Eigenvalues and loadings",
            ["Variable", .. Components[..shown]],
            [
                ["(eigenvalue)", .. Own.Eigenvalues[..shown]],
                .. VariableNames.Select(Line),
            ]
        );
        string figures = $"The first holds {Prose.Percent(Own.Eigenvalues[0] / Reported)} of the variance";
        var opening = ModelOpening.Write(Job, fit, "Principal components of the correlation matrix", figures);
        return new(new() { Fit = fit }, opening.Extended(loadings.Summarized()));
    }

    protected override ModelResult Result(RowSheet sheet) =>
        new()
        {
            Kind = "pca",
            Components = new()
            {
                Variables = VariableNames,
                Eigenvalues = Own.Eigenvalues,
                Loadings = Own.Loadings,
            },
        };

    protected override IEnumerable<Plot> Plots(RowSheet sheet)
    {
        yield return sheet.ByRow(
            "angle:PC1",
            "Turn of the first component",
            "In degrees, without the row. Components with close eigenvalues turn easily."
        );
        yield return new Plot(
            "Scores",
            "Rows far out along a component raise its eigenvalue, and rows far out along two turn them.",
            "PC1",
            "PC2",
            [new RowPoints(row => Own.Scores(row)[0], row => Own.Scores(row)[1])]
        );
    }

    protected override string Effect(Refit refit) =>
        $"{Moves("the first eigenvalue", 0, refit)}, "
        + $"and its component turns by {Prose.Number(Math.Round(refit.Estimates[Reported], 4))} degrees";

    private static (string Name, double[] Values)[] Variables(JobContext job) =>
        [.. ModelInput.Responses(job), .. ModelInput.Predictors(job)];

    private static PrincipalComponents Fit(JobContext job)
    {
        job.UseModel(request => request with { AllowsSeveralResponses = true });
        if (Variables(job) is { Length: >= 2 } variables)
            return new([.. variables.Select(variable => variable.Values)], job.Model.Design.Weights);
        throw new BadInputException(
            "--method pca needs two variables or more. List them as cbind(a, b, c) ~ 1, or write a ~ . for all."
        );
    }
}
