using Influence.Numerics.Searching;

namespace Influence.Numerics.Sweeps.Sets;

/// <summary>The models that will be reported, and each one's worst set so far.</summary>
internal sealed record WorstSets(int[][] Models, Ranked?[] Worst);

/// <summary>The pass over all sets that gives each listed model its largest D.</summary>
internal sealed class WorstSearch(SweepProblem problem, SetBlocks sets) : RangeSearch<WorstSets>(sets.BlockCount)
{
    public override WorstSets Empty => new([], []);

    public override IReadOnlyList<IndexRange> Split(WorstSets start) =>
        start.Models.Length == 0 ? [] : base.Split(start);

    public override WorstSets Share(WorstSets state) => state with { Worst = [] };

    public override WorstSets Merge(WorstSets left, WorstSets right)
    {
        Ranked? Worse(int model) =>
            new[] { left.Worst.ElementAtOrDefault(model), right.Worst.ElementAtOrDefault(model) }
                .OfType<Ranked>()
                .Min(Ranked.Order);
        var models = Enumerable.Range(0, Math.Max(left.Worst.Length, right.Worst.Length));
        return new(left.Models.Length > 0 ? left.Models : right.Models, [.. models.Select(Worse)]);
    }

    protected override WorstSets Run(IEnumerable<long> indexes, WorstSets known)
    {
        var models = Array.ConvertAll(known.Models, terms => new ReducedSets(problem, terms));
        var worst = new Ranked?[models.Length];
        foreach (var block in indexes.Select(sets.Block))
        {
            for (int model = 0; model < models.Length; model++)
                worst[model] = models[model].Worst(block, worst[model]);
        }

        return new([], worst);
    }
}
