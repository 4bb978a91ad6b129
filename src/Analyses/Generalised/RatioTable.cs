using Influence.Contracts.Results;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>Coefficients as odds ratios or rate ratios, with Wald's intervals.</summary>
internal static class RatioTable
{
    public static bool Applies(Link link) => link == Link.Log || link == Link.Logit;

    public static Grid Of(JobContext job, Glm glm, IEnumerable<CoefficientResult> coefficients, string whose = "")
    {
        var (family, link) = (glm.Problem.Family, glm.Problem.Link);
        string ratio =
            link == Link.Logit ? "Odds ratio"
            : family.Links == Family.Poisson.Links ? "Rate ratio"
            : "Factor";
        double critical = Inference.CriticalOf(job.Spec.Alpha, GlmErrors.Degrees(glm));
        Cell[] Line(CoefficientResult one)
        {
            double reach = critical * one.StdError;
            return [one.Name, Math.Exp(one.Estimate), Math.Exp(one.Estimate - reach), Math.Exp(one.Estimate + reach)];
        }

        return Grid.Of(
            $"{ratio}s{whose}, with {Prose.Percent(1 - job.Spec.Alpha)} intervals",
            ["Coefficient", ratio, "Lower", "Upper"],
            coefficients.Where(one => one.Name != Design.InterceptName),
            Line
        );
    }
}
