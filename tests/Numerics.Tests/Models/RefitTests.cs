using Influence.Numerics.Fitting;
using Influence.Numerics.Incomplete;
using Influence.Numerics.Models;
using Influence.Numerics.Multivariate;
using Influence.Numerics.Nonlinear;
using Influence.Numerics.Robust;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Models.RandomModels;

namespace Influence.Numerics.Tests.Models;

public class RefitTests
{
    private const int Rows = 40;

    [Fact]
    public void Correlation_refit_equals_a_fit_to_the_other_rows() =>
        Check((x, weights) => new Correlation(x[0], x[1], weights));

    [Fact]
    public void Eigenvalue_refit_equals_a_fit_to_the_other_rows() =>
        Check((x, weights) => new PrincipalComponents(x, weights), compared: 3);

    [Fact]
    public void Discriminant_refit_equals_a_fit_to_the_other_rows() =>
        Check((x, weights) => new Discriminant(x[1..], [.. x[0].Select(value => value > 0 ? 1.0 : 0)], weights));

    [Fact]
    public void Huber_refit_equals_a_fit_to_the_other_rows() =>
        Check((x, weights) => MEstimate.Of(LinearFit.Of(DesignOf(x[0], x[1..], weights)), Psi.Huber));

    [Fact]
    public void Em_refit_equals_a_fit_to_the_other_rows() =>
        Check(
            (x, weights) =>
                new IncompleteRegression(
                    [
                        .. x.Select(column =>
                            column.Select(value => Math.Abs(value * 1e3 % 1) < 0.15 ? double.NaN : value).ToArray()
                        ),
                    ],
                    weights
                )
        );

    [Fact]
    public void Nonlinear_refit_equals_a_fit_to_the_other_rows() =>
        Check(
            (x, weights) =>
            {
                void Mean(ReadOnlySpan<double> parameters, Span<double> values)
                {
                    for (int row = 0; row < values.Length; row++)
                        values[row] = parameters[0] * Math.Exp(parameters[1] * x[1][row]);
                }

                return NonlinearFit.Of(
                    () => Mean,
                    Design.Create(
                        [.. x[0].Select((noise, row) => noise + (9 * Math.Exp(x[1][row] / 2)))],
                        [],
                        weights: weights
                    ),
                    ["a", "b"],
                    [1, 0]
                );
            }
        );

    [Fact]
    public void Row_that_holds_nearly_all_the_variance_leaves_an_accurate_correlation() =>
        Agree(
            new Correlation([1, 2, 3, 4], [1, 3, 2, 5], null).Estimates,
            new Correlation([1, 2, 3, 4, 1e12], [1, 3, 2, 5, 0], null).Without(4),
            1e-13
        );

    [Fact]
    public void Row_that_holds_all_the_variance_leaves_no_correlation() =>
        Assert.Equal(
            FitStatus.RankDeficient,
            new Correlation([0.1, 0.1, 0.1, 7], [1, 3, 2, 5], null).Without(3).Status
        );

    [Fact]
    public void Em_on_complete_rows_is_least_squares() => Property.ForSeeds(10, random =>
        {
            var (x, weights) = (Normals(random, Rows, 3), SomeWeights(random, Rows));
            var (fit, em) = (LinearFit.Of(DesignOf(x[2], x[..2], weights)), new IncompleteRegression(x, weights));
            for (int j = 0; j < 3; j++)
            {
                Property.Close(fit.Estimates[j], em.Estimates[j]);
                Property.Close(fit.Coefficients[j].StdError * Math.Sqrt((Rows - 3.0) / Rows), em.StdErrors[j], 1e-6);
            }
        });

    [Fact]
    public void Huber_with_a_huge_constant_has_the_exact_step_of_least_squares() => Property.ForSeeds(5, random =>
        {
            double[][] x = Normals(random, Rows, 3);
            var estimate = MEstimate.Of(LinearFit.Of(DesignOf(x[0], x[1..])), Psi.Huber with { Tuning = 1e3 });
            Property.Close(estimate.Without(7).Cook, estimate.Tangent.Cook(estimate.OneStep(7)));
        });

    private static void Check(Func<double[][], double[], IRefittable> fit, int compared = int.MaxValue) =>
        Property.ForSeeds(20, random =>
        {
            var (x, weights, rows) = (Normals(random, Rows, 3), SomeWeights(random, Rows), SomeRows(random, Rows));
            Agree(
                [.. fit(x.Without(rows), weights.Without(rows)).Estimates.Take(compared)],
                fit(x, weights).Without(rows)
            );
        });
}
