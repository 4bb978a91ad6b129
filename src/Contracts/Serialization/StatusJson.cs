using System.Text.Json;
using System.Text.Json.Serialization;

namespace Influence.Contracts.Serialization;

/// <summary>How jobs, datasets and schedules are told to programs, by <c>--json</c> and over HTTP alike.</summary>
internal static class StatusJson
{
    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        (options.WriteIndented, options.NewLine) = (true, "\n");
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
        return options;
    }
}
