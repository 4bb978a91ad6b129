using Influence.Numerics.Algebra;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;

namespace Influence.Numerics.Fragility.Choice;

/// <summary>
/// That a criterion chooses the model that it does, judged by a selection without each set. The margin is how far that
/// model's loss may rise before its nearest rival wins. Only removals that keep the full rank count.
/// </summary>
internal sealed class ChoiceClaim : Claim
{
    // A selection cannot be handed on, so it is abandoned after a share of the time limit. Nothing can be said without
    // the first, and the others are many.
    private const double ShareOfFirst = 0.8;
    private const double ShareOfLimit = 0.25;
    private const double LongestSeconds = 10;

    // A selection makes about so many fits, and as many more as the square of its terms.
    private const double FewestFits = 10;

    private readonly IModelChoice choice;
    private readonly Lazy<Ranking> whole;

    public ChoiceClaim(IModelChoice choice, UnitList units)
        : base(units, choice.Fit.Design)
    {
        this.choice = choice;
        whole = new(() => Rank(choice, top: 2, known: null));
    }

    public ChosenModel Chosen =>
        whole.Value is { Models: [var best, ..] } ranking
            ? new(best.Indexes, ranking.IsFinished, ranking.HasUnfitted)
            : throw ChosenModel.None();

    public override Attempt Full => field ??= Judge([], choice, whole.Value);

    public override double RefitCost => choice.Fit.FitCost * (FewestFits + Math.Pow(choice.Space.Terms.Count, 2));

    public override Attempt? Without(int[] units) =>
        Chosen.IsProved
        && choice.Without(Units.RowsOf(units)) is { } rest
        && Rank(rest, top: 2, Chosen.Terms) is { Models: [_, ..] } ranking
            ? Judge(units, rest, ranking)
            : null;

    public override bool? FallsWithout(int[] units) =>
        !Chosen.IsProved ? null
        : choice.Without(Units.RowsOf(units)) is not { } rest ? false
        : Rank(rest, top: 1, Chosen.Terms) switch
        {
            { Models: [var best] } when !best.Indexes.SequenceEqual(Chosen.Terms) => true,
            { IsFinished: true, HasUnfitted: false } => false,
            _ => null,
        };

    /// <summary>The best model found without some units.</summary>
    public ChosenModel? ChosenWithout(int[] units) =>
        choice.Without(Units.RowsOf(units)) is { } rest
        && Rank(rest, top: 1, Chosen.Terms) is { Models: [var best] } ranking
            ? new(best.Indexes, ranking.IsFinished, ranking.HasUnfitted)
            : null;

    /// <summary>The best models by the criterion. There are none where a known model cannot be fitted.</summary>
    private static Ranking Rank(IModelChoice among, int top, int[]? known)
    {
        var listing = among.Listing(top, bestOnly: true);
        double limit = among.Settings.TimeLimit?.TotalSeconds ?? LongestSeconds / ShareOfLimit;
        double seconds = known is null ? ShareOfFirst * limit : Math.Min(LongestSeconds, ShareOfLimit * limit);
        var clock = SliceClock.Within(TimeSpan.FromSeconds(seconds));
        var incumbents = new Incumbents(listing, SelectState.Empty);
        if (known is not null)
            incumbents.Offer(known);
        Stack<Subtree> pending = new(incumbents.Unfitted.Count > 0 ? [] : [listing.Space.Root]);
        while ((incumbents.IsEmpty || !clock.IsOver) && pending.TryPop(out var part))
            listing.Search(part, incumbents, clock).Remaining.ForEach(pending.Push);
        return new([.. incumbents.Best], pending.Count == 0, incumbents.Unfitted.Count > 0);
    }

    private Attempt Judge(int[] units, IModelChoice rest, Ranking ranking)
    {
        int[] chosen = Chosen.Terms;
        if (Array.Find(ranking.Models, model => !model.Indexes.SequenceEqual(chosen)) is not { Indexes: var rival })
        {
            // Only a search that has met every model shows that there is no other.
            double margin = ranking is { IsFinished: true, HasUnfitted: false }
                ? double.PositiveInfinity
                : double.MaxValue;
            return new(units, margin, Overturns: false, 0, () => [.. Enumerable.Repeat(double.NaN, Units.Count)]);
        }
        var (own, other) = (rest.Evaluate(chosen)!.Value, rest.Evaluate(rival)!.Value);
        double Margin(double ownFall, double otherFall) =>
            rest.Bar(rest.Score(other.Loss - otherFall, other.Columns), own.Columns) - (own.Loss - ownFall);
        double[] Forecast()
        {
            int[] rows = Columns.Others(Units.RowCount, Units.RowsOf(units));
            double[] ByUnit(double[] losses) =>
                Units.Sums(row => Array.BinarySearch(rows, row) is >= 0 and int place ? losses[place] : double.NaN);
            return [.. ByUnit(rest.RowLosses(chosen)).Zip(ByUnit(rest.RowLosses(rival)), Margin)];
        }

        return new(units, Margin(0, 0), ranking.Models[0].Indexes == rival, Ties.Width * own.Loss, Forecast);
    }

    private sealed record Ranking(Ranked[] Models, bool IsFinished, bool HasUnfitted);
}

/// <summary>The fewest units that change the choice of any model.</summary>
internal sealed class UnitChoiceSearch(ChoiceClaim claim, TimeSpan? timeLimit) : IStagedSearch<ChoiceChange>
{
    private readonly UnitSearch search = new(claim, timeLimit);

    public Pipeline Steps => search.Steps;

    public ChoiceChange Conclude(IOutcomes outcomes)
    {
        var found = search.Conclude(outcomes);
        var without = found.Bracket.Rows is { } units ? claim.ChosenWithout(units) : null;

        // The set may come from a silo that had too little time for the first selection.
        if (found.Bracket.Rows is not null && without?.Terms.SequenceEqual(claim.Chosen.Terms) is not false)
            (found, without) = (new(found.Bracket with { Rows = null }, Proved: false, found.IsFinished), null);
        return new(claim.Chosen.Terms, found.Bracket, without?.Terms)
        {
            IsChoiceProved = claim.Chosen.IsProved,
            IsNewChoiceProved = without is { IsProved: true },
            Proved = claim.Chosen.IsProved && found.Proved,
            HasUnfitted = claim.Chosen.HasUnfitted || found.Unfitted is not null,
        };
    }
}
