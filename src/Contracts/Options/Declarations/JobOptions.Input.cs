namespace Influence.Contracts.Options;

internal static partial class JobOptions
{
    /// <summary>How the data file is read.</summary>
    public static class Input
    {
        public static readonly OptionGroup Group = new(CommandNames.All);

        public static readonly TextOption Sheet = new(
            Group,
            "--sheet",
            "input.sheet",
            job => job.Input.Sheet,
            (job, value) => job.Input.Sheet = value
        )
        {
            ValueName = "NAME",
            Help = "The Excel sheet or the data frame of an .RData file, by name or number",
            DefaultText = "the first with data",
        };

        public static readonly TextOption Separator = new(
            Group,
            "--separator",
            "input.separator",
            job => job.Input.Separator,
            (job, value) => job.Input.Separator = value
        )
        {
            ValueName = "SIGN",
            Help = "One sign, or its name",
            Choices = ["comma", "semicolon", "tab", "space"],
            IsCheckedByAnalysis = true,
            DefaultText = "detected",
        };

        public static readonly TextOption DecimalMark = new(
            Group,
            "--decimal",
            "input.decimalMark",
            job => job.Input.DecimalMark,
            (job, value) => job.Input.DecimalMark = value
        )
        {
            Help = "The decimal mark",
            Choices = ["point", "comma"],
            IsCheckedByAnalysis = true,
            DefaultText = "detected",
        };

        public static readonly TextOption Encoding = new(
            Group,
            "--encoding",
            "input.encoding",
            job => job.Input.Encoding,
            (job, value) => job.Input.Encoding = value
        )
        {
            ValueName = "NAME",
            Help = "The text's encoding, such as windows-1251",
            DefaultText = "UTF-8, UTF-16 or Windows-1252",
        };

        public static readonly IntegerOption Skip = new(
            Group,
            "--skip",
            "input.skip",
            job => job.Input.Skip,
            (job, value) => job.Input.Skip = value
        )
        {
            ValueName = "N",
            Help = "Lines above the header",
            DefaultText = "detected",
            Bounds = new() { AtLeast = 0, Wording = "a number of lines, from 0" },
        };

        public static readonly SwitchOption NoHeader = new(
            Group,
            "--no-header",
            "input.noHeader",
            job => job.Input.NoHeader,
            (job, value) => job.Input.NoHeader = value
        )
        {
            Help = "The file has no header; call its columns V1, V2 and so on",
        };

        public static readonly SwitchOption RepairNames = new(
            Group,
            "--repair-names",
            "input.repairNames",
            job => job.Input.RepairNames,
            (job, value) => job.Input.RepairNames = value
        )
        {
            Help = "Number repeated column names (x, x.1) and name blank ones (V3)",
        };

        public static readonly TextListOption Missing = new(
            Group,
            "--missing",
            "input.missing",
            job => job.Input.Missing,
            (job, value) => job.Input.Missing = value
        )
        {
            ValueName = "TEXT",
            Help = "Another text or number that means a missing value; repeat for more",
        };

        public static readonly TextListOption NotMissing = new(
            Group,
            "--not-missing",
            "input.notMissing",
            job => job.Input.NotMissing,
            (job, value) => job.Input.NotMissing = value
        )
        {
            ValueName = "TEXT",
            Help = "A text such as NA that is a level here, and not a missing value; repeat for more",
        };

        public static readonly TextOption LevelCase = new(
            Group,
            "--level-case",
            "input.levelCase",
            job => job.Input.LevelCase,
            (job, value) => job.Input.LevelCase = value
        )
        {
            Help = "What to do with levels that differ only in case",
            Choices = ["merge", "keep"],
        };

        public static readonly SwitchOption KeepTotals = new(
            Group,
            "--keep-totals",
            "input.keepTotals",
            job => job.Input.KeepTotals,
            (job, value) => job.Input.KeepTotals = value
        )
        {
            Help = "Fit a row even if it looks like the total of the others",
        };

        public static readonly NumberOption MaxBytes = new(
            Group,
            "--max-bytes",
            "input.maxBytes",
            job => job.Input.MaxBytes,
            (job, value) => job.Input.MaxBytes = (long)value
        )
        {
            ValueName = "N",
            Help = "Limit on the file's size after decompression. Unless it is given, a small file is held to less",
            Default = 16e9,
            IsWhole = true,
            Bounds = new() { AtLeast = 1 },
        };

        public static readonly IntegerOption MaxRows = new(
            Group,
            "--max-rows",
            "input.maxRows",
            job => job.Input.MaxRows,
            (job, value) => job.Input.MaxRows = value
        )
        {
            ValueName = "N",
            Help = "Limit on rows",
            Default = 100_000_000,
            Bounds = new() { AtLeast = 1 },
        };

        public static readonly IntegerOption MaxColumns = new(
            Group,
            "--max-columns",
            "input.maxColumns",
            job => job.Input.MaxColumns,
            (job, value) => job.Input.MaxColumns = value
        )
        {
            ValueName = "N",
            Help = "Limit on columns of the file and of the model",
            Default = 20_000,
            Bounds = new() { AtLeast = 1 },
        };

        public static readonly IntegerOption MaxLevels = new(
            Group,
            "--max-levels",
            "input.maxLevels",
            job => job.Input.MaxLevels,
            (job, value) => job.Input.MaxLevels = value
        )
        {
            ValueName = "N",
            Help = "Limit on a factor's levels",
            Default = 5_000,
            Bounds = new() { AtLeast = 1 },
        };

        public static readonly IntegerOption MaxCellLength = new(
            Group,
            "--max-cell-length",
            "input.maxCellLength",
            job => job.Input.MaxCellLength,
            (job, value) => job.Input.MaxCellLength = value
        )
        {
            ValueName = "N",
            Help = "Limit on a cell's characters",
            Default = 100_000,
            Bounds = new() { AtLeast = 1 },
        };

        public static readonly IntegerOption MaxFormulaLength = new(
            Group,
            "--max-formula-length",
            "input.maxFormulaLength",
            job => job.Input.MaxFormulaLength,
            (job, value) => job.Input.MaxFormulaLength = value
        )
        {
            ValueName = "N",
            Help = "Limit on the formula's characters",
            Default = 500_000,
            Bounds = new() { AtLeast = 1 },
        };
    }
}
