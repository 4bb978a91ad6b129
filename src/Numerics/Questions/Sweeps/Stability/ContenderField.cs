using System.Runtime.CompilerServices;
using Influence.Numerics.Sweeps.Sets;

namespace Influence.Numerics.Sweeps.Stability;

/// <summary>The contenders, ready to meet one set after another. One instance serves one slice.</summary>
internal sealed class ContenderField(SweepProblem problem, Contenders contenders, SelectedModels models)
{
    private readonly ReducedSets chosen = models.Of(contenders.Chosen);
    private readonly ReducedSets?[][] ready = Array.ConvertAll(contenders.BySize, size =>
        new ReducedSets?[size.Length]
    );

    /// <summary>The best contender without a set, and whether no other model can beat it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Contest Contest, bool IsSettled) Hold(DeletedSet set)
    {
        var contest = new Contest(problem, set, chosen);
        double margin = problem.Margin / set.LeastEigenvalue;
        for (int columns = 1; columns < ready.Length; columns++)
        {
            var ofSize = contenders.BySize[columns];
            if (ofSize.Length == 0)
                continue;
            var (wholeLimit, deletedLimit) = (contest.WholeLimit(columns), contest.DeletedLimit(columns));
            for (int place = 0; place < ofSize.Length && ofSize[place].Value <= wholeLimit; place++)
            {
                var model = ready[columns][place] ??= models.Of(ofSize[place].Indexes);
                double least = (ofSize[place].Value * (1 - margin)) - (model.MostExplainedBy(set) * (1 + margin));
                if (least <= deletedLimit && model != chosen && contest.Challenge(model))
                    deletedLimit = contest.DeletedLimit(columns);
            }
        }

        bool isSettled = true;
        for (int columns = 1; isSettled && columns < ready.Length; columns++)
            isSettled = contest.WholeLimit(columns) <= contenders.Covered[columns];
        return (contest, isSettled);
    }
}
