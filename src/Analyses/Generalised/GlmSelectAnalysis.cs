using Influence.Analyses.Fit;
using Influence.Analyses.Select;
using Influence.Contracts.Results;
using Influence.Numerics.Algebra;
using Influence.Numerics.Generalised;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Selection.Likelihood;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>The best subsets of terms by deviance.</summary>
internal sealed class GlmSelectAnalysis(JobContext job, GlmSpace space, bool isBrief) : IAnalysis
{
    // Measured on correlated predictors, half of them near the criterion's threshold.
    private const double SecondsPerCell = 1.5e-9;
    private const double DoublingsPerTerm = 0.43;

    private readonly GlmSelection selection = new(space);
    private readonly double saturated = GlmCommands.Saturated(job, space.Problem);

    public IReadOnlyList<Pipeline> Pipelines => [selection.Steps];

    public IEnumerable<string> Notices
    {
        get
        {
            int terms = space.Layout.Root.Free.Length;
            double fits = Math.Pow(2, space.Settings.Exhaustive ? terms + 6 : terms * DoublingsPerTerm);
            double seconds = fits * SecondsPerCell * space.Problem.RowCount * space.Matrix.Length;
            string advice = space.Settings.BestOnly ? "--keep or fewer terms" : "--best-only, --keep or fewer terms";
            return space.MaxTerms < space.Terms.Count
                ? []
                : LongSearch.Notice(job, $"Selecting among {Prose.Number(terms)} terms", seconds, advice);
        }
    }

    public static string Unfitted(string model) =>
        $"The fit of {model} did not converge and no bound rules it out, so the choice is not proved. "
        + "Try the family's default link, or fewer terms.";

    public Conclusion Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var found = selection.Conclude(outcomes);
        var problem = space.With(found.Best);
        var glm = Glm.IfEstimable(problem, new GlmFit(problem));
        var coefficients = FitAnalysis.Results(glm is null ? [] : GlmErrors.Tests(glm));
        SelectedSize[] sizes = [.. found.BySize.Select(Size)];
        var best = sizes
            .SelectMany(size => size.Models)
            .First(model => model.Terms.SequenceEqual(job.TermNames(found.Best)));
        SelectResult result = new()
        {
            Proved = found.Proved,
            BestProved = found.BestProved,
            Criterion = space.Settings.Criterion.Key(),
            Best = best with { Coefficients = coefficients },
            BySize = sizes,
        };
        var chapter = new SelectChapter(job, space.Settings, result, isBrief).Write(
            found.IsFinished,
            isValidated: true
        );
        if (glm is not null && RatioTable.Applies(problem.Link))
            chapter = chapter.Extended(
                RatioTable.Of(job, glm, coefficients, " in the best model").Summarized(!isBrief)
            );
        return new(
            new JobResult { Select = result },
            Chapter.Join(chapter, new() { Warnings = [.. Warnings(found, result)] })
        );
    }

    private IEnumerable<string> Warnings(BestByDeviance found, SelectResult result)
    {
        if (found.Unfitted is { } terms)
            yield return Unfitted(Prose.Model(job.TermNames(terms)));
        var limits = result.BySize.SelectMany(size => size.Models).Where(model => model.HasEstimate is false).ToArray();
        if (limits is not [var smallest, ..])
            yield break;
        string cause = space.Problem.Link.IsPositive ? "put some means at zero" : "separate some rows";
        string best = result.Best.HasEstimate is false ? " The best model is one of them." : "";
        yield return $"Listed models that {cause}, and so have no estimate: {Prose.Number(limits.Length)}, "
            + $"of which the smallest is {Prose.Model(smallest.Terms)}.{best}";
    }

    private SelectedSize Size(DevianceSize size)
    {
        double least = size.Models[0].Value;
        SelectedModel Model(Ranked model) =>
            new()
            {
                Terms = job.TermNames(model.Indexes),
                Columns = size.Columns,
                Deviance = model.Value,
                HasEstimate = space.HasEstimate(model.Indexes),
                CriterionValue = Penalties.UsualForm(model.Value + selection.Penalties[size.Columns], saturated),
                Rss = double.NaN,
                Press = double.NaN,
                CrossValidationError = double.NaN,
                HoldOutError = double.NaN,
            };
        return new()
        {
            Columns = size.Columns,
            LowerBound = size.LowerBound,
            Gap = size.LowerBound == least ? 0 : (least / size.LowerBound) - 1,
            Models = [.. size.Models.Select(Model)],
        };
    }
}
