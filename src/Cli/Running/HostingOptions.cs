using System.CommandLine;
using System.Net;
using Influence.Cli.Analyses;
using Influence.Contracts;
using Influence.Contracts.Transport;
using Influence.Grains.Storage;
using Influence.Silo.Stores;

namespace Influence.Cli.Running;

/// <summary>The options that <c>silo</c> shares with the commands that host a silo or connect to one.</summary>
internal static class HostingOptions
{
    public static readonly Option<string> Store = new("--store")
    {
        HelpName = "DIR|azure:CONTAINER",
        Description =
            "Where data, checkpoints and reports live. Azure's account comes from INFLUENCE_STORAGE [default: "
            + "Influence in your local application data]",
    };

    public static readonly Option<int?> Threads = Integer(
        "--threads",
        "N",
        "Compute threads of this process [default: all cores]",
        4096
    );

    private const string AzurePrefix = "azure:";

    private static readonly Option<string> Certificate = new("--tls-certificate")
    {
        HelpName = "PEM",
        Description = "This end's certificate for mutual TLS, followed by any intermediates",
    };
    private static readonly Option<string> Key = new("--tls-key")
    {
        HelpName = "PEM",
        Description = "Its private key, unless the certificate's file holds that too",
    };
    private static readonly Option<string> Authority = new("--tls-authority")
    {
        HelpName = "PEM",
        Description = "The authority that signs the certificates of silos and clients",
    };

    public static Option[] Tls => [Certificate, Key, Authority];

    /// <summary>An option that takes a whole number from 1.</summary>
    public static Option<int?> Integer(string name, string value, string help, int most = int.MaxValue) =>
        new(name)
        {
            HelpName = value,
            Description = help,
            CustomParser = result =>
            {
                int number = JobFlag.ParseInteger(result, name, result.Tokens[0].Value);
                if (number < 1 || number > most)
                    result.AddError(
                        $"{name} must be {(most == int.MaxValue ? "at least 1" : $"from 1 to {most}")}, not {number}."
                    );
                return number;
            },
        };

    public static Option<int?> Port(string name, string help) => Integer(name, "PORT", help, IPEndPoint.MaxPort);

    public static IPAddress? AddressOf(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) switch
        {
            null => null,
            "localhost" => IPAddress.Loopback,
            var text => IPAddress.TryParse(text, out var address)
                ? address
                : throw new InfluenceException(
                    FailureKind.BadInput,
                    $"{option.Name} takes an IP address such as 127.0.0.1, not \"{text}\"."
                ),
        };

    /// <summary>The first of the options that the user gave, if any.</summary>
    public static Option? Given(ParseResult parsed, Option[] options) =>
        Array.Find(options, option => parsed.GetResult(option) is { Implicit: false });

    public static int ThreadsOf(ParseResult parsed) => parsed.GetValue(Threads) ?? Environment.ProcessorCount;

    public static TlsIdentity? TlsOf(ParseResult parsed) =>
        (parsed.GetValue(Certificate), parsed.GetValue(Key), parsed.GetValue(Authority)) switch
        {
            (null, null, null) => null,
            ({ } certificate, var key, { } authority) => TlsIdentity.Load(certificate, key, authority),
            _ => throw new InfluenceException(
                FailureKind.BadInput,
                $"Mutual TLS needs both {Certificate.Name} and {Authority.Name}."
            ),
        };

    public static bool NamesAzure(ParseResult parsed) =>
        parsed.GetValue(Store)?.StartsWith(AzurePrefix, StringComparison.Ordinal) == true;

    public static Task<IBlobStore> OpenStoreAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string place = parsed.GetValue(Store) ?? FolderStore.DefaultRoot;
        bool isAccount =
            place.Contains("AccountKey=", StringComparison.OrdinalIgnoreCase)
            || place.Contains("sig=", StringComparison.Ordinal)
            || place.Contains("://", StringComparison.Ordinal);
        if (isAccount)
            throw new InfluenceException(
                FailureKind.BadInput,
                "--store takes a folder or azure:CONTAINER. "
                    + "Put the account's connection string or URL in INFLUENCE_STORAGE."
            );
        return NamesAzure(parsed)
            ? OpenAzureAsync(place[AzurePrefix.Length..], cancellation)
            : Task.FromResult<IBlobStore>(OpenFolder(place));
    }

    private static FolderStore OpenFolder(string place)
    {
        var store = new FolderStore(Folders.Create(place, Store.Name, isPrivate: true));
        FolderInspection.MakePrivate(store);
        return store;
    }

    private static Task<IBlobStore> OpenAzureAsync(string container, CancellationToken cancellation) =>
        AzureStore.OpenAsync(Environment.GetEnvironmentVariable(AzureAccount.Variable), container, cancellation);
}
