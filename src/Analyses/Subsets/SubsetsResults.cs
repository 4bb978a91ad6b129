using Influence.Analyses.Fit;
using Influence.Analyses.Models;
using Influence.Contracts.Results;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;

namespace Influence.Analyses.Subsets;

/// <summary>Sets as result.json has them.</summary>
internal sealed class SubsetsResults(JobContext job)
{
    private readonly UnitList units = new(job.Model.Design.RowCount, job.Model.Groups);

    /// <summary>The key of the measure that ranks the sets.</summary>
    public static string MeasureOf(JobContext job, SubsetSettings settings) =>
        job.Subject.Distance ?? settings.Measure.Key();

    /// <summary>All of a set's measures, by their keys.</summary>
    public static Dictionary<string, double> MeasuresOf(JobContext job, RowSet set)
    {
        KeyValuePair<string, double>[] own = job.Subject.Distance is { } key ? [new(key, set.Value)] : [];
        return new([.. own, .. set.Measures.Select(one => KeyValuePair.Create(one.Key.Key(), one.Value))]);
    }

    public SubsetsResult Of(SetsOfSize size) =>
        new()
        {
            Size = size.Settings.Size,
            Measure = MeasureOf(job, size.Settings),
            Minimal = size.Settings.Minimal,
            Proved = size.Found.Proved,
            SetCount = size.Found.SetCount,
            Sets = [.. size.Found.Sets.Select(Result)],
            RankDeficient = [.. size.Found.RankDeficient.Select(job.RowNumbers)],
            RankDeficientGroups = size.Found.RankDeficientGroups?.Select(set => job.Units.Texts(set)!).ToArray(),
            Separating = job.Kind.Has(Ability.Deviance)
                ? [.. size.Found.Separating.Select(set => job.RowNumbers(units.RowsOf(set)))]
                : null,
            SeparatingGroups =
                job.Kind.Has(Ability.Deviance) && units.Groups is not null
                    ? [.. size.Found.Separating.Select(set => job.Units.Texts(set)!)]
                    : null,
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
            Measures = MeasuresOf(job, set),
            CookAlone = set.CookAlone,
            BonferroniP = set.BonferroniP,
            Pattern = set.Pattern.Key(),
            CoefficientsWithout = FitResults.Named(job.Subject.Names, set.Estimates),
        };
}
