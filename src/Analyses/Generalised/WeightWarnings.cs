using System.Globalization;
using Influence.Data.Expressions;
using Influence.Data.Text;
using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>
/// A family with a known dispersion takes a row of weight w for w observations. That suits a table of frequencies, but
/// with a survey's weights it makes every test and criterion far too sure.
/// </summary>
internal static class WeightWarnings
{
    // Weights whose mean is this near 1 leave the likelihood on the scale of the rows.
    private const double NearOne = 0.1;

    public static IEnumerable<string> Of(JobContext job, GlmProblem problem)
    {
        // Beside proportions, the weights are their trials.
        bool areTrials =
            problem.Family.HasTrials
            && job.Model.Responses.Count == 1
            && job.Spec.Model.Trials is null
            && Array.Exists(problem.Design.Response, y => y is not (0 or 1));
        if (job.Model.Design.Weights is not { } weights || problem.Family.EstimatesDispersion || areTrials)
            yield break;

        bool isScaled = Math.Abs(weights.Average() - 1) <= NearOne;
        bool isClassical = problem.Design.Errors == ErrorKind.Classical;
        List<string> cures = [];
        if (isClassical && !(isScaled && Array.TrueForAll(weights, weight => weight == weights[0])))
            cures.Add("pass --errors hc1, since these tests do not hold");
        if (Commands.ChoosesModel(job.Spec) && !isScaled)
        {
            string given = job.Spec.Weights!;
            string weight = job.Table.Has(given) ? $"{new Name(given, 1)}" : $"({given})";
            string mean = NumberText.Format(
                double.Parse(
                    weights.Average().ToString("G4", CultureInfo.InvariantCulture),
                    CultureInfo.InvariantCulture
                )
            );
            cures.Add(
                $"give them a mean of 1 with {Spelling.Option("--weights", $"{weight} / {mean}")}, "
                    + "since their scale decides the choice of a model"
            );
        }

        if (cures.Count > 0)
        {
            yield return $"The weights are taken as frequencies, so the {Prose.Count(weights.Length, "row")} count as "
                + $"{Prose.Number(Math.Round(weights.Sum()))} observations. "
                + $"If they are sampling weights, {string.Join(", and ", cures)}.";
        }
    }
}
