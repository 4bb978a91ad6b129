using Influence.Contracts.Results;
using Influence.Numerics.Distributions;
using Influence.Numerics.Transformations;
using Influence.Reports.Documents;

namespace Influence.Analyses.Transform;

/// <summary>The power of the response, in findings and as its profile likelihood.</summary>
internal sealed class PowerChapter(
    JobContext job,
    ChosenFamily chosen,
    ProfileLikelihood profile,
    TransformResult result
)
{
    private const int CurvePoints = 33;
    private const int MaxRowsForSecondCurve = 100_000;
    private const string Guide =
        "The likelihood weighs a straight fit, an even spread and normal errors together. "
        + "Lambda 1 is no transformation, and 0 is the logarithm.";

    private readonly string level = Prose.Percent(1 - job.Spec.Alpha);

    /// <summary>The end of the report: the formula to use.</summary>
    public static Chapter NextModel(TransformResult result)
    {
        const string Advice =
            "Paste it after --formula, in single quotes and with the same other options, "
            + "and check the new fit with diagnose.";
        string[] alternative =
            result.PredictorFormula is { } other && other != result.Formula
                ? [$"Transforming the predictors is an alternative to transforming the response: {other}"]
                : [];
        var lines = alternative
            .Append($"Formula to use: {result.Formula}")
            .Select(line => new Paragraph(line) { InSummary = true });
        return new() { Sections = [new("The model to fit next", Advice, [.. lines])] };
    }

    /// <summary>The plot has a second curve, without the first flagged row.</summary>
    public Chapter Write(string? noDeletion, IReadOnlyList<int> flagged)
    {
        int? deleted = flagged is [int first, ..] && job.Fit.RowCount <= MaxRowsForSecondCurve ? first : null;
        return new()
        {
            Findings = result.AtEdge ? [Estimate()] : [Estimate(), Verdict()],
            Warnings = [.. new[] { chosen.Note, NoConstant(), noDeletion }.OfType<string>()],
            Sections = [new("The power of the response", Guide, [new Paragraph(Estimate()), Curves(deleted)])],
        };
    }

    private string Estimate()
    {
        string name = chosen.Name == "power" ? "Box-Cox power" : $"{chosen.Name} power";
        var (response, lambda) = (Prose.Shorten(job.Model.ResponseName), Prose.Number(result.Lambda));
        if (result.AtEdge)
        {
            return $"There is no best {name} of {response}: the likelihood is still rising at {lambda}, "
                + "the furthest that can be computed. Try another family or other terms.";
        }

        string interval = (double.IsFinite(result.Lower), double.IsFinite(result.Upper)) switch
        {
            (true, true) => $"from {Prose.Number(result.Lower)} to {Prose.Number(result.Upper)}",
            (true, false) => $"from {Prose.Number(result.Lower)} with no upper end",
            (false, true) => $"up to {Prose.Number(result.Upper)} with no lower end",
            _ => "with no end on either side",
        };
        return profile.Best.IsPerfect
            ? $"The model fits perfectly with the {name} {Prose.Number(result.Suggested)} of {response}, "
                + "so there is no interval."
            : $"The best {name} of {response} is {lambda}, with a {level} interval {interval}.";
    }

    private string Verdict()
    {
        string limit = chosen.Name == "folded" ? "logit" : "logarithm";
        return result.Suggested switch
        {
            1 => $"The response needs no transformation{(profile.Best.IsPerfect ? "" : ": the interval holds 1")}.",
            0 => $"A transformation is called for: use the power 0, which is the {limit}.",
            var power => $"A transformation is called for: use the power {FormulaText.Power(power)}.",
        };
    }

    private string? NoConstant() =>
        TransformedResponse.SpansConstant(job.Fit) || chosen.Family.Kind == PowerKind.Modulus
            ? null
            : "The model has no intercept to absorb the family's constant, such as the 1 in (y^lambda - 1)/lambda, "
                + "so the power depends on the response's units and origin.";

    private Plot Curves(int? deleted)
    {
        var other = deleted is { } row ? profile.Without(row) : null;
        double[] powers = Powers(other?.Best.Lambda ?? 1);
        Curve Of(ProfileLikelihood likelihood) =>
            new(powers, Array.ConvertAll(powers, lambda => -likelihood.Drop(likelihood.At(lambda)) / 2));
        Mark[] second = other is null
            ? []
            : [Of(other) with { Series = 1, Legend = $"without row {job.RowName(deleted ?? 0)}" }];
        string estimate = Prose.Number(result.Lambda);
        return new Plot(
            "Profile likelihood",
            $"The {level} interval is where the curve is above the dashed line.",
            "Lambda",
            "Log-likelihood, less its maximum",
            [
                Of(profile) with
                {
                    Legend = "all rows",
                },
                .. second,
                new Rule(-ChiSquare.Critical(job.Spec.Alpha, 1) / 2),
                new VerticalRule(1) { SetsRange = false },
                new Dots([new(result.Lambda, 0, $"The estimate: {estimate}") { Label = estimate }]),
            ]
        );
    }

    /// <summary>
    /// Powers around the interval. They take in 1 and another estimate, unless that would squeeze it to a line.
    /// </summary>
    private double[] Powers(double otherEstimate)
    {
        var (rate, limit) = (profile.Response.Rate, profile.Response.Limit);
        double low = double.IsFinite(result.Lower) ? result.Lower : result.Lambda - (5 / rate);
        double high = double.IsFinite(result.Upper) ? result.Upper : result.Lambda + (5 / rate);
        double width = high > low ? high - low : 1 / rate;
        double[] shown =
        [
            low,
            high,
            .. new[] { 1, otherEstimate }.Where(lambda => Math.Abs(lambda - result.Lambda) < 6 * width),
        ];
        (low, high) = (Math.Max(-limit, shown.Min() - (width / 2)), Math.Min(limit, shown.Max() + (width / 2)));
        var even = Enumerable.Range(0, CurvePoints).Select(step => low + ((high - low) * step / (CurvePoints - 1)));
        return [.. even.Append(result.Lambda).Order()];
    }
}
