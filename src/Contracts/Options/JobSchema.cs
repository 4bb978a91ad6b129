using System.Text.Json.Nodes;
using Influence.Contracts.Serialization;

namespace Influence.Contracts.Options;

/// <summary>
/// The job file in JSON Schema. By <c>x-flag</c> the page and the clients find an option's key. <c>x-splits</c>
/// marks a list of texts whose flag takes commas, and <c>x-joins</c> a text that may be several with commas between.
/// </summary>
internal static class JobSchema
{
    public static JsonObject Build()
    {
        var job = Section();
        job.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        job.Insert(1, "title", "An Influence job");
        var keys = job["properties"]!;
        keys["formatVersion"] = new JsonObject { ["const"] = FormatVersions.Current };
        keys["command"] = Text("What to compute");
        keys["command"]!["enum"] = new JsonArray([.. CommandNames.All.Select(name => (JsonNode)name)]);
        keys["data"] = Text("A file, store:NAME, or the reference that an upload returned");
        keys["dataName"] = Text("What the report calls the data");
        foreach (var option in JobOptions.All)
        {
            string[] path = option.Key.Split('.');
            var siblings = path.Length == 1 ? keys : (keys[path[0]] ??= Section())["properties"]!;
            var schema = option.Schema();
            schema["description"] = $"{option.Describe()}. {option.Flag} of {string.Join(", ", option.Commands)}";
            schema["x-flag"] = option.Flag;
            if (option is TextListOption { SplitsAtCommas: true })
                schema["x-splits"] = true;
            siblings[path[^1]] = schema;
        }

        return job;
    }

    private static JsonObject Text(string description) => new() { ["type"] = "string", ["description"] = description };

    private static JsonObject Section() =>
        new()
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = new JsonObject(),
        };
}
