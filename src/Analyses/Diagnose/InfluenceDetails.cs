using Influence.Contracts.Results;
using Influence.Numerics.Cases;
using Influence.Numerics.Errors;

namespace Influence.Analyses.Diagnose;

/// <summary>Which coefficients, predictions and terms the rows act on, and how many rows cross each cutoff.</summary>
internal sealed class InfluenceDetails(JobContext job, Targets targets)
{
    public static readonly double[] PathWeights = [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0];

    private const int RowsPerTerm = 2;
    private const int MaxPathsUnasked = 5;

    public DiagnoseResult AddTo(DiagnoseResult result, Measure[] measures, CaseFlags flags) =>
        result with
        {
            Focus = Strongest(targets.Focus),
            Prediction = Strongest(targets.Prediction),
            WeightPaths = [.. WeightPaths(result.Standouts)],
            WithoutTerm = [.. TermOmission.Of(job.Fit, RowsPerTerm).Select(Result)],
            Flags = [.. CaseFlags.Measures.Select((measure, index) => FlagCount(flags, measure, index))],
            Cutoffs = [.. Cutoffs(measures)],
            RobustErrors = [.. Sandwich.OfEveryKind(job.Fit.Model.Tangent).Select(Result)],
        };

    private static FlagCountResult FlagCount(CaseFlags flags, Measure measure, int index) =>
        new()
        {
            Measure = measure.Name,
            SizeAdjusted = flags.Count(index, FlagRule.SizeAdjusted),
            Absolute = flags.Count(index, FlagRule.Absolute),
            Internal = flags.Count(index, FlagRule.Internal),
            Gap = flags.Count(index, FlagRule.Gap),
        };

    private RowValue[]? Strongest(CaseMeasure? measure) =>
        measure is null ? null : Numbered(TopRows.Of(job.Cases, job.Top, measure.Value).Entries);

    private RowValue[] Numbered(IEnumerable<(int Row, double Value)> entries) =>
        [.. entries.Select(entry => new RowValue { Row = job.Model.RowNumbers[entry.Row], Value = entry.Value })];

    /// <summary>
    /// For the rows asked for, every coefficient in focus; otherwise the one that each influential row moves most.
    /// </summary>
    private IEnumerable<WeightPathResult> WeightPaths(IReadOnlyList<StandoutResult> standouts)
    {
        int[] all = [.. Enumerable.Range(0, job.Fit.Coefficients.Count)];
        int[] Traced(Predicate<int> unfocused) =>
            targets.Coefficients.Length > 0 ? targets.Coefficients : Array.FindAll(all, unfocused);
        if (targets.Downweighted.Length > 0)
            return targets.Downweighted.SelectMany(row => Paths(row, Traced(_ => true)));
        return standouts
            .Where(row => row.Influential)
            .Take(MaxPathsUnasked)
            .SelectMany(row => Paths(job.RowOf(row.Row), Traced(j => job.Fit.Coefficients[j].Name == row.Coefficient)));
    }

    private IEnumerable<WeightPathResult> Paths(int row, int[] coefficients)
    {
        var sensitivities = new double[job.Fit.Coefficients.Count];
        job.Cases.Sensitivities(row, sensitivities);
        foreach (int j in coefficients)
        {
            double At(double weight) => CoefficientMeasures.EstimateAt(job.Cases[row], j, sensitivities[j], weight);
            yield return new WeightPathResult
            {
                Row = job.Model.RowNumbers[row],
                Coefficient = job.Fit.Coefficients[j].Name,
                Weights = PathWeights,
                Estimates = Array.ConvertAll(PathWeights, At),
            };
        }
    }

    private TermOmissionResult Result(TermOmission omission) =>
        new()
        {
            Term = omission.Term.Name,
            Leverage = Numbered(omission.Leverage),
            Cook = Numbered(omission.Cook),
        };

    private RobustErrorResult Result(RobustErrors errors, int j) =>
        new()
        {
            Name = job.Fit.Coefficients[j].Name,
            Hc0 = errors.Hc0,
            Hc1 = errors.Hc1,
            Hc2 = errors.Hc2,
            Hc3 = errors.Hc3,
        };

    private IEnumerable<CutoffResult> Cutoffs(Measure[] measures)
    {
        foreach (var measure in measures)
        {
            if (measure.CutoffIn(job.Cases) is var usual && usual != Cutoff.None)
                yield return new CutoffResult
                {
                    Measure = measure.Name,
                    Lower = usual.Lower,
                    Upper = usual.Upper,
                };
        }
    }
}
