using Influence.Contracts.Results;
using Influence.Numerics.Sweeps;

namespace Influence.Analyses.Sweep;

/// <summary>A sweep's summary as result keys, with terms by name and rows by number.</summary>
internal sealed class SweepResults(JobContext job, SweepSettings settings)
{
    public SweepResult Of(SweepSummary summary) =>
        new()
        {
            Proved = summary.Proved,
            ModelsProved = summary.ModelsProved,
            DeleteSize = settings.DeleteSize,
            ModelCount = summary.ModelCount,
            AcceptableCount = summary.AcceptableCount,
            AcceptableEstimate = summary.AcceptableEstimate is var (value, lower, upper)
                ? new()
                {
                    Value = value,
                    Lower = lower,
                    Upper = upper,
                }
                : null,
            InferiorCount = summary.InferiorCount,
            InfluentialCount = summary.InfluentialCount,
            BySize = [.. summary.BySize.Select(Size)],
            Models = [.. summary.Models.Select(Model)],
            Smallest = summary.Smallest is null
                ? null
                : Model(summary.Smallest) with
                {
                    Proved = summary.SmallestProved,
                },
            Variables = [.. summary.Variables.Select(variable => Variable(variable.Term, variable.Lambda))],
            Firmness = [.. summary.Firmness.Select(term => Firmness(job, term))],
            Stability = new SweepStability
            {
                Proved = summary.StabilityProved,
                ChoiceProved = summary.ChosenProved,
                Criterion = settings.Criterion.Key(),
                Terms = job.TermNames(summary.Chosen),
                ChangeCount = summary.ChangeCount,
                Changes = [.. summary.Changes.Select(change => Change(job, change.Rows, change.Terms, summary.Chosen))],
            },
        };

    private static SweepSize Size(SweptSize size) =>
        new()
        {
            Columns = size.Columns,
            Threshold = size.Threshold,
            ModelCount = size.ModelCount,
            AcceptableCount = size.AcceptableCount,
        };

    public static FirmnessResult Firmness(JobContext job, TermFirmness term) =>
        new()
        {
            Term = job.Model.Design.Terms[term.Term].Name,
            Chosen = term.IsChosen,
            Difference = term.Difference,
            Proved = term.Proved,
            With = Scored(job, term.With),
            Without = Scored(job, term.Without),
        };

    private static CriterionModel? Scored(JobContext job, ScoredModel? model) =>
        model is null ? null : new() { Terms = job.TermNames(model.Terms), CriterionValue = model.CriterionValue };

    private SweepVariable Variable(int term, double lambda) =>
        new() { Term = job.Model.Design.Terms[term].Name, Lambda = lambda };

    public static StabilityChange Change(
        JobContext job,
        IReadOnlyList<int> rows,
        IReadOnlyList<int> terms,
        IReadOnlyList<int> chosen
    ) =>
        new()
        {
            Rows = job.RowNumbers(rows),
            Terms = job.TermNames(terms),
            Enter = job.TermNames(terms.Except(chosen)),
            Leave = job.TermNames(chosen.Except(terms)),
        };

    private SweepModel Model(SweptModel model) =>
        new()
        {
            Terms = job.TermNames(model.Terms),
            Columns = model.Columns,
            Rss = model.Rss,
            Lambda = model.Lambda,
            Bias = model.Bias,
            Gamma = model.Gamma,
            Cp = model.Cp,
            Press = model.Press,
            MaxD = model.MaxD,
            MaxDRows = job.RowNumbers(model.MaxDRows),
        };
}
