using Influence.Analyses.Fit;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility;
using Influence.Numerics.Models;
using Influence.Reports.Documents;

namespace Influence.Analyses.Fragility;

internal sealed class FragilityChapter(JobContext job, FragilitySettings settings, Coefficient full, FewestRows found)
{
    private const int MaxStepsShown = 1000;
    private const int MaxStepsMarked = 200;

    private readonly FittedModel model = job.Subject.Fitted;
    private readonly UnitNames names = job.Units;
    private readonly string noun = job.Units.Noun;

    // A long path on large data is refitted only at some of its steps.
    private readonly (int Removed, RemovalStep Step)[] path =
    [
        .. found
            .Path.Select((step, before) => (before + 1, step))
            .Where(one => !double.IsNaN(one.step.Coefficient.Estimate)),
    ];

    /// <summary>What a lower bound rules out, as the end of a sentence.</summary>
    public static string Fewer(int lowerBound, string noun) =>
        lowerBound switch
        {
            <= 1 => "",
            2 => $"; no single {noun} can",
            _ => $"; no {Prose.Number(lowerBound - 1)} can",
        };

    public Chapter Write()
    {
        var bounds = new Chapter { Findings = [Finding()], Warnings = found.Proved ? [] : [WhyNotProved()] };
        if (found.Path is not [.., var last])
            return bounds;
        string move = $"{full.Name} goes from {Describe(full)} to {Describe(last.Coefficient)}";

        Block[] blocks =
        [
            PathPlot(),
            PathTable(),
            FitChapter.Coefficients($"Coefficients without those {noun}s", found.Rest),
        ];
        string guide = $"That a conclusion rests on a few {noun}s is a reason to look at them, not to delete them.";
        return bounds with
        {
            Findings = [.. bounds.Findings, $"Without {names.Name(found.Groups ?? found.Rows)}, {move}."],
            Sections = [new("Fragility", guide, blocks)],
        };
    }

    private static string Describe(Coefficient coefficient) =>
        Prose.Number(coefficient.Estimate)
        + (double.IsNaN(coefficient.PValue) ? "" : $" (p = {Prose.Number(coefficient.PValue)})");

    private string WhyNotProved() =>
        found.Unfitted is { } unfitted
            ? $"The fewest {noun}s are not proved: without {names.Name(unfitted)} the fit or its test does not "
                + "converge, so the conclusion may fall there."
        : found.IsFinished ? $"The fewest {noun}s are not proved: the sets between the bounds are too large to search."
        : $"The fewest {noun}s are not proved: the search stopped after "
            + $"{Prose.Duration(settings.TimeLimit.TotalSeconds)}. "
            + "A longer --time-limit may narrow the gap.";

    private string Finding()
    {
        string rows = names.All;
        string level = $"at the {Prose.Number(job.Spec.Alpha)} level";
        var (overturns, usable) = settings.Target switch
        {
            FragilityTarget.Sign => ($"flips the sign of {full.Name}", "fitted"),
            FragilityTarget.Significance => ($"takes away the significance of {full.Name} {level}", "tested"),
            _ => ($"makes {full.Name} significant with the opposite sign {level}", "tested"),
        };
        string fewer = Fewer(found.LowerBound, noun);
        if (found.UpperBound is not { } size)
        {
            return found.Proved
                ? $"No removal from the {rows} {overturns} while the model can still be {usable}."
                : $"No removal from the {rows} was found that {overturns}{fewer}.";
        }

        if (size == 0)
        {
            return $"The estimate of {full.Name}, {Describe(full)}, is not significant {level} to begin with, "
                + $"so no {noun} need be removed.";
        }

        string gap = $" The fewest is between {Prose.Number(found.LowerBound)} and {Prose.Number(size)}.";
        return $"Removing {Prose.Number(size)} of {rows} {overturns}{fewer}.{(found.Proved ? "" : gap)}";
    }

    private Grid PathTable()
    {
        Cell[] Line((int Removed, RemovalStep Step) one)
        {
            var (_, estimate, error, t, p) = one.Step.Coefficient;
            return [one.Removed, names.Cell(one.Step.Group ?? one.Step.Row), estimate, error, t, p];
        }

        string extent =
            found.Path.Count > MaxStepsShown ? $"; result.json has all {Prose.Number(found.Path.Count)}" : "";
        return new Grid(
            $"{full.Name} as the {noun}s are removed in turn{extent}",
            ["Removed", names.Heading, "Estimate", "Std. error", FitChapter.StatisticOf(model), "p"],
            [.. path.Take(MaxStepsShown).Select(Line)]
        ).Summarized();
    }

    private Band Interval()
    {
        (double Removed, Coefficient Test, double Degrees)[] tests =
        [
            (0, full, model.Inference.DegreesOf(model.IndexOf(full.Name))),
            .. path.Where(one => !double.IsNaN(one.Step.Coefficient.StdError))
                .Select(one => ((double)one.Removed, one.Step.Coefficient, one.Step.Degrees)),
        ];
        double[] reaches =
        [
            .. tests.Select(one => one.Test.StdError * Inference.CriticalOf(job.Spec.Alpha, one.Degrees)),
        ];
        double[] Edge(int side) => [.. tests.Zip(reaches, (one, reach) => one.Test.Estimate + (side * reach))];
        return new([.. tests.Select(one => one.Removed)], Edge(-1), Edge(1))
        {
            Legend = $"{Prose.Percent(1 - job.Spec.Alpha)} confidence interval",
        };
    }

    private Plot PathPlot()
    {
        Dot Mark((int Removed, RemovalStep Step) one)
        {
            var (removed, step) = one;
            string name = $"{names.Subject(step.Group ?? step.Row)} removed: {Prose.Number(step.Coefficient.Estimate)}";
            return new(removed, step.Coefficient.Estimate, name)
            {
                Row = step.Group is null ? job.Model.RowNumbers[step.Row] : null,
            };
        }

        double[] estimates = [full.Estimate, .. path.Select(one => one.Step.Coefficient.Estimate)];
        return new Plot(
            $"{full.Name} as {noun}s are removed",
            "The sign flips where the path crosses zero; significance is lost where the band reaches it.",
            new PlotAxis($"{Prose.Capitalize(noun)}s removed") { Whole = true },
            "Estimate",
            [
                Interval(),
                new Rule(0),
                new Curve([0, .. path.Select(one => (double)one.Removed)], estimates),
                new Dots([.. path.Take(MaxStepsMarked).Select(Mark)]),
            ]
        );
    }
}
