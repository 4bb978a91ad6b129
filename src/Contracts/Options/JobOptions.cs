using Influence.Contracts.Jobs;

namespace Influence.Contracts.Options;

/// <summary>
/// Every option of a job, declared by topic in the folder Declarations. A job is stored without its defaults, so the
/// default of a released option must never change.
/// </summary>
internal static partial class JobOptions
{
    /// <summary>In the order of the help.</summary>
    public static IReadOnlyList<JobOption> All { get; } =
    [
        .. Common.Group.Options,
        .. Applied.Group.Options,
        .. Diagnose.Group.Options,
        .. Model.Group.Options,
        .. Select.Group.Options,
        .. Sweep.Group.Options,
        .. Subsets.Group.Options,
        .. Fragility.Group.Options,
        .. Transform.Group.Options,
        .. TwoWay.Group.Options,
        .. Search.Group.Options,
        .. Input.Group.Options,
    ];

    /// <summary>
    /// What is wrong with the first bad value among the options that the job's command uses, or null.
    /// </summary>
    public static string? Fault(JobSpec spec) =>
        All.Where(option => option.IsUsedBy(spec.Command))
            .Select(option => option.Fault(spec))
            .FirstOrDefault(fault => fault is not null);

    /// <summary>A warning for each option that the job sets and its command does not use.</summary>
    public static IEnumerable<string> UnusedWarnings(JobSpec spec) =>
        All.Where(option => !option.IsUsedBy(spec.Command) && option.IsSet(spec))
            .Select(option =>
                option.Ignored(spec.Command, "", $"It is an option of {string.Join(", ", option.Commands)}.")
            );
}
