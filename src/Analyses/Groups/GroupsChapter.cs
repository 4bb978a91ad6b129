using Influence.Analyses.Models;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;
using Influence.Numerics.Updating;
using Influence.Reports.Documents;

namespace Influence.Analyses.Groups;

internal sealed class GroupsChapter(JobContext job, Grouping groups, GroupFit[] fits)
{
    private const int MaxCoefficients = 6;
    private const int MaxDots = 1500;
    private const int Labelled = 3;
    private const int MaxFlipsTold = 3;

    // In standard errors.
    private const double SlightMove = 0.25;

    // A test without a group takes a refit, which a sentence is not worth on very large data.
    private const double MaxRefitCost = 2e9;
    private const string Guide =
        "Each group is deleted whole, exactly. Cook's distance is measured by the classical covariance, "
        + "whatever the standard errors are. Influence is a reason to look at a group, not to delete it.";

    private readonly JobModel model = job.Subject;
    private readonly FittedModel? fitted = job.Subject.Model as FittedModel;
    private readonly UnitNames names = new(job, groups);
    private readonly int reached = fits.Count(fit => fit.Status != FitStatus.NotRefitted);

    /// <summary>
    /// The groups of largest distance. Where each takes a coefficient with it, as its own trend, there is none, and
    /// they are ranked by how far they move the first that survives.
    /// </summary>
    public int[] Top =>
        field ??= Largest.Of(fits.Length, job.Top, group =>
            Ties.Round(HasDistances ? Math.Abs(Distance(group)) : Move(group, Shown.FirstOrDefault()))
        );

    private bool HasDistances { get; } = fits.Any(fit => !double.IsNaN(job.Subject.HasCook ? fit.Cook : fit.Distance));

    private string Measure => model.HasCook ? "Cook's distance" : model.Distance!;

    /// <summary>
    /// The coefficients that tables and plots show: the first slopes, the endogenous before the others.
    /// </summary>
    private int[] Shown =>
        field ??= [
            .. Enumerable
                .Range(0, model.Names.Count)
                .Where(j =>
                    (Name(j) != Design.InterceptName || model.Names.Count == 1) && (HasDistances || Survives(j))
                )
                .OrderByDescending(j =>
                    fitted is LinearModel linear && linear.Fit.FirstStages.Any(stage => stage.Name == Name(j))
                )
                .ThenBy(j => job.Model.Design.RoleOf(Name(j)))
                .Take(MaxCoefficients),
        ];

    public Chapter Write()
    {
        string late =
            $"The time limit came after {Prose.Number(reached)} of {names.All}. "
            + "The others have no values in groups.csv.";
        var table = Grid.Of(
            "The most influential groups",
            [names.Heading, "Rows", .. IfFitted("Leverage"), Measure, .. Shown.Select(j => $"{Name(j)} without it")],
            Top,
            group =>
                [
                    names.Cell(group),
                    fits[group].RowCount,
                    .. IfFitted<Cell>(fits[group].Leverage),
                    Distance(group),
                    .. Without(group),
                ]
        );
        return new()
        {
            Findings =
            [
                .. Top.Take(Shown.Length > 0 ? 1 : 0).Select(Strongest),
                .. Shown.SelectMany(Flips).Take(MaxFlipsTold),
            ],
            Warnings = [.. reached < fits.Length ? [late] : Array.Empty<string>(), .. Losses()],
            Sections = [new($"Groups by {groups.Name}", Guide, [table.Summarized(), .. Shown.Select(EstimatePlot)])],
        };
    }

    private T[] IfFitted<T>(T value) => fitted is null ? [] : [value];

    private string Name(int j) => model.Names[j];

    private double Estimate(int j) => model.Model.Estimates[j];

    private double Distance(int group) => model.HasCook ? fits[group].Cook : fits[group].Distance;

    private bool Survives(int j) => fits.Count(fit => !double.IsNaN(fit.Estimates[j])) == reached;

    private IEnumerable<Cell> Without(int group) => Shown.Select(j => (Cell)fits[group].Estimates[j]);

    private double Move(int group, int j) => Math.Abs(fits[group].Estimates[j] - Estimate(j));

