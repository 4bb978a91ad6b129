using Influence.Numerics.Algebra;
using Influence.Numerics.Cases;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Residuals;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Algebra;

public sealed class ParallelismTests : IDisposable
{
    private readonly int threads = Parallelism.Threads;

    [Theory]
    [InlineData(0.3)]
    [InlineData(1 - 1e-8)]
    public void Long_fit_is_right_and_has_the_same_bits_on_any_number_of_threads(double correlation)
    {
        var design = RandomDesigns.Mixed(new Random(2), (2 * Parallelism.ChunkRows) + 1003, 5, correlation);
        double[] Run(int count)
        {
            Parallelism.Threads = count;
            var fit = LinearFit.Of(design);
            Assert.All(fit.Q.SkipLast(1), column => Assert.InRange(Vectors.Dot(column, fit.Q[^1]), -1e-14, 1e-14));
            return
            [
                .. fit.Estimates,
                .. RowMeasures.Of(fit).Compute("dfbetas:c2"),
                Sandwich.OfEveryKind(fit.Model.Tangent)[1].Hc3,
                DurbinWatson.Test(fit).PValue,
                VarianceScore.Of(fit).Studentized.Statistic,
            ];
        }

        double[] one = Run(1);
        Assert.True(one.AsSpan().SequenceEqual(Run(3)));
        Assert.All(new PlainFit(design).Estimates.Zip(one), pair => Close(pair.First, pair.Second, 1e-7));
    }

    [Fact]
    public void Pieces_are_emitted_in_order_until_one_fails()
    {
        Parallelism.Threads = 4;
        List<int> emitted = [];
        Assert.Throws<IOException>(() =>
            Parallelism.InOrder(
                500,
                () => new int[1],
                (buffer, piece) => buffer[0] = piece,
                buffer => emitted.Add(buffer[0] < 300 ? buffer[0] : throw new IOException("The disk is full."))
            )
        );
        Assert.Equal(Enumerable.Range(0, 300), emitted);
    }

    public void Dispose() => Parallelism.Threads = threads;
}
