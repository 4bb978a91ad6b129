using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Influence.Contracts;
using Influence.Grains.Datasets;
using Influence.Grains.Jobs;

namespace Influence.Grains.Storage;

/// <summary>The store's own documents. Each starts with a <c>formatVersion</c>.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, UseStringEnumConverter = true, GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(DatasetManifest))]
[JsonSerializable(typeof(Checkpoint))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    public const int FormatVersion = 1;

    public static T Read<T>(byte[] content, JsonTypeInfo<T> type, string path)
    {
        try
        {
            RequireKnownVersion(content, path);
            return JsonSerializer.Deserialize(content, type) ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw new InfluenceException(Contracts.FailureKind.System, $"{path} in the store is damaged: {error.Message}");
        }
    }

    /// <summary>Looks at the version alone, since a later format may not parse as this one.</summary>
    private static void RequireKnownVersion(byte[] content, string path)
    {
        using var document = JsonDocument.Parse(content);
        if (document.RootElement.ValueKind != JsonValueKind.Object || !document.RootElement.TryGetProperty("formatVersion", out var value)
            || value.ValueKind != JsonValueKind.Number || !value.TryGetInt32(out int version))
            throw new JsonException("It has no formatVersion.");
        if (version > FormatVersion)
            throw new InfluenceException(Contracts.FailureKind.System, $"{path} has format version {version}, and this Influence reads up to {FormatVersion}. Upgrade Influence.");
    }
}
