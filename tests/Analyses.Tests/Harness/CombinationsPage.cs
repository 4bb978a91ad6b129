using System.Text.RegularExpressions;
using Influence.Analyses.Models;

namespace Influence.Analyses.Tests.Harness;

/// <summary>The manual's page on what works with what, from the table that the refusals come from.</summary>
internal static class CombinationsPage
{
    public static string Write()
    {
        List<string> reasons = [];
        string Cell(Feature feature, ModelKind kind)
        {
            if (feature.Obstacle(kind) is not { } reason)
                return "Yes";
            if (!reasons.Contains(reason))
                reasons.Add(reason);
            return $"No ({reasons.IndexOf(reason) + 1})";
        }

        static string Code(string name) => Regex.Replace(name, @"--[a-z-]+( (?!--)[a-z0-9]+)?|cbind\(\)", "`$0`");
        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
        string Grid(Feature[] features)
        {
            var alike = ModelKinds.All.GroupBy(
                kind => Line(features.Select(feature => Cell(feature, kind))),
                kind => Code(kind.Name)
            );
            return string.Join(
                '\n',
                [
                    Line(["Model", .. features.Select(feature => Code(feature.Name))]),
                    $"|{string.Concat(Enumerable.Repeat("---|", features.Length + 1))}",
                    .. alike.Select(row => $"| {string.Join(", ", row.Distinct())} {row.Key}"),
                ]
            );
        }

        var commands = Combinations.Main.TakeWhile(feature => feature.Name != "--delete-by").ToArray();
        var conflicts = Combinations.Conflicts.Select(one =>
            Line([Code(one.Feature.Name), string.Join("; ", one.Others.Select(other => Code(other.Name))), one.Reason])
        );
        return $"""
            # What works with what

            A job is refused before any data is read if it asks for a "No" below. The number is that of its
            [reason](#reasons). A family stands for all its links but those that have their own entry. Outside
            `diagnose`, `--family gaussian` with the identity link is least squares. This page is written from the
            table that the program checks.

            ## Commands

            {Grid(commands)}

            ## Groups, effects, instruments and errors

            Instruments turn least squares into the model of that name.

            {Grid(Combinations.Main[commands.Length..])}

            ## Options of single commands

            {Grid(Combinations.Details)}

            ## Whatever the model

            | This | Does not take | Reason |
            |---|---|---|
            {string.Join('\n', conflicts)}

            ## Reasons

            {string.Join('\n', reasons.Select((reason, place) => $"{place + 1}. {reason}"))}

            """;
    }
}
