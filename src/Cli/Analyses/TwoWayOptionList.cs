namespace Influence.Cli.Analyses;

internal static class TwoWayOptionList
{
    public static readonly JobOption[] All = [.. SharedOptions.Model];
}
