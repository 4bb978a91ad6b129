using Influence.Contracts;
using Influence.Grains.Storage;

namespace Influence.Silo.Stores;

internal static class StoreFailures
{
    private const int NoSpace = 28;
    private const int OverQuota = 122;
    private const int WindowsDiskFull = unchecked((int)0x80070070);

    public static InfluenceException Missing(string path) =>
        new(FailureKind.System, $"{path} is missing from the store.");

    public static bool IsDiskFull(Exception error) => error.HResult is NoSpace or OverQuota or WindowsDiskFull;

    public static InfluenceException OfDisk(Exception error, string place) =>
        IsDiskFull(error) ? FullDisk.Under(place) : new(FailureKind.System, $"Cannot use {place}: {error.Message}");
}
