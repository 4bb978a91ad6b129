using Influence.Contracts.Options;
using Influence.Contracts.Results;
using Influence.Numerics.Searching;
using Influence.Numerics.TwoWay;

namespace Influence.Analyses.TwoWay;

/// <summary>The additive fit of a two-way table, and five tests of it.</summary>
internal sealed class TwoWayAnalysis : IAnalysis
{
    private const double SimulatedCells = 2e8;

    private readonly TwoWayTable table;
    private readonly AdditiveFit fit;
    private readonly SimulationSettings settings;

    // Null where the table is exactly additive.
    private readonly Simulated? simulated;

    public TwoWayAnalysis(JobContext job, TwoWayTable table)
    {
        (this.table, fit) = (table, new(table.Values));
        int trials = job.Spec.TwoWay.Simulations ?? DefaultTrials(job.Spec.Alpha);
        settings = new(fit.Rows, fit.Columns, trials, job.Spec.Seed, job.Spec.Alpha);
        if (fit.IsPerfect)
            return;
        var (worst, interaction) = (Nonadditivity.MaximumNormedResidual(fit), Nonadditivity.JohnsonGraybill(fit));
        var simulation = new NullSimulation(settings, worst.Normed, interaction.Share);
        simulated = new(
            worst,
            interaction,
            simulation,
            new("additive-tables", "Simulating additive tables", () => simulation)
        );
    }

    public IReadOnlyList<Pipeline> Pipelines => simulated is null ? [] : [Pipeline.Of(simulated.Step, timeLimit: null)];

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var result = simulated is null
            ? Fitted()
            : WithSimulated(Fitted(), simulated, outcomes.Of(simulated.Step).State);
        return new(new JobResult { TwoWay = result }, new TwoWayChapter(table, fit, result, settings).Write());
    }

    private static FTestResult Describe(FRatio test) =>
        new()
        {
            SumOfSquares = test.SumOfSquares,
            Degrees = test.Degrees,
            ErrorDegrees = test.ErrorDegrees,
            Statistic = test.Statistic,
            PValue = test.PValue,
        };

    private static TwoWayFactor Describe(
        Side side,
        double[] effects,
        FRatio test,
        (FRatio Test, double[] Slopes)? mandel,
        double[]? vector
    )
    {
        TwoWayLevel Level(string name, int level) =>
            new()
            {
                Name = name,
                Effect = effects[level],
                Slope = mandel?.Slopes[level] ?? double.NaN,
                Vector = vector?[level] ?? double.NaN,
            };
        return new()
        {
            Name = side.Name,
            Test = Describe(test),
            Mandel = mandel is null ? null : Describe(mandel.Value.Test),
            Levels = [.. side.Levels.Select(Level)],
        };
    }

    /// <summary>Enough for a critical value at a small level too, where the table's size allows.</summary>
    private int DefaultTrials(double alpha)
    {
        const int Least = JobOptions.TwoWay.UsualSimulations + 1;
        double wanted = Math.Clamp(100 / alpha, Least, JobOptions.TwoWay.MaxSimulations + 1);
        int thousands = (int)Math.Max(1, Math.Min(wanted, SimulatedCells / fit.Rows / fit.Columns) / 1000);
        return (1000 * thousands) - 1;
    }

    private TwoWayResult Fitted()
    {
        var tukey = fit.IsPerfect ? null : Nonadditivity.Tukey(fit);
        var byRows = fit.IsPerfect ? null : Nonadditivity.MandelRows(fit);
        var byColumns = fit.IsPerfect ? null : Nonadditivity.MandelColumns(fit);
        double slope = tukey?.Slope ?? double.NaN;
        return new TwoWayResult
        {
            Mean = fit.Mean,
            Rss = fit.Rss,
            Degrees = fit.Degrees,
            Sigma = Math.Sqrt(fit.Rss / fit.Degrees),
            Rows = Describe(table.Rows, fit.RowEffects, fit.RowTest, byRows, simulated?.Interaction.Rows),
            Columns = Describe(
                table.Columns,
                fit.ColumnEffects,
                fit.ColumnTest,
                byColumns,
                simulated?.Interaction.Columns
            ),
            Tukey = tukey is null ? null : Describe(tukey.Value.Test),
            TukeySlope = slope,
            TukeyPower = table.Values.All(row => row.Min() > 0) ? 1 - (slope * fit.Mean) : double.NaN,
        };
    }

    private TwoWayResult WithSimulated(TwoWayResult result, Simulated tests, SimulationState state)
    {
        var (worst, interaction, simulation, _) = tests;
        return result with
        {
            Simulations = settings.Trials,
            MaximumNormedResidual = new()
            {
                Row = table.Rows.Levels[worst.Row],
                Column = table.Columns.Levels[worst.Column],
                Statistic = worst.Normed,
                Critical = NullSimulation.Critical(state.Normed),
                PValue = simulation.PValue(state.Normed),
                BonferroniP = worst.BonferroniP,
                Predicted = table.Values[worst.Row][worst.Column] - worst.Excess,
            },
            JohnsonGraybill = new()
            {
                Statistic = interaction.Share,
                Critical = NullSimulation.Critical(state.Share),
                PValue = simulation.PValue(state.Share),
                Eigenvalue = interaction.Size * interaction.Size,
                Variance = interaction.Rss / (fit.Degrees * (1 - simulation.MeanShare(state))),
            },
        };
    }

    private sealed record Simulated(
        WorstCell Worst,
        RankOneInteraction Interaction,
        NullSimulation Simulation,
        Step<IndexRange, SimulationState> Step
    );
}
