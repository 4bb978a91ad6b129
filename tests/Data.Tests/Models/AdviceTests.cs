using Influence.Data.Models;

namespace Influence.Data.Tests.Models;

public class AdviceTests
{
    private const string Csv =
        "y,x,g,2010,weight (kg),yes,day\n1,2,a,3,4,no,01/02/2024\n3,5,b,1,2,yes,03/02/2024\n2,7,a,8,9,no,05/06/2024";

    [Theory]
    [InlineData("y ~ df$x", "by itself: x.")]
    [InlineData("y ~ df['x']", "by itself: x.")]
    [InlineData("y ~ x[1:2]", "--where")]
    [InlineData("y ~ i.g", "factor(g)")]
    [InlineData("y ~ x + g[x]", "put g[x] after a |")]
    [InlineData("y ~ x | g:c.x", "write x among the slopes")]
    [InlineData("y ~ interaction(g, x)", "factor(a):factor(b)")]
    [InlineData("y ~ ln(x)", "is log()")]
    [InlineData("y ~ lgo(x)", "There are I, log")]
    [InlineData("y ~ x + (1 | g)", "random effects")]
    [InlineData("y = x", "~ between")]
    [InlineData("y ~ x, data = d", "formula alone")]
    [InlineData("y ~ x %o% x", "%in%")]
    [InlineData("y ~ ifelse(g = 'a', 1, x)", "g == \"a\"")]
    [InlineData("y ~ max(x, 0)", "pmax()")]
    [InlineData("y ~ I(1 < x < 5)", "chained")]
    [InlineData("y ~ I(g == c('a', 'b'))", "%in%")]
    [InlineData("y ~ I(g > 'a')", "ordered factor")]
    [InlineData("y ~ 'x'", "write x.")]
    [InlineData("y ~ relevel(g, 'A')", "Did you mean \"a\"?")]
    [InlineData("y ~ C(g, Sum)", "treatment contrasts")]
    [InlineData("y ~ poly(x, 3)", "different values")]
    [InlineData("y ~ poly(x, y)", "poly(a, 2) * poly(b, 2)")]
    [InlineData("y ~ log(poly(x, 2))", "several columns")]
    [InlineData("y ~ cut(log(x - 3), 2)", "row 1")]
    [InlineData("y ~ day", "as.Date(day, \"%d/%m/%Y\")")]
    [InlineData("yes ~ x", "--family binomial")]
    public void Refusal_leads_to_the_model_that_was_meant_and_not_to_backticks(string formula, string advice)
    {
        string message = Given.Refusal(() => Given.Model(Csv, formula));
        Assert.Contains(advice, message);
        Assert.DoesNotContain("backtick", message);
    }

    [Theory]
    [InlineData("y ~ 2010", "`2010`")]
    [InlineData("2010 ~ x", "`2010`")]
    [InlineData("y ~ log(2010)", "`2010`")]
    [InlineData("y ~ weight (kg)", "`weight (kg)`")]
    [InlineData("y ~ net pay", "\"net pay\"")]
    public void Backticks_are_offered_for_names(string formula, string advice) =>
        Assert.Contains(advice, Given.Refusal(() => Given.Model(Csv, formula)));

    [Theory]
    [InlineData("y ~ x + x^2", "I(x^2)")]
    [InlineData("y ~ x*x", "I(x^2)")]
    [InlineData("y ~ log(x)**3", "I(log(x)^3)")]
    [InlineData("y ~ I(x/2010)", "`2010`")]
    [InlineData("y ~ I(g == 'A')", "Did you mean \"a\"?")]
    [InlineData("y ~ relevel(factor(x), 2)", "ref = \"2\"")]
    [InlineData("y ~ y + x > 5", "one term")]
    public void Formula_that_may_mean_something_else_is_fitted_with_a_warning(string formula, string advice) =>
        Assert.Contains(advice, Assert.Single(Given.Model(Csv, formula).Warnings));

    [Theory]
    [InlineData("x", "true or false")]
    [InlineData("g = 'a'", "--where, position 3")]
    [InlineData("g == a", "--where, position 6: there is no column \"a\"")]
    [InlineData("x > 1 and y > 1", "& for and")]
    [InlineData("g == 'A'", "Did you mean \"a\"?")]
    [InlineData("log(x - 3) > 0", "--where, row 1")]
    public void Bad_condition_is_explained(string where, string advice) =>
        Assert.Contains(advice, Given.Refusal(() => Given.Model(Csv, new ModelRequest("y ~ x") { Where = where })));

    [Theory]
    [InlineData("V1 ~ V2")]
    [InlineData("y ~ x")]
    public void Header_that_looks_like_data_is_pointed_out(string formula) =>
        Assert.Contains("--no-header", Given.Refusal(() => Given.Model("1.5,2,low\n3,4,high\n5,7,low", formula)));
}
