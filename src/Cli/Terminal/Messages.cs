using Influence.Contracts;
using Influence.Reports.Text;

namespace Influence.Cli.Terminal;

internal static class ExitCodes
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}

/// <summary>Lines on standard error. They may quote a user's file, so each is cleaned first.</summary>
internal static class Messages
{
    public static void Note(string text) => Console.Error.WriteLine(TerminalText.Clean(text));

    public static void Warn(string text) => Note($"warning: {text}");

    /// <summary>Prints the error and returns its exit code.</summary>
    public static int Fail(InfluenceException error)
    {
        Note($"error: {error.Message}");
        return error.Kind == FailureKind.BadInput ? ExitCodes.BadInput : ExitCodes.Failed;
    }
}
