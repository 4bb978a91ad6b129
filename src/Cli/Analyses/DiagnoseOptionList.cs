namespace Influence.Cli.Analyses;

internal static class DiagnoseOptionList
{
    public static readonly JobOption[] All = [];
}
