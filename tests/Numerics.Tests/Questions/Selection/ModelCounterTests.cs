using System.Numerics;
using Influence.Numerics.Selection;
using Influence.Numerics.Tests.Reference;

namespace Influence.Numerics.Tests.Selection;

public class ModelCounterTests
{
    [Fact]
    public void Counts_agree_with_enumeration() => Property.ForSeeds(50, random =>
        {
            var design = RandomDesigns.Mixed(random, 5, random.Next(1, 11));
            var counts = new ModelCounter(
                [.. design.Terms.Select(term => term.ColumnCount)],
                [.. design.Terms.Select(term => term.Requires)]
            ).Count(Enumerable.Range(0, design.Terms.Count));
            var sizes = RandomDesigns
                .Models(design, [])
                .Select(terms => terms.Sum(term => design.Terms[term].ColumnCount))
                .ToArray();
            Assert.Equal(
                Enumerable.Range(1, counts.Length - 1).Select(size => (BigInteger)sizes.Count(other => other == size)),
                counts.Skip(1)
            );
        });

    [Fact]
    public void All_pairs_of_twenty_variables_are_counted_without_enumeration()
    {
        List<IReadOnlyList<int>> requires = [.. Enumerable.Repeat(Array.Empty<int>(), 20)];
        requires.AddRange(Enumerable.Range(0, 20).SelectMany(a => Enumerable.Range(0, a).Select(b => new[] { b, a })));
        var total = new ModelCounter([.. requires.Select(_ => 1)], requires)
            .Count(Enumerable.Range(0, requires.Count))
            .Aggregate(BigInteger.Add);
        var expected = Enumerable
            .Range(0, 21)
            .Select(k => new BigInteger(MathNet.Numerics.SpecialFunctions.Binomial(20, k)) << (k * (k - 1) / 2))
            .Aggregate(BigInteger.Add);
        Assert.Equal(expected, total);
    }
}
