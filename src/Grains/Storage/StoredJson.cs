using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Influence.Contracts;
using Influence.Contracts.Serialization;
using Influence.Grains.Datasets;
using Influence.Grains.Jobs;
using Influence.Grains.Schedules;

namespace Influence.Grains.Storage;

/// <summary>The store's own documents. Each starts with a <c>formatVersion</c>.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(DatasetManifest))]
[JsonSerializable(typeof(DatasetLease))]
[JsonSerializable(typeof(NamedDataset))]
[JsonSerializable(typeof(Checkpoint))]
[JsonSerializable(typeof(Schedule))]
[JsonSerializable(typeof(ChecksumList))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    public static byte[] Write<T>(T document, JsonTypeInfo<T> type) =>
        DocumentChecksum.Append(JsonSerializer.SerializeToUtf8Bytes(document, type));

    public static T Read<T>(byte[] content, JsonTypeInfo<T> type, string path)
    {
        try
        {
            using var document = JsonDocument.Parse(content);
            FormatVersions.RefuseNewer(document.RootElement, path, Contracts.FailureKind.System);
            if (DocumentChecksum.Fails(content))
                throw Damage.Of(path, "It does not match its checksum.");
            return document.Deserialize(type) ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw Damage.Of(path, error.Message);
        }
    }
}

internal static class StoredDocuments
{
    private static readonly byte[] Marker = System.Text.Encoding.UTF8.GetBytes(
        $"{{\"formatVersion\":{FormatVersions.Current}}}"
    );

    /// <summary>A document with its version in the store, or nulls where there is none.</summary>
    public static async Task<(T? Document, string? Version)> FindAsync<T>(
        this IBlobStore store,
        string path,
        JsonTypeInfo<T> type
    )
        where T : class =>
        await store.ReadAsync(path, CancellationToken.None) is { } blob
            ? (StoredJson.Read(blob.Content, type, path), blob.Version)
            : (null, null);

    /// <summary>The same for a writer that can replace a damaged document, which gets only its version.</summary>
    public static async Task<(T? Document, string? Version)> FindUnlessDamagedAsync<T>(
        this IBlobStore store,
        string path,
        JsonTypeInfo<T> type
    )
        where T : class
    {
        if (await store.ReadAsync(path, CancellationToken.None) is not { } blob)
            return (null, null);
        try
        {
            return (StoredJson.Read(blob.Content, type, path), blob.Version);
        }
        catch (InfluenceException error) when (Damage.Explains(error))
        {
            return (null, blob.Version);
        }
    }

    // A folder store blocks while it flushes, so writes leave the grain's thread.
    public static Task PutAsync(this IBlobStore store, string path, byte[] content) =>
        Task.Run(() => store.WriteAsync(path, stream => stream.WriteAsync(content).AsTask(), CancellationToken.None));

    public static Task<string> PutIfAsync<T>(
        this IBlobStore store,
        string path,
        T document,
        JsonTypeInfo<T> type,
        string? expected
    ) => Task.Run(() => store.WriteIfAsync(path, StoredJson.Write(document, type), expected, CancellationToken.None));

    /// <summary>Writes a document that says all it has to by being there.</summary>
    public static Task MarkAsync(this IBlobStore store, string path) => store.PutAsync(path, Marker);
}
