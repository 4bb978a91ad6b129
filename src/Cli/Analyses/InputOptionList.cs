namespace Influence.Cli.Analyses;

internal static class InputOptionList
{
    public static readonly JobOption[] All = [];
}
