using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps.Sets;

namespace Influence.Numerics.Sweeps.Rows;

/// <summary>
/// The best model so far with all rows, and without each row. Threads share it: scores only fall, so one that reads
/// them while another offers a model sees bounds that are at worst a little loose.
/// </summary>
internal sealed class RowChampions
{
    private readonly SweepProblem problem;
    private readonly RowFacts rows;
    private readonly Lock gate = new();
    private readonly HashSet<int[]> offered = new(IndexesComparer.Instance);
    private readonly int[][] champions;

    public RowChampions(SweepProblem problem, RowFacts rows)
    {
        this.problem = problem;
        this.rows = rows;
        champions = new int[problem.Fit.RowCount][];
        Scores = new double[rows.PaddedCount];
        Array.Fill(Scores, double.NegativeInfinity);
        foreach (int row in rows.Deletable)
            Scores[row] = double.PositiveInfinity;
        WholeReach = new double[problem.Fit.Rank + 1];
    }

    /// <summary>The best model with all rows.</summary>
    public Ranked Whole { get; private set; } = new([], double.PositiveInfinity);

    /// <summary>The best score without each row; −∞ where the row cannot be deleted.</summary>
    public double[] Scores { get; }

    /// <summary>By size, the ‖z‖² above which a model is not the best with all rows.</summary>
    public double[] WholeReach { get; }

    public int[] Without(int row) => champions[row];

    /// <summary>
    /// The distinct models that hold a title. Offering just these to an empty table rebuilds this one.
    /// </summary>
    public int[][] Holders()
    {
        lock (gate)
            return [.. rows.Deletable.Select(Without).Append(Whole.Indexes).Distinct().Order(IndexesComparer.Instance)];
    }

    public void Offer(int[] terms)
    {
        lock (gate)
        {
            if (offered.Contains(terms))
                return;
        }

        var model = new ReducedFit(problem, terms);
        double[] extraWithout = model.WithoutEachRow().Extra;
        lock (gate)
        {
            // Only winners are remembered, so that memory does not grow with the models.
            if (Challenge(model, extraWithout))
            {
                offered.Add(terms);
                UpdateReach();
            }
        }
    }

    private bool Challenge(ReducedFit model, double[] extraWithout)
    {
        var whole = problem.RankWithAllRows(model);
        bool won = Ranked.Order.Compare(whole, Whole) < 0;
        if (won)
            Whole = whole;
        foreach (int row in rows.Deletable)
        {
            double score = problem.ScoreWithout(SetBlocks.OfRow(problem, row), extraWithout[row], model.Columns);
            if (Ties.Compare(score, model.Terms, Scores[row], champions[row]) < 0)
                (Scores[row], champions[row], won) = (score, model.Terms, true);
        }

        return won;
    }

    private void UpdateReach()
    {
        for (int columns = 0; columns < WholeReach.Length; columns++)
            WholeReach[columns] = problem.Selection.Bar(Whole.Value * (1 + Ties.Width), columns) - problem.Fit.Rss;
    }
}
