using Influence.Numerics.Cases;
using Influence.Numerics.Collinearity;
using Influence.Numerics.Fitting;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Collinearity;

public class CollinearityTests
{
    [Fact]
    public void Inflation_is_Fox_and_Monettes_ratio_of_determinants() => ForSeeds(30, random =>
        {
            var design = RandomDesigns.Mixed(random, 40, 4);
            var covariance = new PlainFit(design).UnscaledCovariance;
            int[] slopes = [.. Enumerable.Range(0, design.Columns.Length).Skip(design.HasIntercept ? 1 : 0)];
            double Volume(int[] columns) =>
                MathNet
                    .Numerics.LinearAlgebra.Matrix<double>.Build.Dense(columns.Length, columns.Length, (i, j) =>
                        covariance[columns[i], columns[j]]
                    )
                    .Determinant();
            foreach (var inflation in VarianceInflation.Of(LinearFit.Of(design).Model))
            {
                int[] own = [.. Enumerable.Range(inflation.Term.FirstColumn, inflation.Term.ColumnCount)];
                Close(Volume(own) * Volume([.. slopes.Except(own)]) / Volume(slopes), inflation.Value);
            }
        });

    [Fact]
    public void Indices_and_proportions_agree_with_an_independent_decomposition() => ForSeeds(20, random =>
        {
            var design = RandomDesigns.Mixed(random, 40, 4);
            var (indices, svd) = (
                new ConditionIndices(LinearFit.Of(design)),
                new PlainFit(design).X.NormalizeColumns(2).Svd()
            );
            for (int k = 0; k < svd.S.Count; k++)
            {
                Close(svd.S[0] / svd.S[k], indices.Indices[k]);
                for (int j = 0; j < svd.S.Count; j++)
                    Close(
                        svd.VT.Column(j).PointwiseDivide(svd.S).PointwisePower(2).Normalize(1)[k],
                        indices.Proportions[k][j]
                    );
            }
        });

    [Fact]
    public void Every_row_that_changes_the_condition_number_is_found() => ForSeeds(20, random =>
        {
            var design = RandomDesigns.Mixed(random, 30, 3);
            var table = new CaseTable(LinearFit.Of(design), 0.05);
            var indices = new ConditionIndices(table.Fit);
            double[] without =
            [
                .. Enumerable
                    .Range(0, 30)
                    .Select(row => new PlainFit(design.WithoutRows([row])).X.NormalizeColumns(2).ConditionNumber()),
            ];
            var (rows, complete) = indices.NotableRows(table);
            Assert.True(complete);
            Assert.Equal(
                Enumerable
                    .Range(0, 30)
                    .Where(row => Math.Abs(Math.Log(without[row] / indices.ConditionNumber)) >= Math.Log(1.1)),
                rows.Select(found => found.Row).Order()
            );
            Assert.All(rows, found => Close(without[found.Row], found.Without));
        });
}
