using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Numerics.Cases;
using Influence.Numerics.Subsets;

namespace Influence.Analyses.Subsets;

/// <summary>Sets as result.json has them.</summary>
internal sealed class SubsetsResults(JobContext job)
{
    public SubsetsResult Of(SetsOfSize size) =>
        new()
        {
            Size = size.Settings.Size,
            Measure = size.Settings.Measure.Key(),
            Minimal = size.Settings.Minimal,
            Proved = size.Found.Proved,
            SetCount = size.Found.SetCount,
            Sets = [.. size.Found.Sets.Select(Result)],
            RankDeficient = [.. size.Found.RankDeficient.Select(job.RowNumbers)],
            RankDeficientGroups = size.Found.RankDeficientGroups?.Select(set => job.Units.Texts(set)!).ToArray(),
            Stepwise = [.. size.Guesses.Select(guess => Result(guess.Method, guess.Set))],
        };

    private StepwiseResult Result(string method, RowSet set) =>
        new()
        {
            Method = method,
            Rows = job.RowNumbers(set.Rows),
            Value = set.Value,
        };

    private RowSetResult Result(RowSet set) =>
        new()
        {
            Rows = job.RowNumbers(set.Rows),
            Groups = job.Units.Texts(set.Groups),
            Value = set.Value,
            Measures = set.Measures.ToDictionary(one => one.Key.Key(), one => one.Value),
            CookAlone = set.CookAlone,
            BonferroniP = set.BonferroniP,
            Pattern = set.Pattern.Key(),
            CoefficientsWithout = FitAnalysis.Named(job.Fit, set.Estimates),
        };
}
