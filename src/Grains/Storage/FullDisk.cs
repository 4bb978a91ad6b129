using Influence.Contracts;

namespace Influence.Grains.Storage;

internal static class FullDisk
{
    private const string Opening = "The disk is full, ";

    public static InfluenceException Under(string place) =>
        new(
            FailureKind.System,
            $"{Opening}so {place} cannot be written. Delete jobs or names that you do not need, "
                + "run \"influence store free\" or make room otherwise, then resume the job or repeat the command."
        );

    public static bool Explains(InfluenceException error) =>
        error.Message.StartsWith(Opening, StringComparison.Ordinal);
}
