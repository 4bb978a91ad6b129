using Influence.Numerics.Algebra;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps.Sets;

namespace Influence.Numerics.Sweeps.Stability;

/// <summary>
/// Judges the nominees of one set's own search, by the same scores as the contenders. It asks for no size that those
/// settle.
/// </summary>
internal sealed class DeletionJudge : IModelJudge
{
    private const double ErrorPerColumn = 1e-14;

    private readonly SweepProblem problem;
    private readonly Contest contest;
    private readonly double[] covered;
    private readonly Func<int[], ReducedSets?> modelOf;
    private readonly double relativeError;
    private readonly double lengthError;

    public DeletionJudge(SweepProblem problem, Contest contest, double[] covered, Func<int[], ReducedSets?> modelOf)
    {
        (this.problem, this.contest, this.covered, this.modelOf) = (problem, contest, covered, modelOf);

        // The deleted space's inner products are off by rounding, which weighs more as the set nears costing rank.
        // Its response is off by rounding of the response with all rows, which a gross outlier dominates.
        var (fit, set) = (problem.Fit, contest.Set);
        relativeError = problem.Margin + (ErrorPerColumn * fit.Rank / set.Complement.Determinant);
        double spread = Vectors.Norm(fit.Effects.AsSpan(fit.Design.HasIntercept ? 1 : 0));
        lengthError = ErrorPerColumn * fit.Rank * (spread + Math.Sqrt(fit.Rss) + (set.Refit is null ? set.Shift : 0));
        Cutoffs = new double[fit.Rank + 2];
        Array.Fill(Cutoffs, double.NegativeInfinity);
        UpdateCutoffs();
    }

    public double[] Cutoffs { get; }

    public void Offer(int[] terms)
    {
        if (modelOf(terms) is { } model && contest.Challenge(model))
            UpdateCutoffs();
    }

    private void UpdateCutoffs()
    {
        for (int columns = 1; columns <= problem.Fit.Rank; columns++)
        {
            bool isSettled = contest.WholeLimit(columns) <= covered[columns];
            double limit = isSettled ? double.NegativeInfinity : contest.DeletedLimit(columns);
            Cutoffs[columns] = limit < 0 ? limit : Math.Pow(Math.Sqrt(limit * (1 + relativeError)) + lengthError, 2);
        }
    }
}
