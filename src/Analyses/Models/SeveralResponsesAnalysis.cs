using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Numerics.Cases;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Numerics.Multivariate;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>Influence in a regression of several responses.</summary>
internal sealed class SeveralResponsesAnalysis : JobModel
{
    private const int RowsLabelled = 3;
    private const string Guide =
        "The measures take the responses together, so they find a row that is odd only in how its responses combine.";

    private readonly string[] names;
    private readonly SeveralResponses model;

    public SeveralResponsesAnalysis(JobContext job)
        : base(job)
    {
        job.UseModel(request => request with { AllowsSeveralResponses = true });
        names = [.. job.Model.Responses.Select(response => response.Name)];
        model = new(job.Model.Design, [.. job.Model.Responses.Select(response => (response.Name, response.Values))]);
    }

    public override IRefittable Model => model;

    public override IReadOnlyList<string> Names =>
        [.. names.SelectMany(_ => First.Model.Names, (response, name) => $"{response}:{name}")];

    private LinearFit First => model.Fits[0];

    private Cutoffs Cutoffs => field ??= new(First.RowCount, First.ParameterCount, Job.Spec.Alpha);

    private double CookCutoff => Cutoffs.JointCook(names.Length).Upper;

    public override ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var fit = JointFit();
        var shares = model.Fits.Zip(names, (one, name) => $"{Prose.Number(one.RSquared)} for {name}");
        return new(
            new() { Fit = fit },
            ModelOpening.Write(Job, fit, "Least squares with several responses", $"R-squared {Prose.List(shares)}")
        );
    }

    public override IEnumerable<IAnalysis> Rows() => [new ImmediateAnalysis(ConcludeRows)];

    private ReportPart ConcludeRows()
    {
        var sheet = Sheet();
        var (outliers, top) = (sheet.Flagged("outlier"), sheet.Top("cook"));
        DeletedRow Row(int row) => new() { Row = Job.Model.RowNumbers[row], Value = model.Cook(row) };
        var result = new ModelResult
        {
            Kind = "multivariate",
            Multivariate = new()
            {
                Responses = names,
                Fits = [.. model.Fits.Select(SingleFit)],
                Outliers = Job.RowNumbers(outliers),
            },
            Deletion = new()
            {
                Exact = true,
                Complete = true,
                Measure = "cook",
                Failures = [],
                Rows = [.. top.Select(Row)],
            },
        };
        return new(new JobResult { Model = result }, Write(sheet, outliers, top));
    }

    private FitResult JointFit()
    {
        IEnumerable<Coefficient> Prefixed(LinearFit fit, int k) =>
            fit.Coefficients.Select(one => one with { Name = $"{names[k]}:{one.Name}" });
        double rss = model.Fits.Sum(fit => fit.Rss);
        return FitResults.Of(Job, model.Fits.SelectMany(Prefixed), First.Factors.Kept) with
        {
            P = First.ParameterCount,
            Rss = rss,
            Deviance = rss,
        };
    }

    private FitResult SingleFit(LinearFit fit) =>
        FitResults.Of(Job, fit.Coefficients, fit.Factors.Kept) with
        {
            Rss = fit.Rss,
            Deviance = fit.Rss,
            Sigma = fit.Sigma,
            RSquared = fit.RSquared,
        };

    private double[] Residuals(int row) =>
        Array.ConvertAll(model.Fits, fit => fit.Residuals[row] / fit.Factors.RootWeight(row));

    private double[] FittedValues(int row) =>
        [.. Residuals(row).Select((residual, k) => model.Fits[k].Design.Response[row] - residual)];

    private RowSheet Sheet() =>
        new RowSheet(Job)
            .With("leverage", model.Leverage)
            .With("rstandard", model.Standardized)
            .With("rstudent", model.Studentized)
            .With("bonferroniP", model.BonferroniP)
            .With("cook", model.Cook)
            .With("dffits", model.Dffits)
            .With("covratio", model.Covratio)
            .WithGroup("fitted", names, FittedValues)
            .WithGroup("residual", names, Residuals)
            .WithFlag("leverage", row => model.Leverage(row) > Cutoffs.Leverage.Upper)
            .WithFlag("cook", row => model.Cook(row) > CookCutoff)
            .WithFlag("outlier", row => model.BonferroniP(row) <= Job.Spec.Alpha)
            .WithFlag(RegressionInfluence.LeverageOne, row => double.IsNaN(model.Standardized(row)));

    private Chapter Write(RowSheet sheet, int[] outliers, int[] top)
    {
        string Strongest(int row) =>
            $"Row {Job.RowName(row)} has the most influence on the responses together "
            + $"(Cook's distance {Prose.Number(model.Cook(row))}).";
        string outlying =
            outliers.Length == 0
                ? "No row is an outlier in the responses together."
                : $"The responses together are outlying in {Job.NameRows(outliers)}.";
        var influence = new Chapter
        {
            Findings = [.. top.Take(1).Select(Strongest), outlying],
            Sections = [new("Influential rows", Guide, [.. Blocks(sheet, top)])],
            FlaggedRows = [.. top.Take(RowsLabelled), .. outliers.Take(Job.Top)],
            Attachments = sheet.PerRowFile(),
        };
        return Chapter.Join(RegressionInfluenceChapter.LeverageOne(sheet), influence);
    }

    private IEnumerable<Block> Blocks(RowSheet sheet, int[] top)
    {
        string[] shown = ["leverage", "rstudent", "bonferroniP", "cook", "dffits", "covratio"];
        yield return sheet.Table("The most influential rows", top, shown);
        yield return sheet.ByRow(
            "cook",
            "Cook's distance",
            "How far all the responses' coefficients move without the row. Look for rows well clear of the rest.",
            CookCutoff
        );
        yield return sheet.Scatter(
            "leverage",
            "rstudent",
            "Leverage against residual",
            "Rows at the upper right move the fit most."
        );
        yield return new Plot(
            "Residuals of the first two responses",
            "A row off the cloud's axis is an outlier even where neither residual is large.",
            names[0],
            names[1],
            [new RowPoints(row => Residuals(row)[0], row => Residuals(row)[1])]
        );
    }
}
