namespace Influence.Cli.Analyses;

internal static class TransformOptionList
{
    public static readonly JobOption[] All = [];
}
