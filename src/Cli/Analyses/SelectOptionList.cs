namespace Influence.Cli.Analyses;

internal static class SelectOptionList
{
    public static readonly JobOption[] All = [];
}