    private string Strongest(int group)
    {
        int j =
            HasDistances && fitted is not null
                ? Shown.MaxBy(one => Ties.Round(Move(group, one) / fitted.Tangent.UnitErrors[one]))
                : Shown[0];
        var (full, turn) = (fitted?.Inference.Tests[j], "");
        if (
            fitted?.FitCost <= MaxRefitCost
            && fitted.FitWithout(groups.RowsOf(group).ToArray()).Test(j) is { PValue: var without }
        )
        {
            bool wasSignificant = full!.PValue <= job.Spec.Alpha;
            if (!double.IsNaN(without + full.PValue) && wasSignificant != without <= job.Spec.Alpha)
                turn =
                    $" and {(wasSignificant ? "is no longer" : "becomes")} significant (p = {Prose.Number(without)})";
        }

        string among = reached < fits.Length ? $"{Prose.Count(reached, "group")} reached" : names.All;
        double errors = Move(group, j) / full?.StdError ?? double.NaN;
        string move =
            errors < SlightMove && turn == ""
                ? $"moves by only {Prose.Number(Math.Round(errors, 3))} standard errors"
                : $"goes from {Prose.Number(Estimate(j))} to {Prose.Number(fits[group].Estimates[j])}{turn}";
        string measure = HasDistances ? $"({Measure} {Prose.Number(Distance(group))})" : $"on {Name(j)}";
        return $"Of the {among}, {names.Name(group)} has the most influence {measure}: without it, {Name(j)} {move}.";
    }

    // The sign of a coefficient that is within a standard error of zero means nothing.
    private IEnumerable<string> Flips(int j)
    {
        int[] flipping =
        [
            .. Enumerable.Range(0, fits.Length).Where(group => fits[group].Estimates[j] * Estimate(j) < 0),
        ];
        if (flipping.Length > 0 && (fitted is null || Math.Abs(fitted.Inference.Tests[j].Statistic) >= 1))
            yield return $"Without {(flipping.Length > 1 ? "any one of " : "")}{names.Name(flipping)}, "
                + $"{Name(j)} changes sign.";
    }

    private IEnumerable<string> Losses()
    {
        var failed = Enumerable
            .Range(0, fits.Length)
            .Where(group => fits[group].Status is not (FitStatus.Converged or FitStatus.NotRefitted));
        foreach (var alike in failed.GroupBy(group => fits[group].Status))
        {
            int[] losing = [.. alike];
            bool losesRank = alike.Key == FitStatus.RankDeficient;
            string what = losesRank ? "some coefficient cannot be estimated" : Refits.Failure(alike.Key);
            string cure =
                !losesRank || losing.Length < fits.Length || !job.Kind.Has(Ability.Effects) ? ""
                : job.Model.Design.Absorbed.Any(effect => effect.Name == groups.Name)
                    ? $" If each has a trend in some x, absorb it: | {groups.Name}[x]."
                : $" If the model has a dummy for each, absorb them: | {groups.Name}.";
            yield return $"Without {(losing.Length > 1 ? "any one of " : "")}{names.Name(losing)}, {what}, "
                + $"so {Measure} is undefined there.{cure}";
        }
    }

    private Plot EstimatePlot(int j)
    {
        int[] furthest = Largest.Of(fits.Length, MaxDots / 2, group => Ties.Round(Move(group, j)));
        int stride = 1 + (2 * fits.Length / MaxDots);
        var drawn = furthest.Union(Enumerable.Range(0, fits.Length).Where(group => group % stride == 0));
        Dot Mark(int group, int place)
        {
            double without = fits[group].Estimates[j];
            return new(
                fitted is null ? fits[group].RowCount : fits[group].Leverage,
                without,
                $"Without {names.Name(group)}: {Prose.Number(without)}"
            )
            {
                Label = place < Labelled ? names.Cell(group).Text : null,
            };
        }

        string sampled = stride > 1 ? " Those near it are a sample." : "";
        return new(
            $"{Name(j)} without each group",
            $"The line is the estimate with every group. Groups far from it carry the estimate.{sampled}",
            fitted is null ? "Rows of the group" : "Leverage of the group",
            "Estimate without it",
            [new Rule(Estimate(j)), new Dots([.. drawn.Select(Mark)])]
        );
    }
}
