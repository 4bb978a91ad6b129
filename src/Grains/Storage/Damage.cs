using Influence.Contracts;

namespace Influence.Grains.Storage;

/// <summary>The error for a blob that is not what was written, with the step that mends a blob of its kind.</summary>
internal static class Damage
{
    public const string UploadAgain =
        "To mend it, upload the same file again: run a command on the file, or influence data put NAME FILE.";

    private const string Marker = " in the store is damaged: ";

    public static InfluenceException Of(string path, string how) =>
        new(FailureKind.System, $"{path}{Marker}{how} {Advice(path)}".TrimEnd());

    /// <summary>Whether a blob could not be read for being damaged, rather than newer or out of reach.</summary>
    public static bool Explains(InfluenceException error) => error.Message.Contains(Marker, StringComparison.Ordinal);

    private static string Advice(string path) =>
        path.Split('/') switch
        {
            [StorePaths.Datasets, ..] => UploadAgain,
            [StorePaths.Names, var name] =>
                $"Store it again: influence data put {Path.GetFileNameWithoutExtension(name)} FILE",
            [StorePaths.Schedules, var name] =>
                $"Add it again: influence schedule add {Path.GetFileNameWithoutExtension(name)} "
                    + "--cron EXPR --job JOB.json",
            [StorePaths.Jobs, var id, "job.json"] => $"Submit the job again, after: influence jobs delete {id}",
            [StorePaths.Jobs, _, "scratch", _] => "Resume the job, and its searches start again.",
            [StorePaths.Jobs, var id, ..] =>
                $"To compute it again, run influence store check --repair and then influence jobs resume {id}",
            _ => "",
        };
}
