using Influence.Analyses.Generalised;
using Influence.Numerics.Subsets;
using Influence.Reports.Documents;

namespace Influence.Analyses.Subsets;

internal sealed class SubsetsChapter(JobContext job, SetsOfSize[] sizes, bool isBrief)
{
    // In analyze, masking is a finding only where the set moves the fit by about this Cook's distance or more.
    private const double NotableCook = 0.5;

    private readonly UnitNames names = job.Units;
    private readonly string measure = SubsetsResults.MeasureOf(job, sizes[0].Settings);

    // The sets that leave no estimate, by what happens without them.
    private readonly (IReadOnlyList<IReadOnlyList<int>> Sets, string Effect)[] unranked =
    [
        (sizes[^1].Found.RankDeficientGroups ?? sizes[^1].Found.RankDeficient, "the model loses rank"),
        (sizes[^1].Found.Separating, "some rows are separated"),
        (sizes[^1].Found.Unfitted, "the fit does not converge"),
    ];

    private string Title =>
        measure switch
        {
            "cook" => "Cook's distance",
            GlmModel.LikelihoodDistance => "likelihood distance",
            _ => measure,
        };

    private string Members => Prose.Capitalize($"{names.Noun}s");

    private string Guide =>
        $"{Members} can mask each other, so that no single-{names.Noun} measure sees them. "
        + "Some set always comes first: "
        + $"judge it by its values. Influence is a reason to look at {names.Noun}s, not to delete them.";

    public Chapter Write(TileMap? pairs)
    {
        var firsts = sizes.SelectMany(size => size.Found.Sets.Take(1));
        Block[] opening = isBrief ? [Ranking($"The first set of each size, by {Title}", firsts).Summarized()] : [];
        Block[] map = pairs is null ? [] : [pairs];
        var lost = Grid.Of(
            "Sets that leave no estimate; no set that holds one is ranked",
            [Members, "Without them"],
            unranked.SelectMany(kind => kind.Sets.Select(set => (Set: set, kind.Effect))),
            line => [names.Cell(line.Set), line.Effect]
        );
        return new()
        {
            Findings = [.. isBrief ? BriefFindings() : sizes.Select(Finding), .. Losses()],
            Warnings = [.. sizes.Where(size => !size.Found.Proved).Select(WhyNotProved)],
            Sections =
            [
                new(
                    $"Sets of {names.Noun}s",
                    Guide,
                    [.. opening, .. map, .. sizes.SelectMany(Tables), lost.Summarized(!isBrief)]
                ),
            ],
        };
    }

    private static string WhyNotProved(SetsOfSize size) =>
        $"The sets of {size.Settings.Size} are the best found, and not proved: "
        + (
            size.Settings.Stepwise ? "only the stepwise searches ran."
            : size.Found.Unfitted.Count > 0 ? "some refits did not converge."
            : "the search stopped at its time limit."
        );

    private static string Masking(RowSet set) =>
        $"together their Cook's distance is {Prose.Number(set.Measures[SetMeasure.Cook])}, "
        + $"and alone at most {Prose.Number(set.CookAlone.Max())}.";

    private string Label(SetPattern pattern) =>
        pattern switch
        {
            SetPattern.Plain => "",
            SetPattern.ContainsInfluentialRow => $"contains an influential {names.Noun}",
            _ => pattern.Key(),
        };

    private IEnumerable<string> BriefFindings() =>
        sizes
            .SelectMany(size => size.Found.Sets)
            .Where(set => set.Pattern == SetPattern.Masked && set.Measures[SetMeasure.Cook] >= NotableCook)
            .Take(1)
            .Select(set => $"{names.Subject(set.Units)} mask each other: {Masking(set)}");

    /// <summary>In brief, a loss of rank is left to the diagnostics of single rows.</summary>
    private IEnumerable<string> Losses() =>
        unranked
            .Skip(isBrief ? 1 : 0)
            .Where(kind => kind.Sets.Count > 0)
            .Select(kind =>
                $"Without {names.Name(kind.Sets[0])} "
                + $"{kind.Effect}{(kind.Sets.Count > 1 ? ", as without the other sets listed apart" : "")}."
            );

