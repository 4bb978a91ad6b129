using Influence.Analyses.Groups;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Cases;
using Influence.Numerics.Fitting;
using Influence.Reports.Csv;

namespace Influence.Analyses.Diagnose;

internal static class DiagnoseCommand
{
    public static void Check(JobSpec spec) => _ = Measures(spec);

    public static IEnumerable<IAnalysis> Analyses(JobContext job) =>
        [
            job.Subject,
            .. GroupsAnalysis.Of(job, job.Spec.DeleteBy is null ? null : job.Model.Groups),
            .. job.Subject.Rows(),
        ];

    public static CasesFormat Format(JobSpec spec) => JobOptions.Diagnose.Cases.ValueIn<CasesFormat>(spec);

    /// <summary>The standard measures, and then those asked for.</summary>
    public static IReadOnlyList<Measure> Measures(JobSpec spec) =>
        [.. MeasureColumns.Standard.Union(spec.Diagnose.Measures.SelectMany(Named))];

    /// <summary>
    /// Warns of the measures of <c>all</c> that the fit does not have, and refuses one asked for by name.
    /// </summary>
    public static string[] LeftOut(JobSpec spec, LinearFit fit)
    {
        string Warning(Measure measure) =>
            spec.Diagnose.Measures.Contains(measure.Name, StringComparer.OrdinalIgnoreCase)
                ? throw new BadInputException($"--measures {measure.Name} {measure.Obstacle(fit)}. Leave it out.")
                : $"{measure.Name} was left out: it {measure.Obstacle(fit)}.";
        return [.. Measures(spec).Where(measure => measure.Obstacle(fit) is not null).Select(Warning)];
    }

    private static IEnumerable<Measure> Named(string name)
    {
        var all = MeasureColumns.All;
        if ("all".Equals(name, StringComparison.OrdinalIgnoreCase))
            return all;
        return all.FirstOrDefault(measure => measure.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } found
            ? [found]
            : throw new BadInputException(
                $"--measures: there is no measure {Spelling.Quote(name ?? "")}. "
                    + $"{Spelling.Suggest(name ?? "", ["all", .. all.Select(measure => measure.Name)])}"
            );
    }
}
