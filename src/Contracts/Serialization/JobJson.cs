using System.Text.Json;
using System.Text.Json.Serialization;
using Influence.Contracts.Jobs;

namespace Influence.Contracts.Serialization;

/// <summary>Reads and writes job files. A key that is not known is an error, since a misspelt option would be lost silently.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    RespectNullableAnnotations = true,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    WriteIndented = true,
    NewLine = "\n")]
[JsonSerializable(typeof(JobSpec))]
internal sealed partial class JobJson : JsonSerializerContext
{
    public static string Write(JobSpec spec) => JsonSerializer.Serialize(spec, Default.JobSpec);

    public static JobSpec Read(string json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, Default.JobSpec) ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw new InfluenceException(FailureKind.BadInput, $"The job is not valid: {error.Message}");
        }
    }
}
