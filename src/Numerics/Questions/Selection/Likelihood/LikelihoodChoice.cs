using System.Collections.Concurrent;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>The models that hold all the fixed terms and any of the free, and have so many columns.</summary>
internal sealed record ModelRange(int[] Fixed, int[] Free, int LeastColumns, int MostColumns)
{
    /// <summary>The terms of the largest, rising.</summary>
    public int[] Terms() => [.. Fixed.Concat(Free).Order()];
}

/// <summary>
/// The choice among the submodels of any model that has a likelihood. One instance serves many threads.
/// </summary>
internal sealed class LikelihoodChoice : IModelChoice
{
    private const int MaxRemembered = 100_000;

    // Measured on correlated predictors, half of them near the criterion's threshold.
    private const double SecondsPerCell = 1.5e-9;
    private const double DoublingsPerTerm = 0.43;
    private const double QuickFitsPerFit = 64;

    private readonly ConcurrentDictionary<int[], Infimum> remembered = new(IndexesComparer.Instance);
    private readonly int[] widths;
    private readonly int widest;
    private readonly bool hasAliasing;
    private readonly bool[] mayHaveSize;

    public LikelihoodChoice(ISubmodels models, SelectSettings settings)
        : this(models, settings, LinearFit.Of(models.Design.WithWeights(null)).ForTermSearch) { }

    private LikelihoodChoice(ISubmodels models, SelectSettings settings, LinearFit fit)
    {
        if (Obstacle(fit.Rank) is { } obstacle)
            throw new BadInputException(obstacle);
        (Models, Settings, Fit, Space) = (models, settings, fit, ModelSpace.Of(fit, settings.Keep));
        MaxTerms = settings.MaxTerms ?? Terms.Count;
        SelectionProblem.RequireRoomForKept(MaxTerms, Space.KeptTerms.Length);
        int Rank(IEnumerable<int> terms) => Space.Factorize([.. terms.Order()]).Kept.Count;
        widths = [.. Terms.Select((term, index) => Rank(term.Requires.Append(index)) - Rank(term.Requires))];
        (widest, hasAliasing) = (widths.DefaultIfEmpty().Max(), Constants + widths.Sum() != fit.Rank);
        mayHaveSize = PossibleSizes();
        int[] Above(int term) => [.. Enumerable.Range(0, Terms.Count).Where(one => Terms[one].Requires.Contains(term))];
        TermsAbove = Columns.Tabulate(Terms.Count, Above);
        Penalties = new(this);
    }

    public ISubmodels Models { get; }

    public SelectSettings Settings { get; private set; }

    public LinearFit Fit { get; }

    public ModelSpace Space { get; }

    public Penalties Penalties { get; }

    public int MaxTerms { get; }

    public IReadOnlyList<Term> Terms => Models.Design.Terms;

    /// <summary>The interactions that leave with each term.</summary>
    public int[][] TermsAbove { get; }

    public int LargestSize => Fit.Rank;

    public double LeastLoss => 0;

    private int Constants => Fit.Design.HasIntercept ? 1 : 0;

    /// <summary>Why no model can be chosen at this rank, or null where one can.</summary>
    public static string? Obstacle(int rank) =>
        rank switch
        {
            0 => "Choosing a model needs a column that is not zero.",
            > SelectionProblem.MaxRank =>
                $"Choosing a model takes at most {SelectionProblem.MaxRank} independent columns. Use fewer terms.",
            _ => null,
        };

    /// <summary>The columns that a term adds to the intercept and the terms under it.</summary>
    public int WidthOf(int term) => widths[term];

    public ModelRange Range(int[] held, int[] free)
    {
        int least = Constants + Width(held);
        int room = Math.Clamp(MaxTerms - held.Length, 0, free.Length) * widest;
        int most = Math.Min(least + Math.Min(Width(free), room), Fit.Rank);
        return new(held, free, hasAliasing ? Space.Factorize(held).Kept.Count : least, most);
    }

    public int? RankOf(int[] terms) => Space.Evaluate(terms)?.Columns;

    /// <summary>It has no linear predictor, to save memory.</summary>
    public Infimum LeastDeviance(int[] terms)
    {
        if (remembered.TryGetValue(terms, out var known))
            return known;
        var infimum = Models.LeastDeviance(terms) with { Eta = null };
        if (remembered.Count < MaxRemembered)
            remembered[terms] = infimum;
        return infimum;
    }

    // An empty list would stop all pruning.
    public bool MayHaveSize(int columns) => mayHaveSize[columns];

    public (int Columns, double Loss)? Evaluate(int[] terms) =>
        RankOf(terms) is int columns ? (columns, LeastDeviance(terms).Deviance) : null;

