using System.Text.RegularExpressions;

namespace Influence.Cli.Tests.Harness;

internal static class Manual
{
    /// <summary>A page's examples in one language.</summary>
    public static string[] Examples(string page, string language) =>
        [
            .. Regex
                .Matches(File.ReadAllText(Checkout.File(page)), $"```{language}\n(.*?)```", RegexOptions.Singleline)
                .Select(match => match.Groups[1].Value),
        ];
}
