namespace Influence.Cli.Analyses;

internal static class SubsetsOptionList
{
    public static readonly JobOption[] All = [];
}
