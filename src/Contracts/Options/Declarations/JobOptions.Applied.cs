namespace Influence.Contracts.Options;

internal static partial class JobOptions
{
    /// <summary>Standard errors, and deleting whole groups. A command that cannot use these refuses them.</summary>
    public static class Applied
    {
        public static readonly OptionGroup Group = new(
            CommandNames.Analyze,
            CommandNames.Diagnose,
            CommandNames.Sweep,
            CommandNames.Select,
            CommandNames.Subsets,
            CommandNames.Fragility
        );

        public static readonly TextOption Errors = new(
            Group,
            "--errors",
            "errors",
            job => job.Errors,
            (job, value) => job.Errors = value
        )
        {
            ValueName = "KIND",
            Help = "The standard errors behind every t, p and verdict on significance",
            Choices = ["classical", "hc0", "hc1", "hc2", "hc3", "cr1", "cr2", "cr3"],
            DefaultText = "classical, or cr1 with --cluster-by",
            HiddenIn = CommandNames.All,
        };

        public static readonly TextOption ClusterBy = new(
            Group,
            "--cluster-by",
            "clusterBy",
            job => job.ClusterBy,
            (job, value) => job.ClusterBy = value
        )
        {
            ValueName = "COLUMN",
            Help = "Cluster the standard errors by this column; give two for two-way clusters",
            Repeats = true,
            HiddenIn = CommandNames.All,
        };

        public static readonly TextOption DeleteBy = new(
            Group,
            "--delete-by",
            "deleteBy",
            job => job.DeleteBy,
            (job, value) => job.DeleteBy = value
        )
        {
            ValueName = "COLUMN",
            Help = "Delete whole groups, such as states or patients",
            Commands =
            [
                CommandNames.Analyze,
                CommandNames.Diagnose,
                CommandNames.Sweep,
                CommandNames.Subsets,
                CommandNames.Fragility,
            ],
            HiddenIn = CommandNames.All,
        };
    }
}
