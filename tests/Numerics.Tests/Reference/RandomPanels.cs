using Influence.Numerics.Fitting;

namespace Influence.Numerics.Tests.Reference;

internal static class RandomPanels
{
    /// <summary>
    /// An unbalanced panel in random order. By chance it has up to three effects, singletons, parts that no row
    /// connects, weights, instruments, and a slope that rests on one or two rows. The groups are its units, its
    /// periods, or cut across both.
    /// </summary>
    public static (Design Design, Grouping Groups) Make(
        Random random,
        int rows,
        double signal = 0.5,
        bool mayLoseRank = true
    )
    {
        int[] Draw(int levels) => [.. Enumerable.Range(0, rows).Select(_ => random.Next(levels))];
        int[] unit = Draw(random.Next(4, 2 + (rows / 3)));
        int[] period = Draw(random.Next(2, 2 + (rows / 5)));
        if (random.Next(3) == 0)
            period = [.. period.Zip(unit, (time, who) => (time / 2) + (100 * (who % 2)))];
        Grouping[] groupings =
        [
            Grouping.Of("unit", unit),
            Grouping.Of("period", period),
            Grouping.Of("third", Draw(5)),
        ];

        double[] Noise() => RandomDesigns.Noise(random, rows);
        double[] Mix(double[] a, double share, double[] b) => [.. a.Zip(b, (one, other) => one + (share * other))];
        double[] x = Mix(Noise(), 0.3, [.. unit.Select(who => (double)who)]);
        double[] other = Noise();
        if (mayLoseRank && random.Next(4) == 0)
            Array.Clear(other, random.Next(1, 3), rows - 3);
        var (first, second, shock) = (Noise(), Noise(), Noise());
        double[] price = Mix(Mix(shock, 1.5, first), 1, second);
        double[] y = Mix(Mix(Mix(Noise(), signal, x), 0.5, shock), 0.3, price);
        double[] weights = random.Next(3) == 0 ? [.. Noise().Select(Math.Exp)] : null;

        var design = Design
            .Create(y, [("x", x), ("other", other)], weights: weights)
            .WithEffects(groupings[..random.Next(4)]);
        if (random.Next(3) == 0)
        {
            Predictor[] instruments = [Predictor.Numeric("first", first), Predictor.Numeric("second", second)];
            design = design.WithInstruments([Predictor.Numeric("price", price)], instruments[..random.Next(1, 3)]);
        }

        return (design, groupings[random.Next(5) is var pick and < 3 ? pick : 0]);
    }

    public static Design WithAnyErrors(this Design design, ErrorKind errors, Grouping clusters) =>
        design.WithErrors(errors, errors is ErrorKind.Cr1 or ErrorKind.Cr2 or ErrorKind.Cr3 ? clusters : null);

    /// <summary>
    /// Gives one effect, and by chance the others, slopes on a variable with few values, as years have.
    /// </summary>
    public static Design WithSomeSlopes(this Design design, Random random)
    {
        double[] Years() => [.. design.Response.Select(_ => (double)random.Next(-3, 4))];
        Grouping[] effects = [.. design.Absorbed.DefaultIfEmpty(Grouping.Of("half", [.. Years().Select(Math.Sign)]))];
        int sloped = random.Next(effects.Length);
        return design.WithEffects([
            .. effects.Select(
                (effect, j) => j == sloped || random.Next(4) == 0 ? effect.WithSlopes(("t", Years())) : effect
            ),
        ]);
    }

    /// <summary>Every set of a size among so many, in order.</summary>
    public static IEnumerable<int[]> Sets(int count, int size) =>
        size == 0
            ?
            [
                [],
            ]
            : Sets(count, size - 1)
                .SelectMany(set =>
                    Enumerable
                        .Range(0, count)
                        .Where(next => set.Length == 0 || next > set[^1])
                        .Select(next => (int[])[.. set, next])
                );
}