    private string Finding(SetsOfSize size)
    {
        var (settings, found, _) = size;
        string among = $"Of the {Prose.Count(found.SetCount, "set")} of {settings.Size}";
        if (found.Sets is not [var first, ..])
        {
            return found.Proved
                ? $"{among}, each "
                    + (found.Separating.Count > 0 ? "leaves no estimate" : "costs rank")
                    + (settings.Minimal ? " or contains a smaller influential one." : ".")
                : $"{among}, none was found that can be ranked.";
        }

        string less = settings.Minimal ? ", less those that contain a smaller influential one" : "";
        return $"{among}{less}, the first by {Title} is {names.Name(first.Units)}, "
            + $"at {Prose.Number(first.Value)} ({(found.Proved ? "proved" : "not proved")}).{Pattern(first)}";
    }

    private string Pattern(RowSet set)
    {
        string Strongest() => names.Name([set.Units.Zip(set.CookAlone).MaxBy(row => row.Second).First]);
        return set.Pattern switch
        {
            SetPattern.Masked => $" They mask each other: {Masking(set)}",
            SetPattern.Cancels => " Their effects on the coefficients cancel.",
            SetPattern.ContainsInfluentialRow =>
                $" Their effect is mostly that of {Strongest()}, which is influential alone.",
            _ => "",
        };
    }

    private Grid Ranking(string caption, IEnumerable<RowSet> sets)
    {
        T[] IfCook<T>(T value) => job.Subject.HasCook ? [value] : [];

        // Only ordinary least squares has an outlier test.
        T[] Tested<T>(T value) => sets.All(set => set.Measures.ContainsKey(SetMeasure.Outlier)) ? [value] : [];
        string[] headings =
        [
            Members,
            Headings.Of(measure),
            .. IfCook("Largest Cook's alone"),
            .. Tested("Bonferroni p"),
            "Pattern",
        ];
        return Grid.Of(caption, headings, sets, set =>
            [
                names.Cell(set.Units),
                set.Value,
                .. IfCook(set.CookAlone.Max()),
                .. Tested(set.BonferroniP),
                Label(set.Pattern),
            ]
        );
    }

    private IEnumerable<Grid> Tables(SetsOfSize size)
    {
        var (settings, found, guesses) = size;
        string caption = $"Sets of {settings.Size} by {Title}{(found.Proved ? "" : ", not proved")}";
        string[] measures = [.. found.Sets.Take(1).SelectMany(set => SubsetsResults.MeasuresOf(job, set).Keys)];
        yield return Ranking(caption, found.Sets).Summarized(!isBrief);
        yield return Grid.Of(
            $"Every measure of those sets of {settings.Size}",
            [Members, .. measures.Select(Headings.Of)],
            found.Sets,
            set => [names.Cell(set.Units), .. SubsetsResults.MeasuresOf(job, set).Values]
        );
        if (isBrief)
            yield break;

        Cell[] Without(RowSet set) => [names.Cell(set.Units), .. set.Estimates.Take(job.Subject.Names.Count)];
        yield return new Grid(
            $"Coefficients without those sets of {settings.Size}",
            [$"Without {names.Noun}s", .. job.Subject.Names],
            [
                ["none", .. job.Subject.Model.Estimates.Take(job.Subject.Names.Count)],
                .. found.Sets.Select(Without),
            ]
        );
        var stepwise = Grid.Of(
            $"Sets of {settings.Size} from the stepwise searches, which prove nothing",
            ["Search", "Rows", Headings.Of(settings.Measure.Key())],
            guesses,
            guess => [guess.Method, names.Cell(guess.Set.Rows), guess.Set.Value]
        );
        yield return stepwise.Summarized(when: settings.Stepwise);
    }
}
