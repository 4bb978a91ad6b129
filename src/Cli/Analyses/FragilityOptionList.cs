namespace Influence.Cli.Analyses;

internal static class FragilityOptionList
{
    public static readonly JobOption[] All = [];
}
