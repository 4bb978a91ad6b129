using Influence.Contracts.Results;
using Influence.Numerics.Algebra;
using Influence.Numerics.Cases;
using Influence.Numerics.Models;

namespace Influence.Analyses.Models;

/// <summary>One-step influence in any regression, and with <c>--exact</c> the refits beside it.</summary>
internal sealed class RegressionInfluence
{
    public const string OneStepMisleads = "oneStepMisleads";
    public const string LeverageOne = "leverageOne";

    private const double MisleadingRatio = 1.5;

    private readonly JobContext job;
    private readonly double[] oneStep;
    private readonly Func<double, double>? distanceOfCook;

    /// <param name="own">The model's own columns, which come first.</param>
    /// <param name="model">The fit.</param>
    /// <param name="refits">The exact refits, where they were asked for.</param>
    /// <param name="distanceOfCook">
    /// The one-step likelihood distance that goes with a Cook's distance, if there is a likelihood.
    /// </param>
    public RegressionInfluence(
        RowSheet own,
        FittedModel model,
        Refits? refits,
        Func<double, double>? distanceOfCook = null
    )
    {
        (job, Model, Refits, this.distanceOfCook) = (own.Job, model, refits, distanceOfCook);
        oneStep = Columns.Tabulate(model.RowCount, row => model.Tangent.Cook(model.OneStep(row)));
        Sheet = WithFlags(WithMeasures(own));
        Top = Sheet.Top(Measure);
        Misleading = refits is null ? [] : [.. Sheet.Ranked(Measure, Sheet.Flagged(OneStepMisleads))];
    }

    public FittedModel Model { get; }

    public IReadOnlyList<string> Names => Model.Names;

    public Refits? Refits { get; }

    public RowSheet Sheet { get; }

    /// <summary>The column that ranks the rows.</summary>
    public string Measure => Refits is null ? "cook" : "cookExact";

    public int[] Top { get; }

    /// <summary>The rows whose one-step value is far from the exact one, the most influential first.</summary>
    public int[] Misleading { get; }

    public double CookCutoff => Cutoffs.Cook.Upper;

    private Cutoffs Cutoffs => field ??= new(Model.RowCount, Model.RowCount - Model.Tangent.Degrees, job.Spec.Alpha);

    /// <summary>The estimates less their values without the row: exact where there is a refit.</summary>
    public double[] Change(int row) =>
        Refits is { } refits
            ? Columns.Tabulate(Names.Count, j => Model.Estimates[j] - refits[row].Estimate(j))
            : OneStepChange(row);

    public double[] InErrors(double[] change) =>
        Columns.Tabulate(change.Length, j => change[j] / Model.Tangent.StdErrors[j]);

    public DeletionResult Result()
    {
        DeletedRow WithDistance(DeletedRow entry, int row) =>
            entry with
            {
                OneStep = Refits is null ? null : oneStep[row],
                LikelihoodDistance = distanceOfCook is null ? null : Sheet["likelihoodDistance"](row),
            };
        var result = Refits is null
            ? OneStepResult()
            : Refits.Result(Measure, Top, Sheet[Measure], Names.Count) with
            {
                Misleading = job.RowNumbers(Misleading),
            };
        return result with { Rows = [.. result.Rows.Zip(Top, WithDistance)] };
    }

    private DeletionResult OneStepResult() =>
        new()
        {
            Complete = true,
            Measure = Measure,
            Failures = [],
            Rows = [.. Top.Select(row => new DeletedRow { Row = job.Model.RowNumbers[row], Value = oneStep[row] })],
        };

    private double[] OneStepChange(int row) => Model.Tangent.Change(Model.OneStep(row));

    private RowSheet WithMeasures(RowSheet sheet)
    {
        sheet = sheet
            .With("leverage", row => Model.Tangent.Leverage[row])
            .With("cook", row => oneStep[row])
            .WithGroup("dfbetas", Names, row => InErrors(OneStepChange(row)));
        if (distanceOfCook is not null)
            sheet = sheet.With("likelihoodDistance", row => Refits?[row].Distance ?? distanceOfCook(oneStep[row]));
        if (Refits is not { } refits)
            return sheet;
        sheet = sheet
            .With("cookExact", row => refits[row].Cook)
            .WithGroup("dfbetasExact", Names, row => InErrors(Change(row)));
        return distanceOfCook is null
            ? sheet
            : sheet.With("likelihoodDistanceOneStep", row => distanceOfCook(oneStep[row]));
    }

    private RowSheet WithFlags(RowSheet sheet)
    {
        double[] leverage = Model.Tangent.Leverage;
        double Exact(int row) => Refits?[row].Cook ?? double.NaN;
        double Best(int row) => double.IsNaN(Exact(row)) ? oneStep[row] : Exact(row);
        bool Misleads(int row)
        {
            var (smaller, larger) = (Math.Min(oneStep[row], Exact(row)), Math.Max(oneStep[row], Exact(row)));
            return larger > CookCutoff && larger > MisleadingRatio * smaller;
        }

        return sheet
            .WithFlag("leverage", row => leverage[row] > Cutoffs.Leverage.Upper)
            .WithFlag(row =>
                leverage[row] < 1 ? null
                : Model.Tangent.Columns.Deletions.IsSingleton(row) ? "singleton"
                : LeverageOne
            )
            .WithFlag(row => Refits?.Reason(row))
            .WithFlag("cook", row => Best(row) > CookCutoff)
            .WithFlag(OneStepMisleads, Misleads);
    }
}
