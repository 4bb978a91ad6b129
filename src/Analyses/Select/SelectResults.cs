using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Numerics.Models;
using Influence.Numerics.Selection;
using Influence.Numerics.Selection.Likelihood;

namespace Influence.Analyses.Select;

/// <summary>The best subsets as result keys. A model that time left no errors for has them undefined.</summary>
internal sealed class SelectResults(
    JobContext job,
    IModelChoice choice,
    IReadOnlyDictionary<Subset, PredictionError> errors
)
{
    private static readonly PredictionError Unknown = new(double.NaN, double.NaN, double.NaN);

    public SelectResult Of(BestSubsets found, FittedModel? best) =>
        new()
        {
            Proved = found.Proved,
            BestProved = found.BestProved,
            Criterion = choice.Settings.Criterion.Key(),
            Best = Model(found.Best) with { Coefficients = FitResults.Coefficients(best?.Inference.Tests ?? []) },
            BySize = [.. found.BySize.Select(Size)],
        };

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
        var fit = (choice as LikelihoodChoice)?.LeastDeviance([.. model.Terms]);
        var error = errors.GetValueOrDefault(model, Unknown);
        return new SelectedModel
        {
            Terms = job.TermNames(model.Terms),
            Columns = model.Columns,
            Rss = fit is null ? model.Rss : double.NaN,
            Deviance = fit?.Deviance,
            HasEstimate = fit?.IsReached,
            CriterionValue = choice.UsualForm(model.Rss, model.Columns - choice.Fit.AbsorbedRank),
            Press = error.Press,
            CrossValidationError = error.CrossValidation,
            HoldOutError = error.HoldOut,
        };
    }
}
