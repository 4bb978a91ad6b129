using Influence.Data.Formulas;

namespace Influence.Data.Tests.Formulas;

public class FormulaTests
{
    [Theory]
    [InlineData("b:a + a + c", "a + c + b:a")]
    [InlineData("(a + b + c)^2 - a:c", "a + b + c + a:b + b:c")]
    [InlineData("a * b * c", "a + b + c + a:b + a:c + b:c + a:b:c")]
    [InlineData(". - b + log(b)", "a + c + log(b)")]
    [InlineData("a / b", "a + a:b")]
    [InlineData("0 + a", "a - 1")]
    [InlineData("-1 + a + 1", "a")]
    public void Terms_are_ordered_by_degree_then_as_written(string right, string expected) =>
        Assert.Equal(
            expected,
            TermAlgebra.Expand(Parse($"y ~ {right}").Predictors, ["a", "b", "c"], Limits.Default).ToString()
        );

    [Theory]
    [InlineData("", 1)]
    [InlineData("~ x", 1)]
    [InlineData("y x", 3)]
    [InlineData("y ~ x +", 8)]
    [InlineData("y ~ (a + b", 11)]
    [InlineData("y ~ `a", 5)]
    [InlineData("y ~ a $ b", 7)]
    [InlineData("y ~ a ~ b", 7)]
    [InlineData("y ~ 2 * a", 5)]
    [InlineData("y ~ a^0.5", 7)]
    [InlineData("y ~ lgo(a)", 5)]
    [InlineData("y ~ exp(a, 2)", 12)]
    [InlineData("y ~ I(a:b)", 8)]
    public void Syntax_error_gives_its_position(string text, int position) =>
        Assert.Contains($"position {position}:", Given.Refusal(() => Parse(text)));

    [Fact]
    public void Deep_nesting_is_refused() =>
        Assert.Contains("nested", Given.Refusal(() => Parse("y ~ " + new string('(', 100_000))));

    [Fact]
    public void Explosion_of_terms_is_refused() =>
        Assert.Contains(
            "terms",
            Given.Refusal(() => Parse($"y ~ ({string.Join('+', Enumerable.Range(0, 40).Select(i => $"x{i}"))})^40"))
        );

    [Fact]
    public void Power_that_repeats_the_same_terms_is_cut_short() =>
        Assert.Contains(
            "too many steps",
            Given.Refusal(() => Formula.Parse("y ~ ((a+b+c+d+e+f+g+h)^8)^200", new Limits { Columns = 300 }))
        );

    [Fact]
    public void Sum_of_ten_thousand_terms_is_accepted() =>
        Assert.Equal(
            10_000,
            TermAlgebra
                .Expand(
                    Parse($"y ~ {string.Join('+', Enumerable.Range(0, 10_000).Select(i => $"x{i}"))}").Predictors,
                    [],
                    Limits.Default
                )
                .Terms.Count
        );

    private static Formula Parse(string text) => Formula.Parse(text, Limits.Default);
}
