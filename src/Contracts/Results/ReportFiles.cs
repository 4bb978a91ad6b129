namespace Influence.Contracts.Results;

/// <summary>The files that every report has.</summary>
internal static class ReportFiles
{
    public const string Result = "result.json";
    public const string Page = "report.html";

    /// <summary>The terminal summary: plain UTF-8 text with no control characters but line feeds.</summary>
    public const string Summary = "summary.txt";
}
