using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised.Kernels;
using Influence.Numerics.Models;
using Influence.Numerics.Selection.Likelihood;

namespace Influence.Numerics.Generalised;

/// <summary>The submodels of a generalised linear model whose family has a likelihood and a convex deviance.</summary>
internal sealed class GlmSubmodels : ISubmodels
{
    private readonly Lazy<SubmodelColumns?> columns;
    private readonly Lazy<Func<double, double>> likelihood;
    private readonly Lazy<bool> maySeparate;

    public GlmSubmodels(GlmProblem problem)
    {
        (Problem, Rounding) = (problem, problem.Rounding());
        columns = new(() => problem.RowLoss() is { } loss ? new(this, loss) : null);
        likelihood = new(() => problem.Family.Likelihood!(problem));

        // A direction that separates a submodel separates the full model too.
        maySeparate = new(() =>
            Design.Absorbed.Count > 0 || Separation.Exists(problem, Separation.Unweighted(Design).Q.Columns)
        );
    }

    public GlmProblem Problem { get; }

    public Design Design => Problem.Design;

    public bool EstimatesDispersion => Problem.Family.EstimatesDispersion;

    public double Rounding { get; }

    public GlmProblem With(IEnumerable<int> terms) => Problem with { Design = Design.WithTerms(terms) };

    public double MinusTwoLogLikelihood(double deviance) => likelihood.Value(deviance);

    public Infimum LeastDeviance(int[] terms) =>
        Generalised.LeastDeviance.Of(With(terms), maySeparate: maySeparate.Value);

    public double[] RowDeviances(int[] terms) =>
        LeastDeviance(terms).Eta is { } eta
            ? Columns.Tabulate(eta.Length, row => Problem.Deviance(row, eta[row]))
            : new double[Problem.RowCount];

    public FittedModel? Fit(int[] terms)
    {
        var problem = With(terms);
        return Glm.IfEstimable(problem, new(problem));
    }

    public ISubmodels Without(int[] rows) => new GlmSubmodels(Problem.Without(rows));

    public IQuickFits? QuickFits() => columns.Value is { } known ? new SubmodelFitter(known) : null;

    public RivalContest? RowContest(LikelihoodChoice choice) =>
        columns.Value is null ? null : new RowContest(choice, this);
}
