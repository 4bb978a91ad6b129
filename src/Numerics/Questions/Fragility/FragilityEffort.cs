using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility.Sets;

namespace Influence.Numerics.Fragility;

/// <summary>
/// How much each step of a <see cref="FragilitySearch"/> may do, in operations or readings of its clock.
/// </summary>
internal sealed record FragilityEffort(Effort Greedy, int Trials, double TrialOperations, double FirstPairOperations)
{
    private const int MostTrials = 48;
    private const int RowsPerTrial = 4;
    private const int TrialsOnBudget = 4;
    private const int MostReadings = 4000;
    private const int RefitsToAfford = 20;

    // Between two readings of the clock, for each row; the search of sizes also takes one for each column.
    private const double OperationsOfBox = 600;
    private const double OperationsOfSize = 60;

    public long BoxReadings { get; private init; } = long.MaxValue;

    public long SizeReadings { get; private init; } = long.MaxValue;

    public bool TakesEveryPair { get; private init; } = true;

    public bool AffordsRefits { get; private init; } = true;

    /// <summary>Growing a row at a time is what keeps the set no larger than a plain greedy search's.</summary>
    public static FragilityEffort Full(LinearFit fit) =>
        new(
            new(Growing: 6e9, Shrinking: 5e8),
            Math.Min(MostTrials, fit.RowCount / RowsPerTrial),
            TrialOperations: 4e8,
            FirstPairOperations: 3e8
        );

    /// <summary>
    /// Each step gets a share. They add up to more than the whole, since few searches need every step.
    /// </summary>
    public static FragilityEffort Within(Budget budget, LinearFit fit)
    {
        double all = budget.Operations;
        long Readings(double perRow) => (long)Math.Min(MostReadings, all / 3 / fit.RowCount / perRow);
        bool affordsRefits = RefitsToAfford * fit.RefitCost <= all;
        return new(
            new(Growing: all / 3, Shrinking: all / 10),
            all <= Budget.Usual ? TrialsOnBudget : 0,
            all / (2 * TrialsOnBudget),
            all / 4
        )
        {
            BoxReadings = Readings(OperationsOfBox),
            SizeReadings = affordsRefits ? Readings(fit.Rank + OperationsOfSize) : 0,
            TakesEveryPair = false,
            AffordsRefits = affordsRefits,
        };
    }
}
