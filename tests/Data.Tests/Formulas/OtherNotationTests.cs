using System.Text.RegularExpressions;
using Influence.Numerics.Fitting;

namespace Influence.Data.Tests.Formulas;

/// <summary>Formulas of other programs, which would mean another model here.</summary>
public class OtherNotationTests
{
    private static readonly string Panel = MakePanel();

    // The estimates are those of AER's ivreg() in R 4.2.
    [Theory]
    [InlineData("log(packs) ~ log(price) + log(income) | salestax + log(income)", -1.21445590159)]
    [InlineData("log(packs) ~ log(price) + log(income) | . - log(price) + salestax + tax", -1.22910147234)]
    [InlineData("packs ~ price | . - price + tax", -0.983646453033)]
    [InlineData("packs ~ price * factor(year) | tax * factor(year)", -1.00623384499)]
    [InlineData("packs ~ price + income + price:income | income:tax + tax + income", -1.92305763933)]
    [InlineData("packs ~ price + income - 1 | tax + income - 1", -0.928935693271)]
    [InlineData("packs ~ price + income - 1 | tax + income", 0.144486491211)]
    [InlineData("packs ~ price + I(price^2) + income | poly(tax, 2) + income", -5.42889989924)]
    [InlineData("packs ~ . - tax - salestax - year - state | . - price - year - state", -1.11307082916)]
    [InlineData("packs ~ income | price | tax + salestax", -1.11307082916)]
    [InlineData("packs ~ income | 0 | (price ~ tax + salestax) | state", -1.11307082916)]
    public void Instruments_of_R_are_refused_with_a_formula_that_gives_the_same_estimate(
        string formula,
        double estimate
    )
    {
        string csv = Given.Sample("cigarettes.csv");
        var advised = Given.Following(Given.Refusal(() => Given.Model(csv, formula)), new(formula));
        var model = Given.Model(csv, advised with { Errors = ErrorKind.Classical, ClusterBy = null });
        Assert.Equal(
            estimate,
            LinearFit.Of(model.Design).Coefficients.First(one => one.Name.Contains("price")).Estimate,
            1e-9
        );
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData("y ~ x + took + w | kind + w", "y ~ w | x + took ~ kind", null)]
    [InlineData("y ~ x | id | (took | w ~ offer + temp) | id + t", "y ~ x | id | took + w ~ offer + temp", "id")]
    [InlineData("y ~ x | id + t | 0 | id", "y ~ x | id + t", "id")]
    [InlineData("y ~ x | id | took ~ offer | id", "y ~ x | id | took ~ offer", "id")]
    [InlineData("y ~ x + t + I(t^2) | offer + poly(t, 2)", "y ~ t + I(t^2) | x ~ offer", null)]
    [InlineData("y ~ x | (took ~ offer)", "y ~ x | took ~ offer", null)]
    [InlineData("y ~ x | id + t#c.temp", "y ~ x + factor(t):temp | id", null)]
    [InlineData("y ~ x | i.t##c.temp + kind#t", "y ~ x | t[temp] + kind^t", null)]
    [InlineData("y ~ x + (1 | id)", "y ~ x | id", "id")]
    [InlineData("y ~ t + (t | id)", "y ~ t | id", "id")]
    [InlineData("y ~ t + (t || id) + x", "y ~ t + x | id", "id")]
    [InlineData("y ~ (0 + x | id) + x + (1 | t)", "y ~ x | id + t", "id")]
    [InlineData("y ~ x + kind + (x + 1 | kind/id)", "y ~ x | kind + kind^id", "kind")]
    [InlineData("y ~ took + (took | kind:t)", "y ~ took | kind^t", "kind")]
    [InlineData("y ~ x + (took | factor(id))", "y ~ x | factor(id)", "id")]
    [InlineData("y ~ x + (x | offer) | t", "y ~ x | t + offer", "offer")]
    [InlineData("y ~ x + diag(x | id)", "y ~ x | id", "id")]
    public void Refusal_gives_options_that_run(string formula, string meant, string? clusters)
    {
        var model = Given.Model(Panel, Given.Following(Given.Refusal(() => Given.Model(Panel, formula)), new(formula)));
        Assert.Equal(meant, model.Formula);
        Assert.Equal(clusters, model.Design.Clusters?.Name);
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData("y ~ x | id[t] + t", "y ~ x + factor(id):t | id + t")]
    [InlineData("y ~ x | kind[`w`, log(temp)]", "y ~ x + factor(kind):w + factor(kind):log(temp) | kind")]
    [InlineData("y ~ x | id + id[[t]]", "y ~ x + factor(id):t | id")]
    [InlineData("y ~ x + i(t)", "y ~ x + factor(t)")]
    [InlineData("y ~ x + i(t, w) | id", "y ~ x + factor(t):w | id")]
    public void Slopes_and_indicators_as_in_fixest_are_the_terms_written_out(string formula, string written)
    {
        (int, double) Fit(string text) =>
            LinearFit.Of(Given.Model(Panel, text).Design) is var fit
                ? (fit.ParameterCount, Math.Round(fit.Rss, 8))
                : default;
        Assert.Equal(Fit(written), Fit(formula));
    }

