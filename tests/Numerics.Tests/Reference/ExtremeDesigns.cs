using Influence.Numerics.Fitting;

namespace Influence.Numerics.Tests.Reference;

/// <summary>Designs with codes for missing values, or with weights that span many powers of ten.</summary>
internal static class ExtremeDesigns
{
    private static readonly double[] Codes = [99_999, 9_999_999, -9_999_999, 99_999_999];
    private static readonly double[] HeavyWeights = [1e6, 1e8, 1e11];

    /// <summary>A plain design of full rank, which <see cref="ExactFit"/> can fit.</summary>
    public static Design Plain(Random random, int rows, int slopes, double signal = 0.7) =>
        Draw(random, rows, slopes, signal, effects: 0);

    /// <summary>The same with one to three absorbed effects, and often singletons.</summary>
    public static Design Panel(Random random, int rows, int slopes, double signal = 0.7) =>
        Draw(random, rows, slopes, signal, effects: random.Next(1, 4));

    public static Design PlainOrPanel(Random random, int rows, int slopes, double signal = 0.7) =>
        random.Next(2) == 0 ? Plain(random, rows, slopes, signal) : Panel(random, rows + 3, slopes, signal);

    /// <summary>
    /// Puts a code in one cell, in two rows of a column, in two columns of a row, or in two cells apart.
    /// </summary>
    public static void AddCodes(Random random, double[][] columns)
    {
        double code = Codes[random.Next(Codes.Length)];
        int rows = columns[0].Length;
        var (column, row) = (random.Next(columns.Length), random.Next(rows));
        columns[column][row] = code;
        if (random.Next(2) == 0)
            columns[random.Next(2) == 0 ? column : random.Next(columns.Length)][
                random.Next(2) == 0 ? row : random.Next(rows)
            ] = code;
    }

    /// <summary>Weights of 1 to 3, of which a few are multiplied by a power of ten, or all by different ones.</summary>
    public static double[] Weights(Random random, int rows)
    {
        double heaviest = HeavyWeights[random.Next(HeavyWeights.Length)];
        double[] weights = [.. Enumerable.Range(0, rows).Select(_ => (double)random.Next(1, 4))];
        if (random.Next(4) == 0)
            return Array.ConvertAll(weights, weight => weight * Math.Round(Math.Pow(heaviest, random.NextDouble())));
        for (int heavy = random.Next(1, 5); heavy > 0; heavy--)
            weights[random.Next(rows)] = heaviest * random.Next(1, 4);
        return weights;
    }

    private static Design Draw(Random random, int rows, int slopes, double signal, int effects)
    {
        double[] Exact(IEnumerable<double> values) =>
            [.. values.Select(value => Math.Round(value / ExactFit.Grain) * ExactFit.Grain)];
        Grouping Effect(int place) =>
            Grouping.Of(
                $"effect{place}",
                [.. Enumerable.Range(0, rows).Select(_ => random.Next(Math.Max(2, rows / (3 + (2 * place)))))]
            );
        while (true)
        {
            double[][] x = [.. Enumerable.Range(0, slopes).Select(_ => Exact(RandomDesigns.Noise(random, rows)))];
            double[] y = Exact(RandomDesigns.Noise(random, rows).Zip(x[0], (noise, value) => noise + (signal * value)));

            // A rare level, so that real losses of rank stand beside the apparent ones.
            if (slopes > 1 && random.Next(5) == 0)
                x[^1] = [.. y.Select((_, row) => row < 1 + (rows % 2) ? 1.0 : 0)];
            int kind = random.Next(10);
            if (kind < 6)
                AddCodes(random, kind == 0 ? [.. x, y] : x);
            var design = Design
                .Create(
                    y,
                    [.. x.Select((values, j) => ($"x{j}", values))],
                    effects > 0 || random.Next(6) > 0,
                    kind is >= 6 and < 9 ? Weights(random, rows) : null
                )
                .WithEffects([.. Enumerable.Range(0, effects).Select(Effect)]);
            if (new ExactFit(design) is { LosesRank: false, ResidualDegrees: > 4 })
                return design;
        }
    }
}
