using Influence.Contracts.Results;
using Influence.Numerics.Generalised;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;
using Influence.Numerics.Subsets.Units;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>The sets with the largest likelihood distance, and those that leave no estimate.</summary>
internal sealed class GlmSetsChapter(JobContext job, Glm glm, bool isBrief)
{
    private readonly UnitNames names = job.Units;

    private string Members => Prose.Capitalize($"{names.Noun}s");

    public Chapter Write((SubsetsResult Result, Outcome<UnitBranch, DistantSets> Outcome)[] sizes)
    {
        if (sizes is not [.., var (_, largest)])
            return Chapter.Empty;
        (Ranked[] Sets, string Effect)[] unranked =
        [
            (largest.State.RankDeficient, "the model loses rank"),
            (largest.State.Separating, "some rows are separated"),
            (largest.State.Unfitted, "the fit does not converge"),
        ];
        var lost = Grid.Of(
            "Sets that leave no estimate; no set that holds one is ranked",
            [Members, "Without them"],
            unranked.SelectMany(kind => kind.Sets.Select(set => (set.Indexes, kind.Effect))),
            line => [names.Cell(line.Indexes), line.Effect]
        );
        var losses = unranked
            .Where(kind => kind.Sets.Length > 0)
            .Select(kind => $"Without {names.Name(kind.Sets[0].Indexes)} {kind.Effect}.");
        string guide =
            "A set's likelihood distance is the rise in the deviance of all rows at the estimate without it. "
            + $"Some set always comes first. Influence is a reason to look at {names.Noun}s, not to delete them.";
        var tables = sizes.SelectMany(size => Tables(size.Result, size.Outcome.State.Top));
        var leaders = sizes.TakeLast(isBrief ? 1 : sizes.Length);
        return new()
        {
            Findings = [.. leaders.Select(size => Finding(size.Result, size.Outcome.State.Top)), .. losses],
            Warnings =
            [
                .. sizes.Where(size => !size.Result.Proved).Select(size => WhyNotProved(size.Result, size.Outcome)),
            ],
            Sections = [new($"Sets of {names.Noun}s", guide, [.. tables, lost.Summarized(!isBrief)])],
        };
    }

    private static string WhyNotProved(SubsetsResult size, Outcome<UnitBranch, DistantSets> outcome) =>
        $"The sets of {size.Size} are the best found, and not proved: "
        + (outcome.IsFinished ? "some refits did not converge." : "the search stopped at its time limit.");

    private string Finding(SubsetsResult size, Ranked[] top)
    {
        string among = $"Of the {Prose.Count(size.SetCount, "set")} of {size.Size}";
        if (size.Sets is not [var first, ..])
            return $"{among}, none {(size.Proved ? "leaves" : "was found that leaves")} an estimate.";
        string masking = first.Pattern == SetPattern.Masked.Key() ? " They mask each other." : "";
        return $"{among}, the first by likelihood distance is {names.Name(top[0].Indexes)}, "
            + $"at {Prose.Number(first.Value)} ({(size.Proved ? "proved" : "not proved")}).{masking}";
    }

    private IEnumerable<Grid> Tables(SubsetsResult size, Ranked[] top)
    {
        (Cell Members, RowSetResult Set)[] sets = [.. top.Select(set => names.Cell(set.Indexes)).Zip(size.Sets)];
        var ranking = Grid.Of(
            $"Sets of {size.Size} by likelihood distance{(size.Proved ? "" : ", not proved")}",
            [Members, GlmSetsAnalysis.Measure, "cook", "Largest cook alone"],
            sets,
            line => [line.Members, line.Set.Value, line.Set.Measures["cook"], line.Set.CookAlone.Max()]
        );
        yield return ranking.Summarized(!isBrief);
        if (isBrief)
            yield break;
        static Cell[] Without((Cell Members, RowSetResult Set) line) =>
            [line.Members, .. line.Set.CoefficientsWithout.Select(one => one.Estimate)];
        Cell[] full = ["none", .. glm.Estimates];
        yield return new Grid(
            $"Coefficients without those sets of {size.Size}",
            [$"Without {names.Noun}s", .. glm.Names],
            [full, .. sets.Select(Without)]
        );
    }
}