    [Fact]
    public void Slopes_without_their_levels_are_refused_with_terms_that_run()
    {
        const string Terms = "factor(t):temp + factor(t):log(temp)";
        Assert.Contains(
            $"write {Terms} among",
            Given.Refusal(() => Given.Model(Panel, "y ~ x | id + t[[temp, log(temp)]]"))
        );
        Assert.Empty(Given.Model(Panel, $"y ~ x + {Terms} | id").Warnings);
    }

    [Fact]
    public void Indicators_leave_out_their_reference_and_have_fixests_names()
    {
        const string Events = "y,year,treated\n1,2000,1\n3,2001,1\n2,2002,1\n5,2000,0\n4,2001,0\n7,2002,0\n";
        var design = Given.Model(Events, "y ~ i(year, treated, ref = 2001)").Design;
        Assert.Equal(["(Intercept)", "year::2000:treated", "year::2002:treated"], design.ColumnNames);
        Assert.Equal([0, 0, 1, 0, 0, 0], design.Columns[2]);
        Assert.Contains("no level \"1999\"", Given.Refusal(() => Given.Model(Events, "y ~ i(year, ref = 1999)")));
    }

    [Theory]
    [InlineData("y ~ x + t#c.temp", "y ~ x + factor(t):temp")]
    [InlineData("y ~ i.t##kind", "y ~ factor(t) + factor(kind) + factor(t):factor(kind)")]
    [InlineData("y ~ c.x##c.x", "y ~ x + I(x^2)")]
    [InlineData("y ~ c.x#c.w", "y ~ x:w")]
    public void Interaction_of_Stata_is_translated(string formula, string meant)
    {
        var advice = Regex
            .Match(Given.Refusal(() => Given.Model(Panel, formula)), @"Stata's (\S+), write (.+?)\. ")
            .Groups;
        Assert.Equal(meant, Given.Model(Panel, formula.Replace(advice[1].Value, advice[2].Value)).Formula);
    }

    [Theory]
    [InlineData("y ~ x + x:kind | kind")]
    [InlineData("y ~ x + kind | kind")]
    [InlineData("y ~ x * offer | id + offer")]
    [InlineData("y ~ x + w + t | id + t")]
    [InlineData("y ~ x + temp | id")]
    [InlineData("y ~ x | id")]
    [InlineData("y ~ x | t")]
    [InlineData("y ~ x | kind")]
    [InlineData("y ~ x | kind^t")]
    [InlineData("y ~ x | I(2000 + offer)")]
    [InlineData("y ~ x | factor(arm)")]
    [InlineData("y ~ x + w | arm + quarter")]
    [InlineData("y ~ x + t | id + floor(t/4)")]
    [InlineData("y ~ x | id + month")]
    [InlineData("y ~ took | factor(offer)")]
    [InlineData("y ~ took | offer + id")]
    [InlineData("y ~ x | t:factor(temp)")]
    [InlineData("y ~ (took | offer) + (x > 0.5 | !took)")]
    [InlineData("y ~ I(t | offer)")]
    [InlineData("y ~ kind | x + x:kind ~ w + w:kind")]
    [InlineData("y ~ log(w/temp) | log(x/temp) ~ offer")]
    [InlineData("y ~ 0 | x ~ w")]
    public void Ordinary_formula_runs_with_no_warning(string formula) =>
        Assert.Empty(Given.Model(Panel, formula).Warnings);

