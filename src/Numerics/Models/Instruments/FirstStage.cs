using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Instruments;

/// <summary>How well the instruments predict one endogenous column.</summary>
/// <param name="Name">The column.</param>
/// <param name="F">Wald's F for the instruments in its first stage, by the design's standard errors.</param>
/// <param name="PValue">The p-value of that F.</param>
/// <param name="ConditionalF">
/// The same for the part of the column that the other endogenous ones do not account for (Sanderson and Windmeijer
/// 2016). With one endogenous column it is F.
/// </param>
public sealed record InstrumentStrength(string Name, double F, double PValue, double ConditionalF);

/// <summary>The endogenous columns of a design, regressed on its other columns and its instruments.</summary>
internal sealed class FirstStage
{
    private readonly Design design;
    private readonly int exogenous;

    // What the instruments leave of each endogenous column, weighted.
    private readonly double[][] unexplained;

    public FirstStage(Design design, InstrumentSet instruments)
    {
        this.design = design;
        exogenous = design.Columns.Length - instruments.EndogenousCount;
        string[] names = [.. design.ColumnNames.Take(exogenous), .. instruments.Names];
        Factors = new(design.WithColumns([.. design.Columns[..exogenous], .. instruments.Columns], names));
        unexplained = [.. design.Columns[exogenous..].Select(column => Factors.Split(column).Remainder)];
    }

    /// <summary>Of the exogenous columns and then the instruments.</summary>
    public QrFactors Factors { get; }

    /// <summary>The instruments that add something to the exogenous columns and to each other.</summary>
    public int InstrumentCount => Factors.Kept.Count(column => column >= exogenous);

    /// <summary>The names of the other instruments.</summary>
    public IEnumerable<string> Aliased =>
        Factors.Design.ColumnNames.Where((_, column) => column >= exogenous && !Factors.Kept.Contains(column));

    /// <summary>Factors the design with each endogenous column replaced by its prediction.</summary>
    public QrFactors SecondStage()
    {
        double[] Predicted(double[] column, double[] rest) =>
            [.. column.Select((value, row) => value - (rest[row] / Factors.RootWeight(row)))];
        double[][] columns =
        [
            .. design.Columns[..exogenous],
            .. design.Columns[exogenous..].Zip(unexplained, Predicted),
        ];
        return new(design.WithColumns(columns, design.ColumnNames));
    }

    /// <summary>XR⁻¹, with the effects removed: the regressors whose predictions are the second stage's Q.</summary>
    public double[][] Regressors(LinearFit fit)
    {
        double[][] regressors = [.. fit.Q];
        for (int k = 0; k < regressors.Length; k++)
        {
            if (fit.Factors.Kept[k] < exogenous)
                continue;
            regressors[k] = [.. regressors[k]];
            for (int j = 0; j <= k; j++)
            {
                if (fit.Factors.Kept[j] >= exogenous)
                    Vectors.AddScaled(
                        regressors[k],
                        fit.InverseRows[j][k],
                        unexplained[fit.Factors.Kept[j] - exogenous]
                    );
            }
        }

        return regressors;
    }

    /// <summary>Refuses a fit that lost a column only because the instruments cannot tell it from the others.</summary>
    public void RequireIdentified(LinearFit fit)
    {
        if (fit.Rank == design.Columns.Length)
            return;
        int[] endogenous = [.. new QrFactors(design).Kept.Where(column => column >= exogenous)];
        if (endogenous.Except(fit.Factors.Kept).ToArray() is not [int lost, ..])
            return;
        static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
        string aliased = string.Join(", ", Aliased);
        string cause = aliased == "" ? "" : $" The effects, the slopes or the other instruments explain {aliased}.";
        throw new BadInputException(
            InstrumentCount < endogenous.Length
                ? "There are too few instruments: "
                    + $"{InstrumentCount} for {Count(endogenous.Length, "endogenous column")}."
                    + $"{cause} Add instruments, or make fewer terms endogenous."
                : $"The instruments say nothing of \"{design.ColumnNames[lost]}\" that the other columns do not, "
                    + "so it is not identified. Use other instruments."
        );
    }

    public InstrumentStrength[] Strengths(LinearFit fit)
    {
        int[] endogenous = [.. fit.Factors.Kept.Where(column => column >= exogenous)];
        InstrumentStrength Of(int column)
        {
            var (f, p) = Test(design.Columns[column]);
            int[] others = [.. endogenous.Where(other => other != column)];
            double spare = InstrumentCount - others.Length;
            double conditional = others.Length == 0 ? f : Test(Given(column, others)).F * InstrumentCount / spare;
            return new(design.ColumnNames[column], f, p, conditional);
        }

        return Array.ConvertAll(endogenous, Of);
    }

    private (double F, double PValue) Test(double[] response)
    {
        var regression = LinearFit.On(Factors, response);
        return regression.IsPerfect ? (double.PositiveInfinity, 0) : regression.Inference.TestLast(InstrumentCount);
    }

    /// <summary>The residuals of one endogenous column from the other columns, by two-stage least squares.</summary>
    private double[] Given(int column, int[] others)
    {
        int[] columns = [.. Enumerable.Range(0, exogenous), .. others];
        var reduced = design
            .WithColumns([.. columns.Select(j => design.Columns[j])], [.. columns.Select(j => design.ColumnNames[j])])
            .WithResponse(design.Columns[column])
            .WithInstruments(design.Instruments! with { EndogenousCount = others.Length });
        return [.. LinearFit.Solve(reduced).Residuals.Select((value, row) => value / Factors.RootWeight(row))];
    }
}
