using Influence.Contracts.Jobs;
using Influence.Numerics;
using Influence.Numerics.Fitting;

namespace Influence.Analyses.Input;

/// <summary>The standard errors that a job asks for.</summary>
internal static class AppliedOptions
{
    public static ErrorKind Errors(JobSpec spec) =>
        spec.Errors is not null && Enum.TryParse(spec.Errors, ignoreCase: true, out ErrorKind named) ? named
        : spec.ClusterBy is null ? ErrorKind.Classical
        : ErrorKind.Cr1;

    /// <summary>How it asks for other than classical ones; null where it does not.</summary>
    public static string? ErrorsAskedIn(JobSpec spec) =>
        Errors(spec) != ErrorKind.Classical && spec.Errors is not null ? $"--errors {Errors(spec).Key()}"
        : spec.ClusterBy is not null ? "--cluster-by"
        : null;

    public static void Check(JobSpec spec)
    {
        string chosen = $"--errors {Errors(spec).Key()}";
        if (Errors(spec).IsClustered() && spec.ClusterBy is null)
            throw new BadInputException($"{chosen} needs clusters. Name their column with --cluster-by.");
        if (!Errors(spec).IsClustered() && spec.ClusterBy is not null)
            throw new BadInputException($"{chosen} has no clusters. Use cr1, cr2 or cr3, or leave out --cluster-by.");
    }
}
