using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Selection;

namespace Influence.Analyses.Select;

/// <summary>The best subsets as result keys. A model that time left no errors for has them undefined.</summary>
internal sealed class SelectResults(
    JobContext job,
    SelectionProblem problem,
    IReadOnlyDictionary<Subset, PredictionError> errors
)
{
    private static readonly PredictionError Unknown = new(double.NaN, double.NaN, double.NaN);

    private readonly Func<double, int, double> criterionValue = problem.Scale.UsualForm();

    public SelectResult Of(BestSubsets found)
    {
        var best = LinearFit.Of(job.Model.Design.WithTerms(found.Best.Terms));
        return new SelectResult
        {
            Proved = found.Proved,
            BestProved = found.BestProved,
            Criterion = problem.Settings.Criterion.Key(),
            Best = Model(found.Best) with { Coefficients = FitAnalysis.Results(best.Coefficients) },
            BySize = [.. found.BySize.Select(Size)],
        };
    }

    private SelectedSize Size(SubsetsOfSize size) =>
        new()
        {
            Columns = size.Columns,
            LowerBound = size.LowerBound,
            Gap = size.LowerBound == size.Models[0].Rss ? 0 : (size.Models[0].Rss / size.LowerBound) - 1,
            Models = [.. size.Models.Select(Model)],
        };

    private SelectedModel Model(Subset model)
    {
        var error = errors.GetValueOrDefault(model, Unknown);
        return new SelectedModel
        {
            Terms = job.TermNames(model.Terms),
            Columns = model.Columns,
            Rss = model.Rss,
            CriterionValue = criterionValue(model.Rss, problem.SizeOf(model)),
            Press = error.Press,
            CrossValidationError = error.CrossValidation,
            HoldOutError = error.HoldOut,
        };
    }
}
