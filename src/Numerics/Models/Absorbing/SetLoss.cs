using Influence.Numerics.Algebra;

namespace Influence.Numerics.Absorbing;

/// <summary>
/// What deleting a set of rows I takes from the inner products of some columns U, from which the effects are removed
/// before and after: U_I′(I − H_I)⁺U_I, with H the effects' hat matrix. A set that empties a level makes I − H_I
/// singular, but only in directions to which U is orthogonal.
/// </summary>
/// <param name="Products">The lower triangle of the loss.</param>
/// <param name="EffectsLost">By how much the rank of the effects falls.</param>
/// <param name="Magnification">Roughly how many times the products' rounding error exceeds that of plain sums.</param>
internal readonly record struct SetLoss(double[][] Products, int EffectsLost, double Magnification = 1)
{
    // The matrices that are factored have eigenvalues from 0 to 1. Under this one, a loss keeps fewer than ten digits.
    private const double CancellationRisk = 1e-6;
    private const int FewRows = 6;
    private const int MaxRowsWrittenOut = 500;

    // Factoring a matrix takes longer than iterating on it once it has this many lines, and so many more a column.
    private const int LinesToIterate = 60;
    private const int LinesPerColumn = 15;

    /// <summary>Null where unlike weights leave that to a refit.</summary>
    public static SetLoss? Of(EffectSpace? effects, IReadOnlyList<double[]> columns, int[] rows)
    {
        if (effects is null)
        {
            double[][] products = Triangle.Zero(columns.Count);
            var values = new double[columns.Count];
            foreach (int row in rows)
                products.AddSquare(1, Gather(columns, row, values));
            return new(products, 0);
        }

        if (!effects.HasUnlikeWeights)
            return Within(effects, columns, rows);
        if (effects.IsWrittenOut && rows.Length > MaxRowsWrittenOut)
            return null;

        // A small pivot was taken for an emptied level, which is right only if like weights show as many.
        var loss = Within(effects, columns, rows);
        bool isRight = loss.EffectsLost == 0 || loss.EffectsLost == Within(effects.Structure, [], rows).EffectsLost;
        return isRight ? loss : null;
    }

    /// <summary>
    /// The products alone, by iteration, for rows that reach many minor levels; null where <see cref="Of"/> is quicker.
    /// </summary>
    public static double[][]? ByIteration(EffectSpace? effects, IReadOnlyList<double[]> columns, int[] rows)
    {
        int least = LinesToIterate + (LinesPerColumn * columns.Count);
        if (effects is not { HasUnlikeWeights: false } || Math.Min(rows.Length, effects.MinorLevelCount) < least)
            return null;
        var block = new ResidualBlock(new(effects, [], null), rows);
        double[][] values = [.. columns.Select(column => column.At(block.Rows))];
        double[] Solved(double[] own) =>
            Lanczos.Apply(block.Times, value => value > EffectSpace.LeastPivot ? 1 / value : 0, own);
        return [.. values.Select((own, j) => values[..(j + 1)].Dots(Solved(own)))];
    }

    private static SetLoss Within(EffectSpace effects, IReadOnlyList<double[]> columns, int[] rows)
    {
        if (rows.Length <= FewRows || effects.IsWrittenOut)
            return ByRows(effects, columns, rows);
        int[][] byLevel = [.. rows.GroupBy(row => effects.Major.Codes[row]).Select(level => level.ToArray())];
        Dictionary<int, int> places = [];
        foreach (int[] level in byLevel)
        {
            foreach (int minor in MinorLevels(effects, level[0]))
                places.TryAdd(minor, places.Count);
        }

        // The matrix to factor has a line for each row, or for each minor level that the rows reach.
        return rows.Length < places.Count
            ? ByRows(effects, columns, rows)
            : ByLevels(effects, columns, byLevel, places);
    }

    private static ReadOnlySpan<int> MinorLevels(EffectSpace effects, int row) =>
        effects.Minor is { } minor ? minor.LevelsIn(effects.Major.Codes[row]) : [];

    private static Span<double> Gather(IReadOnlyList<double[]> columns, int row, Span<double> values)
    {
        for (int j = 0; j < columns.Count; j++)
            values[j] = columns[j][row];
        return values;
    }

    private static SetLoss ByRows(EffectSpace effects, IReadOnlyList<double[]> columns, int[] rows)
    {
        var values = new double[columns.Count][];
        for (int j = 0; j < values.Length; j++)
        {
            values[j] = new double[rows.Length];
            for (int i = 0; i < rows.Length; i++)
                values[j][i] = columns[j][rows[i]];
        }

        return Solved(
            effects,
            new(Triangle.Zero(values.Length), 0),
            rows.Length,
            effects.ComplementAmong(rows),
            values
        );
    }

    /// <summary>
    /// The major effect has a closed form, which gives the loss T in the products of [U Z], with Z the demeaned minor
    /// dummies. Those then cost T_UZ (S − T_ZZ)⁺ T_ZU more, and with S⁻ = FF′ the middle is F(I − F′T_ZZ F)⁺F′.
    /// </summary>
    private static SetLoss ByLevels(
        EffectSpace effects,
        IReadOnlyList<double[]> columns,
        int[][] byLevel,
        Dictionary<int, int> places
    )
    {
        int width = columns.Count;
        double[][] whole = Triangle.Zero(width + places.Count);
        var ofLevels = Array.ConvertAll(byLevel, rows => AddLevel(effects, columns, rows, places, whole));
        SetLoss loss = new(
            whole[..width],
            ofLevels.Sum(one => one.EffectsLost),
            ofLevels.Max(one => one.Magnification)
        );
        if (places.Count == 0)
            return loss;

        int[] levels = [.. places.OrderBy(entry => entry.Value).Select(entry => entry.Key)];
        double[][] inverse = effects.Minor!.Inverse;
        var (factor, rank) = PivotedCholesky.Of(levels.Length, (j, k) => inverse.At(levels[j], levels[k]), [], 0);
        double[][] directions = Transposed(factor, rank);
        double[][] images = Images(whole[width..], width, factor, rank);
        double[] Crossed(int column)
        {
            double[] products = Array.ConvertAll(whole[width..], row => row[column]);
            return Array.ConvertAll(directions, direction => Vectors.Dot(direction, products));
        }

        double Entry(int j, int k) => (j == k ? 1 : 0) - Vectors.Dot(directions[j], images[k]);
        return Solved(effects, loss, rank, Entry, [.. Enumerable.Range(0, width).Select(Crossed)]);
    }

    /// <summary>The columns of T_ZZ F. Two levels have an entry in T only if they share a major level.</summary>
    private static double[][] Images(double[][] ofLevels, int skipped, double[][] factor, int rank)
    {
        double[][] rows = Array.ConvertAll(factor, _ => new double[rank]);
        for (int j = 0; j < rows.Length; j++)
        {
            AmbientCancellation.Check();
            for (int k = 0; k <= j; k++)
            {
                double entry = ofLevels[j][skipped + k];
                if (entry != 0)
                    Vectors.AddScaled(rows[j], entry, factor[k]);
                if (entry != 0 && k < j)
                    Vectors.AddScaled(rows[k], entry, factor[j]);
            }
        }

        return Transposed(rows, rank);
    }

    private static double[][] Transposed(double[][] rows, int width)
    {
        var columns = new double[width][];
        for (int k = 0; k < width; k++)
        {
            columns[k] = new double[rows.Length];
            for (int j = 0; j < rows.Length; j++)
                columns[k][j] = rows[j][k];
        }

        return columns;
    }

    /// <summary>
    /// Adds the loss from some rows of one major level: their own squares, and that of their sum over the weight left,
    /// since the level's mean moves. Its slopes move likewise. Returns that loss.
    /// </summary>
    private static SetLoss AddLevel(
        EffectSpace effects,
        IReadOnlyList<double[]> columns,
        int[] rows,
        Dictionary<int, int> places,
        double[][] whole
    )
    {
        int width = columns.Count;
        int[] targets = [.. Enumerable.Range(0, width), .. MinorLevels(effects, rows[0])];
        for (int j = width; j < targets.Length; j++)
            targets[j] = width + places[targets[j]];
        double[][] local = Triangle.Zero(targets.Length);
        var (values, basis) = (new double[targets.Length], new double[effects.MajorWidth]);
        double[][] sums = Array.ConvertAll(basis, _ => new double[targets.Length]),
            taken = Triangle.Zero(basis.Length);
        foreach (int row in rows)
        {
            AmbientCancellation.Check();
            effects.Minor?.Demeaned(row, values.AsSpan(width));
            Vectors.Scale(values.AsSpan(width), effects.Root(row));
            local.AddSquare(1, Gather(columns, row, values));
            effects.MajorBasis(row, basis);
            taken.AddSquare(1, basis);
            for (int j = 0; j < basis.Length; j++)
                Vectors.AddScaled(sums[j], basis[j], values);
        }

        // The mean alone is lost only with the level's last row, which needs no tolerance.
        bool isEmptied = rows.Length == effects.Major.RowsOf(effects.Major.Codes[rows[0]]).Length;
        SetLoss loss = new(local, isEmptied ? 1 : 0);
        if (basis.Length > 1)
        {
            double Left(int j, int k) => (j == k ? 1 : 0) - taken.At(j, k);
            loss = Solved(effects, new(local, 0), basis.Length, Left, Columns.Tabulate(targets.Length, sums.Row));
        }
        else if (!isEmptied)
        {
            loss = loss with { Magnification = 1 / Math.Max(0, 1 - taken[0][0]) };
            local.AddSquare(loss.Magnification, sums[0]);
        }

        for (int j = 0; j < targets.Length; j++)
        {
            for (int k = 0; k <= j; k++)
                whole[Math.Max(targets[j], targets[k])][Math.Min(targets[j], targets[k])] += local[j][k];
        }

        return loss;
    }

    /// <summary>Adds B′M⁺B to a loss, and the nullity of M to the effects that it costs.</summary>
    private static SetLoss Solved(
        EffectSpace effects,
        SetLoss loss,
        int size,
        Func<int, int, double> entry,
        double[][] columns
    )
    {
        double leastPivot = effects.HasUnlikeWeights ? CancellationRisk : EffectSpace.LeastPivot;
        var (rows, rank) = PivotedCholesky.Of(size, entry, columns, leastPivot);
        for (int j = 0; j < columns.Length; j++)
        {
            for (int k = 0; k <= j; k++)
                loss.Products[j][k] += Vectors.Dot(rows[size + j], rows[size + k]);
        }

        double lastPivot = rank == 0 ? 1 : rows.Take(size).Max(row => row[rank - 1] * row[rank - 1]);
        return new(
            loss.Products,
            loss.EffectsLost + size - rank,
            loss.Magnification * effects.Cancellation / lastPivot
        );
    }
}
