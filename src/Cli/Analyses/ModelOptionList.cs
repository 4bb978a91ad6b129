namespace Influence.Cli.Analyses;

internal static class ModelOptionList
{
    public static readonly JobOption[] All = [];

    /// <summary>For the other commands, hidden, so that they can say that they fit least squares alone.</summary>
    public static readonly JobOption[] Refused = [];
}