    [Theory]
    [InlineData("y ~ took | offer", "y ~ 1 | took ~ offer")]
    [InlineData("y ~ took | answer", "y ~ 1 | took ~ answer")]
    [InlineData("y ~ took | I(offer > 0)", "y ~ 1 | took ~ I(offer > 0)")]
    [InlineData("y ~ x | temp", "y ~ 1 | x ~ temp")]
    [InlineData("y ~ w | count", "y ~ 1 | w ~ count")]
    [InlineData("y ~ x | arm", "y ~ 1 | x ~ arm")]
    [InlineData("y ~ x | I(offer + 1)", "y ~ 1 | x ~ I(offer + 1)")]
    [InlineData("y ~ x | quarter", "y ~ 1 | x ~ quarter")]
    [InlineData("y ~ x | offer + quarter", "y ~ 1 | x ~ offer + quarter")]
    [InlineData("y ~ x + count | offer + factor(count)", "y ~ count | x ~ offer")]
    [InlineData("y ~ x + log1p(count) | id + count", "y ~ log1p(count) | x ~ id")]
    [InlineData("y ~ x + factor(count) | offer + count", "y ~ factor(count) | x ~ offer")]
    [InlineData("y ~ took + x | offer + temp", "y ~ 1 | took + x ~ offer + temp")]
    public void Effect_that_may_be_an_instrument_is_fitted_with_a_warning(string formula, string meant)
    {
        string warning = Assert.Single(Given.Model(Panel, formula).Warnings, one => one.Contains("instrument"));
        Assert.Equal(meant, Given.Model(Panel, Given.Following(warning, new(formula))).Formula);
    }

    [Theory]
    [InlineData("y ~ x | id + t + t:temp", "t[temp]", "factor(t):temp")]
    [InlineData("y ~ x | id + temp^kind^t", "kind^t[temp]", "factor(kind):factor(t):temp")]
    [InlineData("y ~ x | id + id:t", "id[t]", "factor(id):t")]
    [InlineData("y ~ x | t + log(temp)", "a slope on it,", "log(temp)")]
    public void Measurement_that_is_absorbed_as_levels_has_a_warning(string formula, string fixest, string term)
    {
        string warning = Assert.Single(Given.Model(Panel, formula).Warnings);
        Assert.Contains(fixest, warning);
        Assert.Contains($"write {term} among the slopes", warning);
    }

    [Theory]
    [InlineData("y ~ offer + offer:x | x ~ w", "\"offer:x\" depends on the endogenous \"x\"")]
    [InlineData("y ~ I(x^2) | x ~ w", "\"I(x^2)\" depends")]
    [InlineData("y ~ log(x) | id | x ~ w", "\"log(x)\" depends")]
    [InlineData("y ~ x | log(x) ~ w", "\"x\" depends on the endogenous \"log(x)\"")]
    [InlineData("y ~ 1 | x ~ w + w:x", "The instrument \"w:x\" depends")]
    public void Endogenous_variable_inside_an_exogenous_term_has_a_warning(string formula, string warning) =>
        Assert.StartsWith(warning, Assert.Single(Given.Model(Panel, formula).Warnings));

    [Fact]
    public void Interaction_that_is_moved_as_advised_is_instrumented()
    {
        string warning = Given.Model(Panel, "y ~ offer + offer:x | x ~ w").Warnings[0];
        var model = Given.Model(Panel, $"y ~ offer {warning[warning.IndexOf('|')..^1]}");
        Assert.Equal(2, LinearFit.Of(model.Design).FirstStages.Count);
        Assert.Empty(model.Warnings);
    }

    private static string MakePanel()
    {
        Random random = new(1);
        return Given.Csv("y,x,w,id,t,month,kind,temp,offer,answer,took,count,arm,quarter", 240, row =>
        {
            int id = row / 8,
                t = row % 8,
                offer = random.Next(2),
                count = random.Next(6);
            return
            [
                random.NextDouble(),
                random.NextDouble(),
                count + random.NextDouble(),
                id,
                t,
                Math.Round(t / 12.0, 3),
                "abc"[id % 3],
                Math.Round(20 + (5 * Math.Sin(id)), 1),
                offer,
                offer == 1 ? "yes" : "no",
                offer * random.Next(2),
                count,
                offer == 1 ? "treated" : "control",
                1 + (count % 4),
            ];
        });
    }
}
