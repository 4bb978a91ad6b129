using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>Coefficients as odds ratios or rate ratios, with Wald's intervals.</summary>
internal static class RatioTable
{
    public static bool Applies(Link link) => link == Link.Log || link == Link.Logit;

    /// <summary>Null for a link under which they are not ratios.</summary>
    public static Grid? Of(JobContext job, Glm glm, string whose = "")
    {
        var (family, link) = (glm.Problem.Family, glm.Problem.Link);
        if (!Applies(link))
            return null;
        string ratio =
            link == Link.Logit ? "Odds ratio"
            : family.Links == Family.Poisson.Links ? "Rate ratio"
            : "Factor";
        Cell[] Line(int j)
        {
            var one = glm.Inference.Tests[j];
            double reach = glm.Inference.Critical(j, job.Spec.Alpha) * one.StdError;
            return [one.Name, Math.Exp(one.Estimate), Math.Exp(one.Estimate - reach), Math.Exp(one.Estimate + reach)];
        }

        return Grid.Of(
            $"{ratio}s{whose}, with {Prose.Percent(1 - job.Spec.Alpha)} intervals",
            ["Coefficient", ratio, "Lower", "Upper"],
            Enumerable.Range(0, glm.Names.Count).Where(j => glm.Names[j] != Design.InterceptName),
            Line
        );
    }
}
