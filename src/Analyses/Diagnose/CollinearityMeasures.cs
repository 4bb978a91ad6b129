using Influence.Contracts.Results;
using Influence.Numerics.Collinearity;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Analyses.Diagnose;

/// <summary>How nearly the columns depend on each other, and the rows that make it so or hide it.</summary>
internal static class CollinearityMeasures
{
    // Up to here the decomposition takes a moment, and no time limit leaves it out.
    private const int QuickColumns = 100;

    /// <summary>Null for a model without columns.</summary>
    public static CollinearityResult? Of(JobContext job, SliceClock clock)
    {
        if (job.Fit.Rank == 0)
            return null;
        var result = Inflation(job.Fit.Model);
        if (job.Fit.Rank <= QuickColumns)
            return WithIndices(job, result);
        if (job.Fit.Rank <= ConditionIndices.MaxColumns)
            clock.TryRun(() => result = WithIndices(job, result));
        return result;
    }

    /// <summary>The variance inflation alone, which any regression has.</summary>
    public static CollinearityResult Inflation(FittedModel model) =>
        new() { ConditionNumber = double.NaN, Vif = [.. VarianceInflation.Of(model).Select(Describe)] };

    private static VifResult Describe(VarianceInflation one) =>
        new()
        {
            Name = one.Term.Name,
            Value = one.Value,
            Degrees = one.Degrees,
            Adjusted = one.Adjusted,
        };

    private static CollinearityResult WithIndices(JobContext job, CollinearityResult result)
    {
        var indices = new ConditionIndices(job.Fit);
        var (rows, complete) = indices.NotableRows(job.Cases);
        static ConditionIndexResult Index(double index, double[] shares) =>
            new() { Index = index, Proportions = shares };
        CollinearityRowResult Row(int row, double without) =>
            new()
            {
                Row = job.Model.RowNumbers[row],
                ConditionNumberWithout = without,
                Effect = without < indices.ConditionNumber ? "creates" : "hides",
            };
        return result with
        {
            ConditionNumber = indices.ConditionNumber,
            ConditionIndices = [.. indices.Indices.Zip(indices.Proportions, Index)],
            Rows = [.. rows.Take(job.Top).Select(row => Row(row.Row, row.Without))],
            RowsComplete = complete,
        };
    }
}
