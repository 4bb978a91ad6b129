namespace Influence.Contracts.Datasets;

internal static class UploadLimit
{
    public static InfluenceException Exceeded(int megabytes) =>
        new(
            FailureKind.BadInput,
            $"The data is larger than the {megabytes} MB that this cluster takes. "
                + "Send less, or raise the silos' --max-upload."
        );
}
