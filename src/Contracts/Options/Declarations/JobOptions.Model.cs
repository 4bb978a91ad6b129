namespace Influence.Contracts.Options;

internal static partial class JobOptions
{
    /// <summary>Models other than least squares. A command that cannot fit them refuses these options.</summary>
    public static class Model
    {
        public const double HuberTuning = 1.345;

        public const double AndrewsTuning = 1.339;

        private static readonly string[] WithFamilies = [.. CommandNames.Fitting.Except([CommandNames.Transform])];

        private static readonly string[] WithRefits =
        [
            CommandNames.Analyze,
            CommandNames.Diagnose,
            CommandNames.Subsets,
            CommandNames.Fragility,
        ];

        public static readonly OptionGroup Group = new(CommandNames.Diagnose);

        public static readonly TextOption Family = new(
            Group,
            "--family",
            "model.family",
            job => job.Model.Family,
            (job, value) => job.Model.Family = value
        )
        {
            ValueName = "NAME",
            Help = "Fit a generalised linear model",
            Choices = ["binomial", "poisson", "gamma", "exponential", "gaussian", "quasibinomial", "quasipoisson"],
            Commands = WithFamilies,
            HiddenIn = CommandNames.All,
        };

        public static readonly TextOption Link = new(
            Group,
            "--link",
            "model.link",
            job => job.Model.Link,
            (job, value) => job.Model.Link = value
        )
        {
            ValueName = "NAME",
            Help = "The family's link",
            Choices = ["logit", "probit", "cloglog", "log", "sqrt", "inverse", "identity"],
            IsCheckedByAnalysis = true,
            Commands = WithFamilies,
            HiddenIn = CommandNames.All,
        };

        public static readonly TextOption Trials = new(
            Group,
            "--trials",
            "model.trials",
            job => job.Model.Trials,
            (job, value) => job.Model.Trials = value
        )
        {
            ValueName = "COLUMN",
            Help = "The trials of which a binomial response counts the successes",
            Commands = WithFamilies,
            HiddenIn = CommandNames.All,
        };

        public static readonly TextOption Start = new(
            Group,
            "--start",
            "model.start",
            job => job.Model.Start,
            (job, value) => job.Model.Start = value
        )
        {
            ValueName = "a=1,b=2",
            Help = "Fit the formula as a nonlinear expression in these parameters",
            Commands = WithRefits,
            Repeats = true,
            HiddenIn = CommandNames.All,
        };

        public static readonly TextOption Method = new(
            Group,
            "--method",
            "model.method",
            job => job.Model.Method,
            (job, value) => job.Model.Method = value
        )
        {
            ValueName = "NAME",
            Help = "Another analysis",
            Commands = WithRefits,
            Choices = ["huber", "andrews", "lts", "lms", "hull", "correlation", "pca", "discriminant", "em"],
            HiddenIn = CommandNames.All,
        };

        public static readonly NumberOption Tuning = new(
            Group,
            "--tuning",
            "model.tuning",
            job => job.Model.Tuning,
            (job, value) => job.Model.Tuning = value
        )
        {
            ValueName = "C",
            Help = "The constant of huber or andrews",
            Commands = WithRefits,
            DefaultText = FormattableString.Invariant($"{HuberTuning} and {AndrewsTuning}"),
            Bounds = new()
            {
                Above = 0,
                AtMost = 1e6,
                Wording = FormattableString.Invariant($"a positive number, such as {HuberTuning}"),
            },
            HiddenIn = CommandNames.All,
        };

        public static readonly TextOption MeasurementError = new(
            Group,
            "--measurement-error",
            "model.measurementError",
            job => job.Model.MeasurementError,
            (job, value) => job.Model.MeasurementError = value
        )
        {
            ValueName = "x=SD,z=SD",
            Help = "Show how errors of this size in predictors move the coefficients",
            Repeats = true,
            HiddenIn = CommandNames.All,
        };

        public static readonly SwitchOption Exact = new(
            Group,
            "--exact",
            "model.exact",
            job => job.Model.Exact,
            (job, value) => job.Model.Exact = value
        )
        {
            Help = "Refit without each row, and show where the one-step values mislead",
            Commands = [CommandNames.Analyze, CommandNames.Diagnose],
            HiddenIn = CommandNames.All,
        };
    }
}
