using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility;

/// <summary>A bracket whose set is of rows or of groups, and whether it is closed.</summary>
internal sealed record ConclusionBounds(Bracket Bracket, bool Proved);

/// <summary>The bounds for one coefficient's conclusions. Each is null where there is no such conclusion.</summary>
internal sealed record CoefficientBounds(int Index, ConclusionBounds? Sign, ConclusionBounds? Significance);

/// <summary>
/// A <see cref="CoefficientSearch"/> on a <see cref="Budget"/> for the sign and the significance of each coefficient.
/// With hundreds of columns or a million rows there is not enough for all, so the slopes come first and the last
/// coefficients are not searched.
/// </summary>
internal sealed class ConclusionSearch : RangeSearch<CoefficientBounds[]>
{
    // Operations for all conclusions.
    private const double Total = 1.2e10;

    // One conclusion gets up to so many times the least that it needs.
    private const double Ample = 10;

    // The least that bounds on rows need: for each cell and each row of a pass, and for the cube of the columns.
    private const double OperationsPerCell = 15;
    private const double OperationsPerRow = 600;
    private const double OperationsPerCube = 6;

    private readonly FittedModel model;
    private readonly FragilitySettings settings;
    private readonly RowSpaces? spaces;
    private readonly int[] order;
    private readonly int searched;

    public ConclusionSearch(FittedModel model, double alpha, Grouping? groups)
        : base(model.Estimates.Length)
    {
        (this.model, Coefficients) = (model, model.Inference.Tests);
        settings = new()
        {
            Coefficient = "",
            Alpha = alpha,
            Groups = groups,
        };
        spaces = model is LinearModel linear ? new(linear.Fit) : null;
        order = [.. Enumerable.Range(0, Coefficients.Count).OrderBy(j => model.Design.RoleOf(Coefficients[j].Name))];
        double least = LeastCost();
        searched = (int)Math.Min(Coefficients.Count, Total / (2 * least));
        Operations = Math.Min(Total / (2 * Math.Max(searched, 1)), Math.Max(Budget.Usual, Ample * least));
    }

    public IReadOnlyList<Coefficient> Coefficients { get; }

    /// <summary>What one conclusion may cost.</summary>
    public double Operations { get; init; }

    public override CoefficientBounds[] Empty => [];

    public override CoefficientBounds[] Merge(CoefficientBounds[] left, CoefficientBounds[] right) =>
        [.. left, .. right];

    public override CoefficientBounds[] Share(CoefficientBounds[] state) => [];

    /// <summary>What is known of a coefficient with no search.</summary>
    public CoefficientBounds Unsearched(int index)
    {
        var (_, estimate, _, _, pValue) = Coefficients[index];
        var open = new ConclusionBounds(new(1, null), Proved: false);
        var significance =
            double.IsNaN(pValue) ? null
            : pValue >= settings.Alpha ? new(new(0, []), Proved: true)
            : open;
        return new(index, estimate == 0 ? null : open, significance);
    }

    protected override CoefficientBounds[] Run(IEnumerable<long> indexes, CoefficientBounds[] known) =>
        [.. indexes.Select(place => place < searched ? Examine(order[place]) : Unsearched(order[place]))];

    private double LeastCost()
    {
        if (FragilityProblem.BoundedTarget(model, settings with { Target = FragilityTarget.Significance }) is null)
            return GreedyRefits.FewestRefits * 2 * model.FitCost;
        double width = model.Estimates.Length + (model.Tangent.Factors.Absorbed?.MinorLevelCount ?? 0);
        return (model.RowCount * ((OperationsPerCell * width) + OperationsPerRow))
            + (OperationsPerCube * Math.Pow(width, 3));
    }

    private CoefficientBounds Examine(int index)
    {
        var about = settings with { Coefficient = Coefficients[index].Name };
        var sign = Examine(about, hint: null);

        // A set that flips the sign takes the significance too, if it leaves a test.
        var significance = Unsearched(index).Significance;
        if (significance is { Proved: false })
            significance = Examine(about with { Target = FragilityTarget.Significance }, hint: sign?.Bracket.Rows);
        return new(index, sign, significance);
    }

    private ConclusionBounds? Examine(FragilitySettings about, int[]? hint)
    {
        try
        {
            var search = new CoefficientSearch(model, about, new(Operations, hint), spaces);
            var found = search.Bounds(SerialRunner.Run(search.Steps));
            return new(found.Bracket, found.Proved);
        }
        catch (BadInputException)
        {
            // The estimate is zero to rounding, or has no test.
            return null;
        }
    }
}
