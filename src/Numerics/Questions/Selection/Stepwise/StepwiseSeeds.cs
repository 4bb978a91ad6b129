using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection.Stepwise;

/// <summary>
/// Good models at once, which prove nothing. From the full model it adds or drops the term that improves the score
/// most, as R's step() does, and goes on with swaps where that stops; then the same from the smallest model.
/// </summary>
internal sealed class StepwiseSeeds
{
    // A smaller share of a score may be rounding, and following it could go round for ever.
    private const double LeastGain = 1e-10;

    private const int MaxColumns = 1500;

    private readonly ModelSpace space;
    private readonly Func<double, int, double> score;
    private readonly SliceClock clock;
    private readonly Dictionary<int, Subset> bestBySize = [];

    private StepwiseSeeds(ModelSpace space, Func<double, int, double> score, SliceClock clock) =>
        (this.space, this.score, this.clock) = (space, score, clock);

    /// <summary>
    /// The best model met at each size, with a rough sum of squares, the best score first.
    /// With <paramref name="everySize"/> the walks go on to the other end, whatever the score.
    /// </summary>
    public static Subset[] Of(ModelSpace space, Func<double, int, double> score, bool everySize, SliceClock clock)
    {
        if (space.Compact.Columns.Length > MaxColumns)
            return [];
        var seeds = new StepwiseSeeds(space, score, clock);
        var matrix = SweptMatrix.Of(space);
        if (!space.IsSaturated)
            seeds.Backward(new StepwiseModel(space, matrix.Copy()), everySize);
        seeds.Forward(new StepwiseModel(space, matrix), everySize);
        return [.. seeds.bestBySize.Values.OrderBy(model => score(model.Rss, model.Columns))];
    }

    /// <summary>
    /// Offers seeds in turn while they may interest the judge and there is time. One at least is tried.
    /// </summary>
    public static void Offer(IEnumerable<Subset> seeds, IModelJudge judge, SliceClock clock)
    {
        const double Roughness = 1e-6;
        foreach (var seed in seeds.Where(seed => seed.Rss * (1 - Roughness) <= judge.Cutoffs[seed.Columns]))
        {
            judge.Offer([.. seed.Terms]);
            if (clock.IsOver)
                return;
        }
    }

    private void Backward(StepwiseModel model, bool everySize)
    {
        foreach (int term in space.Root.Fixed.Concat(space.Root.Free))
            model.Make(new(-1, term));
        Note(model);
        while (model.TermCount > space.MaxTerms && TryBest(model, model.Drops, double.PositiveInfinity)) { }
        Descend(model);
        while (everySize && !clock.IsOver && TryBest(model, model.Drops, double.PositiveInfinity)) { }
    }

    private void Forward(StepwiseModel model, bool everySize)
    {
        foreach (int term in space.KeptTerms)
            model.Make(new(-1, term));
        Note(model);
        if (model.Columns == 0)
            TryBest(model, Additions(model), double.PositiveInfinity);
        Descend(model);
        while (everySize && !clock.IsOver && TryBest(model, Additions(model), double.PositiveInfinity)) { }
    }

    private void Descend(StepwiseModel model)
    {
        // Rounding could let two models each seem better than the other, so the steps are counted.
        for (int steps = 0; steps < 4 * space.Terms.Count && model.Columns <= space.Rank && !clock.IsOver; steps++)
        {
            double toBeat = score(model.Rss, model.Columns) * (1 - LeastGain);
            if (!TryBest(model, model.Drops.Concat(Additions(model)), toBeat) && !TryBest(model, model.Swaps, toBeat))
                return;
        }
    }

    private IEnumerable<Move> Additions(StepwiseModel model) => model.TermCount < space.MaxTerms ? model.Additions : [];

    /// <summary>
    /// Makes the best of the moves if it beats a score. A term that adds no column leaves first, and never enters.
    /// </summary>
    private bool TryBest(StepwiseModel model, IEnumerable<Move> moves, double toBeat)
    {
        Move? best = null;
        foreach (var move in moves)
        {
            var (columns, rss) = model.After(move);
            bool isIdle = columns == model.Columns && (move.Leaves < 0 || move.Enters < 0);
            if (columns < 1 || columns > space.LargestSize || (isIdle && move.Leaves < 0))
                continue;
            double value = isIdle ? double.NegativeInfinity : score(rss, columns);
            if (value < toBeat)
                (best, toBeat) = (move, value);
        }

        if (best is not { } chosen)
            return false;
        model.Make(chosen);
        Note(model);
        return true;
    }

    private void Note(StepwiseModel model)
    {
        bool isAllowed = model.Columns > 0 && model.Columns <= space.LargestSize && model.TermCount <= space.MaxTerms;
        if (isAllowed && !(bestBySize.GetValueOrDefault(model.Columns)?.Rss < model.Rss * (1 - LeastGain)))
            bestBySize[model.Columns] = new([.. model.Terms], model.Columns, model.Rss);
    }
}
