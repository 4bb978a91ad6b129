using Influence.Numerics.Fitting;

namespace Influence.Numerics.Absorbing;

/// <summary>A column for each level of a minor effect, which is zero outside that level.</summary>
/// <param name="Levels">The effect.</param>
/// <param name="Values">For a slope, each row's value in its own level's column; null for dummies.</param>
internal sealed record MinorTerm(Grouping Levels, double[]? Values)
{
    /// <summary>
    /// What an effect adds to the major one. If it is constant within that one's levels its dummies add nothing,
    /// however many they are.
    /// </summary>
    public static IEnumerable<MinorTerm> Of(Grouping effect, Grouping major)
    {
        if (effect == major)
            yield break;
        if (!major.IsNestedIn(effect))
            yield return new(effect, null);
        foreach (double[] variable in effect.Slopes)
            yield return new(effect, Standardized(variable, effect));
    }

    public double At(int row) => Values is null ? 1 : Values[row];

    /// <summary>Centred and scaled within each level, so that a slope's columns are as long as the dummies.</summary>
    private static double[] Standardized(double[] variable, Grouping levels)
    {
        var values = new double[variable.Length];
        for (int level = 0; level < levels.Count; level++)
        {
            int[] rows = levels.RowsOf(level).ToArray();
            double origin = variable[rows[0]];
            double mean = rows.Average(row => variable[row] - origin);
            double spread = Math.Sqrt(rows.Average(row => Math.Pow(variable[row] - origin - mean, 2)));
            if (spread <= QrFactors.AliasTolerance * Math.Abs(origin + mean))
                continue;
            foreach (int row in rows)
                values[row] = (variable[row] - origin - mean) / spread;
        }

        return values;
    }
}
