using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;

namespace Influence.Contracts.Serialization;

/// <summary>
/// Reads and writes job files. A key that is not known is an error, since a misspelt option would be lost silently.
/// </summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    RespectNullableAnnotations = true,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    WriteIndented = true,
    NewLine = "\n"
)]
[JsonSerializable(typeof(JobSpec))]
internal sealed partial class JobJson : JsonSerializerContext
{
    public const int LongestJob = 4 << 20;

    private const string SeeSchema = "See: influence run --schema";

    private static readonly JsonWriterOptions Layout = new() { Indented = true, NewLine = "\n" };

    /// <summary>What a job need not say. Its version and command are always written.</summary>
    private static readonly Lazy<JsonDocument> Defaults = new(() =>
        ToDocument(new JobSpec { FormatVersion = 0, Command = "" })
    );

    /// <summary>
    /// Writes only what differs from the defaults. An older silo then refuses no job but one that uses an option which
    /// it lacks, and equal jobs have equal text whichever release stored them.
    /// </summary>
    public static string Write(JobSpec spec)
    {
        var text = new ArrayBufferWriter<byte>();
        using (var job = ToDocument(spec))
        using (var writer = new Utf8JsonWriter(text, Layout))
            WriteChanges(writer, job.RootElement, Defaults.Value.RootElement);
        return Encoding.UTF8.GetString(text.WrittenSpan);
    }

    public static JobSpec Read(string json)
    {
        if (json.Length > LongestJob)
            throw TooLong();
        using var document = Parse(json);
        if (document.RootElement.ValueKind != JsonValueKind.Object)
            throw Invalid("it must be a JSON object, such as --print-job writes.");
        FormatVersions.RefuseNewer(document.RootElement, "The job", FailureKind.BadInput);
        try
        {
            RefuseNullEntries(document.RootElement, "$");
            var spec = document.Deserialize(Default.JobSpec)!;
            return spec.FormatVersion >= 1
                ? spec
                : throw Invalid($"\"formatVersion\" must be {FormatVersions.Current}.");
        }
        catch (JsonException error)
        {
            throw Invalid(Explain(error));
        }
        catch (InvalidOperationException)
        {
            throw Invalid("it holds text that is not valid Unicode.");
        }
    }

    public static InfluenceException TooLong() =>
        Invalid($"it is longer than {LongestJob >> 20} MB. In place of a long list for --drop, use --where.");

    private static JsonDocument ToDocument(JobSpec spec)
    {
        try
        {
            return JsonSerializer.SerializeToDocument(spec, Default.JobSpec);
        }
        catch (ArgumentException)
        {
            throw Invalid("its numbers must be finite.");
        }
    }

    private static void WriteChanges(Utf8JsonWriter writer, JsonElement section, JsonElement defaults)
    {
        writer.WriteStartObject();
        foreach (var property in section.EnumerateObject())
        {
            bool hasDefault = defaults.TryGetProperty(property.Name, out var usual);
            if (hasDefault && usual.GetRawText() == property.Value.GetRawText())
                continue;
            writer.WritePropertyName(property.Name);
            if (usual.ValueKind == JsonValueKind.Object)
                WriteChanges(writer, property.Value, usual);
            else
                property.Value.WriteTo(writer);
        }

        writer.WriteEndObject();
    }

    private static string Explain(JsonException error)
    {
        string key = Key(error.Path);
        if (error.Message.Contains("could not be mapped", StringComparison.Ordinal))
            return $"{key} is not an option in this release of Influence. {SeeSchema}";
        var option = JobOptions.All.FirstOrDefault(option => Key(option.Key) == Key(error.Path?.Split('[')[0]));
        return $"{key} has a value of the wrong kind or size. "
            + (option is null ? SeeSchema : $"\"{option.Key}\" takes {option.Kind}.");
    }

    private static JsonDocument Parse(string json)
    {
        try
        {
            return JsonDocument.Parse(json, new JsonDocumentOptions { AllowDuplicateProperties = false });
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException)
        {
            throw Invalid(
                error is JsonException { LineNumber: { } line } ? $"it is not JSON at line {line + 1}." : error.Message
            );
        }
    }

    /// <summary>The serializer holds properties to their annotations, but not the entries of lists.</summary>
    private static void RefuseNullEntries(JsonElement element, string path)
    {
        if (element.ValueKind == JsonValueKind.Object)
        {
            foreach (var property in element.EnumerateObject())
                RefuseNullEntries(property.Value, $"{path}.{property.Name}");
        }
        else if (element.ValueKind == JsonValueKind.Array)
        {
            foreach (var entry in element.EnumerateArray())
            {
                if (entry.ValueKind == JsonValueKind.Null)
                    throw Invalid($"the list {Key(path)} cannot hold null.");
                RefuseNullEntries(entry, path);
            }
        }
    }

    private static string Key(string? path) => $"\"{path?.TrimStart('$', '.')}\"";

    private static InfluenceException Invalid(string why) => new(FailureKind.BadInput, $"The job is not valid: {why}");
}
