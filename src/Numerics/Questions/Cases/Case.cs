namespace Influence.Numerics.Cases;

/// <summary>
/// One row of a fit: the few quantities from which every single-row measure follows. NaN is undefined.
/// </summary>
internal readonly struct Case
{
    public Case(CaseTable table, int row)
    {
        var deletions = table.Deletions;
        Table = table;
        Row = row;
        Leverage = deletions.Leverage[row];
        Complement = deletions.Complement[row];
        Predicted = deletions.Predicted[row];
        SigmaDeleted = deletions.SigmaWithout(row);
        double scaled = Predicted * Math.Sqrt(Complement);
        Standardized = scaled / table.Sigma;
        Studentized = scaled / SigmaDeleted;
    }

    public CaseTable Table { get; }

    /// <summary>The row of the design, from 0.</summary>
    public int Row { get; }

    public int Rows => Table.Fit.RowCount;

    public int Parameters => Table.Fit.ParameterCount;

    /// <summary>h.</summary>
    public double Leverage { get; }

    /// <summary>1 − h.</summary>
    public double Complement { get; }

    /// <summary>The row's leverage on the listed coefficients, which is h unless effects are absorbed.</summary>
    public double SlopeLeverage => Table.Deletions.SlopeLeverage[Row];

    public double SlopeComplement => Table.Deletions.SlopeComplement(Row);

    /// <summary>Whether absorbed effects fit it exactly, so that it moves no coefficient.</summary>
    public bool IsSingleton => Table.Deletions.IsSingleton(Row);

    /// <summary>
    /// The most that any combination of the coefficients moves without it, in standard errors. Unless effects are
    /// absorbed, that is |dffits|.
    /// </summary>
    public double Move => Math.Abs(Studentized * Math.Sqrt(SlopeLeverage / SlopeComplement));

    /// <summary>The weighted residual from the fit without the row.</summary>
    public double Predicted { get; }

    /// <summary>s(i).</summary>
    public double SigmaDeleted { get; }

    /// <summary>The internally studentized residual r.</summary>
    public double Standardized { get; }

    /// <summary>The externally studentized residual t.</summary>
    public double Studentized { get; }

    /// <summary>The residual on the response's scale.</summary>
    public double Residual => Complement == 0 ? 0 : Table.Fit.Residuals[Row] / Table.Fit.Factors.RootWeight(Row);

    /// <summary>The residual sum of squares without the row over that with it.</summary>
    public double RssRatio => Table.Deletions.RssWithout[Row] / Table.Fit.Rss;

    /// <summary>s(i)²/s².</summary>
    public double VarianceRatio => SigmaDeleted * SigmaDeleted / (Table.Sigma * Table.Sigma);

    /// <summary>e²/SS.</summary>
    public double ResidualShare => Table.Fit.Residuals[Row] * Table.Fit.Residuals[Row] / Table.Fit.Rss;

    /// <summary>h/(1 − h).</summary>
    public double Potential => Leverage / Complement;

    public bool IsOutlier => Math.Abs(Studentized) >= Table.OutlierCritical;

    public bool IsInfluential => Studentized * Studentized >= Table.InfluenceCritical;

    /// <summary>A coefficient with the row less that without, given its sensitivity to the row.</summary>
    public double Change(double sensitivity) => double.IsNaN(Predicted) && IsSingleton ? 0 : sensitivity * Predicted;
}
