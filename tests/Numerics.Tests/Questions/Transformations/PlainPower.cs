using Influence.Numerics.Fitting;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.Transformations;

namespace Influence.Numerics.Tests.Transformations;

/// <summary>The families as the book writes them, fitted by <see cref="PlainFit"/>.</summary>
internal static class PlainPower
{
    /// <summary>A mixed design with a family, and a response that it admits.</summary>
    public static (Design Design, PowerFamily Family) Draw(Random random, int rows)
    {
        var design = RandomDesigns.Mixed(random, rows, random.Next(1, 4));
        double Share(double y) => 0.5 + (Math.Atan(y / 4) / Math.PI);
        var (family, response) = random.Next(4) switch
        {
            0 => (new PowerFamily(PowerKind.Modulus), (Func<double, double>)(y => y * Math.Sqrt(1 + Math.Abs(y)))),
            1 => (new PowerFamily(PowerKind.Folded, UpperLimit: 100), y => 100 * Math.Pow(Share(y), 2)),
            2 => (new PowerFamily(PowerKind.Power, Shift: 2), y => Math.Exp(y / 3) - 1.5),
            _ => (new PowerFamily(PowerKind.Power), y => Math.Exp(y / 3)),
        };
        return (design.WithResponse([.. design.Response.Select(response)]), family);
    }

    public static double Transform(PowerFamily family, double lambda, double y) =>
        family.Kind switch
        {
            PowerKind.Power => (Math.Pow(y + family.Shift, lambda) - 1) / lambda,
            PowerKind.Modulus => Math.Sign(y) * (Math.Pow(Math.Abs(y) + 1, lambda) - 1) / lambda,
            _ => (Math.Pow(y, lambda) - Math.Pow(family.UpperLimit - y, lambda)) / lambda,
        };

    public static double[] Normalized(Design design, PowerFamily family, double lambda)
    {
        double scale = Math.Exp(
            design.Response.Average(y =>
                Math.Log(
                    family.Kind switch
                    {
                        PowerKind.Power => Math.Pow(y + family.Shift, lambda - 1),
                        PowerKind.Modulus => Math.Pow(Math.Abs(y) + 1, lambda - 1),
                        _ => Math.Pow(y, lambda - 1) + Math.Pow(family.UpperLimit - y, lambda - 1),
                    }
                )
            )
        );
        return Array.ConvertAll(design.Response, y => Transform(family, lambda, y) / scale);
    }

    public static double LogLikelihood(Design design, PowerFamily family, double lambda) =>
        -design.RowCount
        / 2.0
        * Math.Log(new PlainFit(design.WithResponse(Normalized(design, family, lambda))).Rss / design.RowCount);

    /// <summary>The coefficients and t values of columns added to a design.</summary>
    public static (double Slope, double T)[] Added(Design design, params double[][] columns)
    {
        var fit = new PlainFit(
            new Design(design.Response, [.. design.Columns, .. columns], [], [], design.HasIntercept, design.Weights)
        );
        return
        [
            .. Enumerable
                .Range(design.Columns.Length, columns.Length)
                .Select(j =>
                    (fit.Estimates[j], fit.Estimates[j] / Math.Sqrt(fit.Variance * fit.UnscaledCovariance[j, j]))
                ),
        ];
    }
}
