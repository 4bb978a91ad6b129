namespace Influence.Numerics.Sweeps.Acceptance;

/// <summary>
/// Decides whether one reduced model is acceptable. A model's ‖z‖² is its rise in SS over the full model's.
/// </summary>
internal interface IAcceptability
{
    /// <summary>By size, the ‖z‖² below which every deletion finds a model acceptable.</summary>
    double[] AcceptableBelow { get; }

    /// <summary>
    /// By size, the ‖z‖² above which some deletion finds a model inferior. It falls as the size rises.
    /// </summary>
    double[] InferiorAbove { get; }

    /// <summary>A rough cost of <see cref="PassesEveryDeletion"/>.</summary>
    double OperationsPerTest { get; }

    bool PassesEveryDeletion(ReducedFit model);

    /// <summary>The verdict where the two limits give it whatever the rounding, and otherwise null.</summary>
    bool? Settle(SweepProblem problem, int columns, double extra)
    {
        double error = problem.Margin * (problem.Fit.Rss + extra);
        if (!problem.IsReduced(columns) || extra - error > InferiorAbove[columns])
            return false;
        return extra + error < AcceptableBelow[columns] ? true : null;
    }
}
