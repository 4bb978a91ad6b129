using Influence.Numerics.Algebra;

namespace Influence.Numerics.Sweeps;

/// <summary>
/// A reduced model's figures (Gupta and Huang 1995, sections 3 and 4). Terms and rows are indexes from 0.
/// </summary>
public sealed class SweptModel
{
    private SweptModel(SweepProblem problem, ReducedFit model)
    {
        var fit = problem.Fit;
        Terms = model.Terms;
        Columns = model.Columns + fit.AbsorbedRank;
        Rss = model.Rss;
        Lambda = LambdaOf(problem, model);
        Gamma = problem.GammaKey(model.Extra, model.Columns) - fit.Rank + fit.AbsorbedRank;
    }

    /// <summary>The terms that it holds.</summary>
    public IReadOnlyList<int> Terms { get; }

    /// <summary>Its columns, with the intercept or the absorbed effects.</summary>
    public int Columns { get; }

    /// <summary>Its residual sum of squares.</summary>
    public double Rss { get; }

    /// <summary>The estimated noncentrality: what the model loses against the full one.</summary>
    public double Lambda { get; }

    /// <summary>The unbiased estimate of its standardised total squared error; lower is better.</summary>
    public double Gamma { get; }

    /// <summary>The unbiased estimate of the noncentrality.</summary>
    public double Bias => (Gamma - Columns) / 2;

    /// <summary>Mallows' Cp.</summary>
    public double Cp => (2 * Lambda) + Columns;

    /// <summary>The sum of squared predicted residuals; NaN where a row has leverage 1.</summary>
    public double Press { get; private init; }

    /// <summary>The largest D over the deletions that are not influential in the full model.</summary>
    public double MaxD { get; private init; }

    /// <summary>The rows whose deletion gives <see cref="MaxD"/>.</summary>
    public IReadOnlyList<int> MaxDRows { get; private init; } = [];

    /// <summary>Whether <see cref="MaxD"/> reaches the threshold for the model's size.</summary>
    public bool IsInferior { get; private init; }

    internal static SweptModel Of(
        SweepProblem problem,
        ReducedFit model,
        double[] predicted,
        double worstExcess,
        int[] worstRows
    ) =>
        new(problem, model)
        {
            Press = Vectors.SumOfSquares(predicted),
            MaxD = problem.D(worstExcess, model.Columns),
            MaxDRows = worstRows,
            IsInferior = worstExcess >= problem.Ratio(model.Columns) - 1,
        };

    internal static double LambdaOf(SweepProblem problem, ReducedFit model) =>
        ((problem.Fit.ResidualDegrees * model.Extra / problem.Fit.Rss) - (problem.Fit.Rank - model.Columns)) / 2;
}
