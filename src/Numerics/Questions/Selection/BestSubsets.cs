using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection;

/// <summary>A subset of the terms.</summary>
/// <param name="Terms">Their indexes, rising.</param>
/// <param name="Columns">The model's rank, with the intercept or the absorbed effects.</param>
/// <param name="Rss">Its residual sum of squares.</param>
public sealed record Subset(IReadOnlyList<int> Terms, int Columns, double Rss);

/// <summary>The best models with one number of columns.</summary>
/// <param name="Columns">Their rank.</param>
/// <param name="Models">The models, best first.</param>
/// <param name="LowerBound">A residual sum of squares that no model of this size is below.</param>
public sealed record SubsetsOfSize(int Columns, IReadOnlyList<Subset> Models, double LowerBound);

/// <summary>The best subsets of a design's terms, found by branch and bound.</summary>
public sealed class BestSubsets
{
    /// <summary>Summarises a state, whose floors say what has been proved.</summary>
    internal BestSubsets(IModelChoice problem, SelectState state)
    {
        int absorbed = problem.Fit.AbsorbedRank;
        var overall = Incumbents.Overall(problem, state);
        var listed = overall.Select(model => model.Indexes).ToHashSet(IndexesComparer.Instance);
        Subset[] Models(int columns) =>
            [
                .. state
                    .OfSize(columns)
                    .Where(model => !problem.Settings.BestOnly || listed.Contains(model.Indexes))
                    .Select(model => new Subset(model.Indexes, columns + absorbed, model.Value)),
            ];
        BySize =
        [
            .. Enumerable
                .Range(0, state.BySize.Length)
                .Select(Models)
                .Where(models => models.Length > 0)
                .Select(models => new SubsetsOfSize(
                    models[0].Columns,
                    models,
                    Math.Min(
                        models[0].Rss,
                        Math.Max(problem.LeastLoss, state.Floors.ElementAtOrDefault(models[0].Columns - absorbed))
                    )
                )),
        ];
        if (overall.Length == 0)
            throw ChosenModel.None();
        Best = BySize.SelectMany(size => size.Models).First(model => model.Terms.SequenceEqual(overall[0].Indexes));
    }

    /// <summary>The best model by the criterion.</summary>
    public Subset Best { get; }

    /// <summary>The best models of each size that has any, by rising size.</summary>
    public IReadOnlyList<SubsetsOfSize> BySize { get; }

    /// <summary>Whether every list is proved: false after a time limit, or with a tolerance.</summary>
    public bool Proved { get; internal init; }

    /// <summary>Whether <see cref="Best"/> is proved, as it can be where the other sizes are not.</summary>
    public bool BestProved { get; internal init; }

    /// <summary>Whether the search ended before its time did.</summary>
    internal bool IsFinished { get; init; }

    /// <summary>The terms of a model that might belong, but whose fit did not converge.</summary>
    internal int[]? Unfitted { get; init; }

    /// <summary>Searches on all of this process's cores.</summary>
    /// <param name="design">The response and the candidate terms.</param>
    /// <param name="settings">
    /// What to look for; by default the best model of each size, and the best of those by BIC.
    /// </param>
    /// <param name="cancellationToken">Abandons the search.</param>
    /// <exception cref="BadInputException">No model can be chosen for this design.</exception>
    public static BestSubsets Find(
        Design design,
        SelectSettings? settings = null,
        CancellationToken cancellationToken = default
    )
    {
        settings ??= new SelectSettings();
        var fit = LinearFit.Of(design);
        ArgumentOutOfRangeException.ThrowIfLessThan(settings.Top, 1);
        ArgumentOutOfRangeException.ThrowIfNegative(settings.Tolerance);
        var pipeline = new SelectPipeline(new SelectionProblem(fit, settings));
        return pipeline.Conclude(LocalRunner.Run(pipeline.Steps, cancellationToken));
    }
}
