using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Data;
using Influence.Data.Formats.Delimited;
using Influence.Data.Models;

namespace Influence.Analyses.Input;

/// <summary>A job's options as the reader and the model builder take them.</summary>
internal static class InputSettings
{
    public static ReadOptions ForReading(JobSpec spec)
    {
        var input = spec.Input;

        if (input.Encoding is not null)
            _ = TextEncoding.Named(input.Encoding);
        return new ReadOptions
        {
            Sheet = input.Sheet,
            Separator = input.Separator switch
            {
                null => null,
                [char sign] when TextFormat.CanSeparate(sign) => sign,
                @"\t" => '\t',
                var name => OptionChecks.Choose(
                    "--separator",
                    name,
                    [("comma", ','), ("semicolon", ';'), ("tab", '\t'), ("space", ' '), ("|", '|')]
                ),
            },
            DecimalMark = input.DecimalMark switch
            {
                null => null,
                "." or "," => input.DecimalMark[0],
                var name => OptionChecks.Choose("--decimal", name, [("point", '.'), ("comma", ',')]),
            },
            Encoding = input.Encoding,
            Skip = input.Skip,
            NoHeader = input.NoHeader is true,
            RepairNames = input.RepairNames is true,
            Missing = [.. input.Missing?.Select(text => text?.Trim() ?? "") ?? []],
            NotMissing = [.. input.NotMissing?.Select(text => text?.Trim() ?? "") ?? []],
            Drop = spec.Drop,
            Limits = LimitsOf(spec),
        };
    }

    public static ModelRequest ForModel(JobSpec spec) =>
        new(spec.Formula)
        {
            Weights = spec.Weights,
            Label = spec.Label,
            Errors = AppliedOptions.Errors(spec),
            ClusterBy = spec.ClusterBy,
            DeleteBy = spec.DeleteBy,
            Factors = spec.Factors,
            Drop = spec.Drop,
            LevelCase = spec.Input.LevelCase is null
                ? LevelCase.Refuse
                : JobOptions.Input.LevelCase.ValueIn<LevelCase>(spec),
            Where = spec.Where,
            SubtractsOffsets = spec.Model is { Method: null, Start: null } && !Is(spec, CommandNames.Transform),
            SuggestsBinomial =
                spec.Model == new ModelOptions() && Is(spec, CommandNames.Diagnose) && !spec.Formula.Contains('|'),
            SearchesTerms = Commands.ChoosesModel(spec),
            KeepTotals = spec.Input.KeepTotals is true,
            Limits = LimitsOf(spec),
        };

    private static bool Is(JobSpec spec, string command) =>
        command.Equals(spec.Command, StringComparison.OrdinalIgnoreCase);

    private static Limits LimitsOf(JobSpec spec) =>
        new()
        {
            Bytes = (long)JobOptions.Input.MaxBytes.ValueIn(spec),
            HoldsExpansion = spec.Input.MaxBytes is null,
            Rows = JobOptions.Input.MaxRows.ValueIn(spec),
            Columns = JobOptions.Input.MaxColumns.ValueIn(spec),
            Levels = JobOptions.Input.MaxLevels.ValueIn(spec),
            CellLength = JobOptions.Input.MaxCellLength.ValueIn(spec),
            FormulaLength = JobOptions.Input.MaxFormulaLength.ValueIn(spec),
        };
}