    public double Score(double loss, int columns) => Penalties.Scaled(loss) + Penalties[columns];

    public double Bar(double score, int columns) => Penalties.Unscaled(score - Penalties[columns]);

    public double UsualForm(double loss, int columns) => Penalties.UsualForm(Score(loss, columns));

    public double[] RowLosses(int[] terms) => Models.RowDeviances(terms);

    public FittedModel? Fitted(int[] terms) => Models.Fit(terms);

    public LikelihoodChoice Listing(int top, bool bestOnly)
    {
        var listing = (LikelihoodChoice)MemberwiseClone();
        listing.Settings = Settings with { Top = top, BestOnly = bestOnly, Tolerance = 0 };
        return listing;
    }

    IModelChoice IModelChoice.Listing(int top, bool bestOnly) => Listing(top, bestOnly);

    public IModelChoice? Without(int[] rows) =>
        Fit.RankLoss.RefitWithout(rows) is { } refit
            ? SelectionProblem.UnlessRefused(() => new LikelihoodChoice(Models.Without(rows), Settings, refit))
            : null;

    public (List<Subtree> Remaining, long Nodes) Search(Subtree part, IModelJudge judge, SliceClock clock)
    {
        var (remaining, fits) = new DevianceWalk(this, clock).Run(new(part, 0, 0), new CutoffsBySize(judge));
        return (remaining.ConvertAll(left => left.Models), fits);
    }

    /// <summary>A limit on the terms is taken to make it short.</summary>
    public SelectEffort Effort()
    {
        int terms = Space.Root.Free.Length;
        double fits = Math.Pow(2, Settings.Exhaustive ? terms : terms * DoublingsPerTerm);
        double quickFits = fits * (Settings.Exhaustive || Models.QuickFits() is null ? QuickFitsPerFit : 1);
        return new(
            terms,
            MaxTerms < Terms.Count ? 0 : quickFits * SecondsPerCell * Fit.RowCount * Fit.Rank,
            !Settings.Exhaustive
        );
    }

    public IStagedSearch<BestSubsets> Selection() => new DevianceSelection(this);

    public AnsweredStep<ChosenModel> ChoiceStep()
    {
        var listing = Listing(top: 1, bestOnly: true);
        var step = new DevianceSearch(listing).Step("deviance-choice", "Finding the best model");
        return new(step, outcomes =>
        {
            var outcome = outcomes.Of(step);
            var best = Incumbents.Overall(listing, outcome.State.Lists).FirstOrDefault() ?? throw ChosenModel.None();
            return new(best.Indexes, outcome.IsFinished, outcome.State.Unfitted.Length > 0);
        });
    }

    public AnsweredStep<Firmnesses> FirmnessStep(Func<IOutcomes, int[]?> chosen) => new TermContest(this).Step(chosen);

    public AnsweredStep<ChangedChoices>? RowsStep(Func<IOutcomes, int[]?> chosen)
    {
        if (Models.RowContest(this) is not { } contest)
            return null;
        Step<OpenSubtree, KeyedRivals> step = new("deviance-rows", "Deleting each row", () => contest)
        {
            Effort = Step.Dominant,
            Version = 2,
            First = (earlier, _) => contest.Empty with { Chosen = chosen(earlier) },
        };
        int skipped = Enumerable.Range(0, Fit.RowCount).Count(Fit.Deletions.CostsRank);
        ChangedChoices Changes(Outcome<OpenSubtree, KeyedRivals> outcome) =>
            new(outcome.State.Best, skipped, outcome.IsFinished, outcome.State.HasUnfitted);
        return new(step, outcomes => Changes(outcomes.Of(step)));
    }

    private bool[] PossibleSizes()
    {
        if (hasAliasing)
            return Columns.Tabulate(Fit.Rank + 1, columns => columns > 0);
        var (kept, free, _) = Space.Root;
        double[] fewestTerms = Columns.Tabulate(Fit.Rank + 1, _ => double.PositiveInfinity);
        fewestTerms[Constants + Width(kept)] = kept.Length;
        foreach (int width in free.Select(WidthOf))
        {
            for (int columns = Fit.Rank; columns >= width; columns--)
                fewestTerms[columns] = Math.Min(fewestTerms[columns], fewestTerms[columns - width] + 1);
        }

        return [.. fewestTerms.Select((terms, columns) => columns > 0 && terms <= MaxTerms)];
    }

    private int Width(int[] terms)
    {
        int width = 0;
        foreach (int term in terms)
            width += widths[term];
        return width;
    }
}
