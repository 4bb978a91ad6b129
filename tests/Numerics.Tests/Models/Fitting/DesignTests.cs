using Influence.Numerics.Fitting;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Fitting;

public class DesignTests
{
    private static readonly double[] Y = [1, 2, 3, 4];
    private static readonly Predictor X = Predictor.Numeric("x", [2, 3, 5, 7]);
    private static readonly Predictor A = Predictor.Factor("a", ["p", "q", "p", "q"]);
    private static readonly Predictor B = Predictor.Factor("b", ["u", "u", "v", "v"]);

    // colnames(model.matrix(~ a + b + a:b)), and so on
    [Theory]
    [InlineData("a b a:b", true, "(Intercept) aq bv aq:bv")]
    [InlineData("a:b", true, "(Intercept) ap:bu aq:bu ap:bv aq:bv")]
    [InlineData("x a:x", true, "(Intercept) x x:aq")]
    [InlineData("b:a a b a:b a:a", true, "(Intercept) aq bv bv:aq")]
    [InlineData("x a b a:b", false, "x ap aq bv aq:bv")]
    public void Columns_are_those_of_R(string terms, bool intercept, string names) =>
        Assert.Equal(names.Split(' '), Design.FromTerms(Y, Parse(terms), intercept).ColumnNames);

    [Fact]
    public void Interaction_requires_every_term_under_it()
    {
        var terms = Design.FromTerms(Y, Parse("a:b:x a b x a:b b:x")).Terms;
        Assert.Equal(["a", "b", "x", "a:b", "b:x", "a:b:x"], terms.Select(term => term.Name));
        Assert.Equal(["", "", "", "01", "12", "01234"], terms.Select(term => string.Concat(term.Requires)));
    }

    [Fact]
    public void Crossed_factor_gives_each_level_its_own_line()
    {
        // 1 + 2x in level p, and 4 − x in level q.
        var fit = LinearFit.Of(
            Design.FromTerms(
                [5, 1, 11, -3],
                [
                    [X],
                    [A],
                    [X, A],
                ]
            )
        );
        Assert.All(fit.Coefficients.Zip([1, 2, 3, -3]), pair => Close(pair.Second, pair.First.Estimate));
    }

    [Fact]
    public void Levels_are_in_dictionary_order_unless_they_are_given()
    {
        string[] values = ["b", "á", "A", "a"];
        Assert.Equal(["a", "A", "á", "b"], Predictor.Factor("f", values).Levels);
        var given = Predictor.Factor("f", values, levels: ["b", "unused", "a", "A", "á"]);
        Assert.Equal(
            ["(Intercept)", "fa", "fA", "fá"],
            Design
                .FromTerms(
                    Y,
                    [
                        [given],
                    ]
                )
                .ColumnNames
        );
    }

    [Fact]
    public void Bad_input_is_refused_with_its_cause()
    {
        static void Refused(string cause, Func<object> make) =>
            Assert.Contains(cause, Assert.Throws<BadInputException>(make).Message);
        Refused("row 2: the value is null", () => Predictor.Factor("f", ["a", null, "b"]));
        Refused("row 3: \"c\" is not among the levels", () => Predictor.Factor("f", ["a", "b", "c"], ["a", "b"]));
        Refused("fewer than two levels", () => Predictor.Factor("f", ["a", "a"], ["a", "b"]));
        Refused("row 2: NaN", () => Predictor.Numeric("z", [1, double.NaN]));
        Refused("\"a\" has 4 values, but the response has 2", () => Design.FromTerms(
                [1, 2],
                [
                    [A],
                ]
            ));
        Refused("Term 2 lacks a predictor", () => Design.FromTerms(
                Y,
                [
                    [A],
                    [],
                ]
            ));
        Refused("Two predictors are named \"x\"", () => Design.FromTerms(
                Y,
                [
                    [X],
                    [Predictor.Numeric("x", Y)],
                ]
            ));
        var huge = Predictor.Numeric("huge", [1, 1e308, 1, 1]);
        Refused("Term \"x:huge\", row 2", () => Design.FromTerms(
                Y,
                [
                    [X, huge],
                ]
            ));
    }

    private static Predictor[][] Parse(string terms)
    {
        var byName = new[] { X, A, B }.ToDictionary(predictor => predictor.Name);
        return Array.ConvertAll(terms.Split(' '), term => Array.ConvertAll(term.Split(':'), name => byName[name]));
    }
}
