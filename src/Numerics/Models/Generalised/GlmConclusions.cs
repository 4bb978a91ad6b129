using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility;
using Influence.Numerics.Generalised.Kernels;

namespace Influence.Numerics.Generalised;

/// <summary>The conclusions of a binomial or Poisson model, by refits.</summary>
internal sealed class GlmConclusions(Glm glm, FastRefits fast, Coefficient[] tests, double alpha, Grouping? groups)
    : ConclusionSearch(glm.Problem.Design, tests, alpha, groups, LeastByRefits(GlmCoefficient.CostOf(glm)))
{
    private const double FastRefitsPerRefit = 40;

    protected override Solidity Search(int index, FragilitySettings about, int[]? hint)
    {
        var model = new GlmCoefficient(glm, fast, about.Coefficient);
        bool isFast = about.Target == FragilityTarget.Sign || glm.Problem.Design.Errors == ErrorKind.Classical;
        return ByRefits(new(model, about), hint, model.RefitCost / (isFast ? FastRefitsPerRefit : 1));
    }
}
