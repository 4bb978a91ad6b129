namespace Influence.Numerics.Residuals;

/// <summary>A test's statistic and p-value, with its degrees of freedom where it has them.</summary>
internal sealed record TestOutcome(double Statistic, double PValue, int? Degrees = null);
