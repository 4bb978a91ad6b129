using Influence.Data.Expressions;
using Influence.Data.Models;

namespace Influence.Data.Tests.Models;

public class DomainTests
{
    private const string Csv = """
        y,x,net pay,g,big
        1,0,4,a,1
        3,-2,0,it's,2
        2,0.5,1,a,900
        5,3,0,it's,3
        4,0,2,a,1
        7,-1,5,b,Inf
        6,4,3,b,2
        9,2,6,a,Inf
        8,,7,b,3
        """;

    [Theory]
    [InlineData("log(x) ~ y", "x > 0", "3 4 7 8")]
    [InlineData("y ~ sqrt(x)", "x >= 0", "1 3 4 5 7 8")]
    [InlineData("y ~ log1p(x)", "x > -1", "1 3 4 5 7 8")]
    [InlineData("y ~ log(x + 1, base = 2)", "x + 1 > 0", "1 3 4 5 7 8")]
    [InlineData("y ~ log(log(x))", "x > 0 & log(x) > 0", "4 7 8")]
    [InlineData("y ~ I(y/x)", "x != 0", "2 3 4 6 7 8")]
    [InlineData("y ~ I(y/(x - 3))", "x - 3 != 0", "1 2 3 5 6 7 8")]
    [InlineData("y ~ np.log(x/`net pay`)", "`net pay` != 0 & x/`net pay` > 0", "3 7 8")]
    [InlineData("y ~ I(x^0.5)", "x >= 0", "1 3 4 5 7 8")]
    [InlineData("y ~ I(x^-1)", "x != 0", "2 3 4 6 7 8")]
    [InlineData("y ~ I(x^(1/3))", "(x >= 0 | 1/3 == round(1/3))", "1 3 4 5 7 8")]
    [InlineData("y ~ asin(x)", "abs(x) <= 1", "1 3 5 6")]
    [InlineData("y ~ poly(log(x), 2)", "x > 0", "3 4 7 8")]
    [InlineData("y ~ scale(log10(x))", "x > 0", "3 4 7 8")]
    [InlineData("y ~ cut(sqrt(x), 2)", "x >= 0", "1 3 4 5 7 8")]
    [InlineData("y ~ ifelse(g == 'a', log(x), 0)", "ifelse(g == \"a\", x > 0, TRUE)", "2 3 4 6 7 8 9")]
    [InlineData("y ~ big", "abs(big) < Inf", "1 2 3 4 5 7 9")]
    [InlineData("y ~ exp(2000 * x)", "abs(exp(2000 * x)) < Inf", "1 2 5 6")]
    [InlineData("y ~ log(x - min(x))", null, "1 3 4 5 6 7 8")]
    [InlineData("y ~ log(x - mean(x))", null, "4 7 8")]
    public void Rows_with_no_value_are_left_out_by_the_option_that_is_advised(
        string formula,
        string? where,
        string rows
    ) => AssertAdvice(new(formula), where, rows);

    [Theory]
    [InlineData("y ~ log(x)", "y > 2", "y > 2 & x > 0", "4 7 8")]
    [InlineData("y ~ log(x)", "g == \"it's\" | y > 5", "(g == \"it's\" | y > 5) & x > 0", "4 7 8")]
    [InlineData("y ~ x", "sqrt(x) > 1", "sqrt(x) > 1 & x >= 0", "4 7 8")]
    public void Advice_keeps_the_condition_that_is_in_force(string formula, string given, string where, string rows) =>
        AssertAdvice(new(formula) { Where = given }, where, rows);

    [Theory]
    [InlineData("1/x^2", "x^2 != 0", "2 3 4 6 7 8")]
    [InlineData("x", "x >= 0", "3 4 7 8")]
    public void Weights_have_the_same_advice(string weights, string where, string rows) =>
        AssertAdvice(new("y ~ 1") { Weights = weights }, where, rows);

    [Fact]
    public void Leaving_out_every_row_is_not_advised() =>
        Assert.DoesNotContain("--", Given.Refusal(() => Given.Model(Csv, "log(-y) ~ x")));

    [Theory]
    [InlineData("--", "--missing=\"--\"")]
    [InlineData("$?", "--missing '$?'")]
    public void Word_among_numbers_is_offered_as_a_shell_takes_it(string word, string option) =>
        Assert.Contains(option, Given.Refusal(() => Given.Model($"y,x\n1,2\n3,{word}\n4,5\n2,7", "y ~ x")));

    [Fact]
    public void Rows_that_a_model_cannot_take_are_all_left_out_by_one_option()
    {
        ModelRequest request = new("x ~ 1") { Where = "y > 1" };
        var model = Given.Model(Csv, request);
        bool Fails(int row) => model.Design.Response[row] <= 0;
        string[] advice =
        [
            model.BadRows.Advice(Fails),
            model.BadRows.Advice(Fails, $"{model.Response} > 0"),
            model.BadRows.Advice(Fails, ExpressionParser.Parse("`a 1` * log(x + b)"), ["a 1", "b"], [-2, 0]),
        ];
        Assert.All(advice, one =>
            Assert.Equal([3, 4, 7, 8], Given.Model(Csv, Given.Following(one, request)).RowNumbers)
        );
    }

    private static void AssertAdvice(ModelRequest request, string where, string rows)
    {
        var advised = Given.Following(Given.Refusal(() => Given.Model(Csv, request)), request);
        Assert.Equal(where, advised.Where);
        Assert.Equal(rows, string.Join(' ', Given.Model(Csv, advised).RowNumbers));
    }
}
