using Influence.Numerics.Cases;
using Influence.Numerics.Fitting;
using Influence.Numerics.Tests.Reference;
using MathNet.Numerics.LinearAlgebra;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Cases;

public class PartialInfluenceTests
{
    [Fact]
    public void Influence_on_coefficients_and_predictions_agrees_with_refits() => ForSeeds(15, random =>
        {
            var design = RandomDesigns.Mixed(random, 25, random.Next(3, 5));
            var (cases, full) = (new CaseTable(LinearFit.Of(design), 0.05), new PlainFit(design));
            int p = design.Columns.Length,
                row = random.Next(25);
            var move = full.Estimates - new PlainFit(design.WithoutRows([row])).Estimates;
            var part = move.SubVector(1, 2);
            Close(
                part * full.UnscaledCovariance.SubMatrix(1, 2, 1, 2).Solve(part) / (2 * full.Variance),
                TargetedInfluence.OnCoefficients(cases.Fit, [1, 2]).Value(cases[row])
            );

            double[][] points = [.. Enumerable.Range(0, random.Next(1, 9)).Select(_ => RandomDesigns.Noise(random, p))];
            var future = Matrix<double>.Build.DenseOfRowArrays(points);
            var spread =
                (future * full.UnscaledCovariance * future.Transpose())
                + Matrix<double>.Build.DenseIdentity(points.Length);
            Close(
                future * move * spread.Solve(future * move) / (points.Length * full.Variance),
                TargetedInfluence.OnPredictions(cases.Fit, points).Value(cases[row])
            );
        });

    [Fact]
    public void Estimate_at_a_lower_weight_agrees_with_a_weighted_refit() => ForSeeds(15, random =>
        {
            var design = RandomDesigns.Mixed(random, 25, 3);
            var cases = new CaseTable(LinearFit.Of(design), 0.05);
            double weight = random.NextDouble();
            double[] weights = [.. design.Weights ?? Enumerable.Repeat(1.0, 25)],
                sensitivities = new double[design.Columns.Length];
            weights[7] *= weight;
            var refit = new PlainFit(
                new Design(
                    design.Response,
                    design.Columns,
                    design.ColumnNames,
                    design.Terms,
                    design.HasIntercept,
                    weights
                )
            );
            cases.Sensitivities(7, sensitivities);
            for (int j = 0; j < sensitivities.Length; j++)
                Close(refit.Estimates[j], CoefficientMeasures.EstimateAt(cases[7], j, sensitivities[j], weight));
        });

    [Fact]
    public void Rows_without_each_term_agree_with_refits() => ForSeeds(15, random =>
        {
            var design = RandomDesigns.Mixed(random, random.Next(25, 1200), 4);
            foreach (var (term, omission) in TermOmission.Of(LinearFit.Of(design), 2).Index())
            {
                var reduced = RowMeasures.Of(LinearFit.Of(design.WithTerms(Enumerable.Range(0, 4).Except([term]))));
                foreach (var (name, found) in new[] { ("leverage", omission.Leverage), ("cook", omission.Cook) })
                {
                    var expected = reduced
                        .Compute(name)
                        .Index()
                        .OrderByDescending(entry => entry.Item)
                        .Take(2)
                        .ToArray();
                    Assert.Equal(expected.Select(entry => entry.Index), found.Select(entry => entry.Row));
                    Close(expected[1].Item, found[1].Value);
                }
            }
        });
}
