using System.IO.Compression;
using System.Reflection;
using System.Xml.Linq;
using Influence.Cli.Tests.Harness;

namespace Influence.Cli.Tests.Operations;

public class PackageTests
{
    [Fact]
    public async Task Client_package_takes_only_the_contracts_of_its_own_version()
    {
        using var folder = new TemporaryFolder();
        await PackAsync("Client", folder);
        using var package = ZipFile.OpenRead(Assert.Single(Directory.GetFiles(folder["feed"], "*.nupkg")));
        using var manifest = package.GetEntry("Influence.Client.nuspec").Open();
        XElement[] elements = [.. XDocument.Load(manifest).Descendants()];
        string version = elements.Single(element => element.Name.LocalName == "version").Value;
        var contracts = elements.Single(element => (string)element.Attribute("id") == "Influence.Contracts");
        Assert.Equal($"[{version}]", (string)contracts.Attribute("version"));
    }

    [Fact]
    public async Task Packages_work_outside_the_checkout_and_run_the_examples_of_the_manual()
    {
        using var folder = new TemporaryFolder();
        Task<string> DotnetAsync(params string[] arguments) => Shell.RunAsync(folder.Path, "dotnet", arguments);
        foreach (string project in (string[])["Numerics", "Contracts", "Client", "Cli"])
            await PackAsync(project, folder);

        // The only source is the folder just made; other packages come from the cache that the build filled, which is
        // left as it is.
        string cache = (await DotnetAsync("nuget", "locals", "global-packages", "--list")).Split(": ")[1].Trim();
        File.WriteAllText(
            folder["nuget.config"],
            """
            <configuration>
              <packageSources><clear /><add key="here" value="feed" /></packageSources>
            </configuration>
            """
        );
        await DotnetAsync("tool", "install", "Influence.Cli", "--tool-path", folder["tools"]);
        using var silo = new SiloProcess(folder["store"], null, start => start.FileName = folder["tools/influence"]);
        File.Copy(TestData.Sample("gasoline"), folder["gasoline.csv"]);

        string[] examples = Manual.Examples("docs/sdk.md", "csharp");
        async Task<string> RunAsync(string package, string example)
        {
            string project = Directory.CreateDirectory(folder[package]).FullName;
            File.WriteAllText(Path.Combine(project, "Program.cs"), example);
            File.WriteAllText(
                Path.Combine(project, "Example.csproj"),
                $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup>
                    <OutputType>Exe</OutputType>
                    <TargetFramework>net10.0</TargetFramework>
                    <ImplicitUsings>enable</ImplicitUsings>
                    <RestorePackagesPath>{folder["packages"]}</RestorePackagesPath>
                    <RestoreFallbackFolders>{cache}</RestoreFallbackFolders>
                    <RunAnalyzers>false</RunAnalyzers>
                  </PropertyGroup>
                  <ItemGroup><PackageReference Include="{package}" Version="*" /></ItemGroup>
                </Project>
                """
            );
            await DotnetAsync("build", project, "--output", Path.Combine(project, "out"));
            await silo.ReadyAsync();
            return await DotnetAsync(Path.Combine(project, "out", "Example.dll"));
        }

        Assert.InRange(examples[0].Count(letter => letter == '\n'), 1, 9);
        Assert.Equal(
            "gravity + temp10 + endpoint\n",
            await RunAsync("Influence.Client", examples[0].Replace("localhost:30000", silo.Gateway))
        );
        string inThreeLines = Assert.Single(Manual.Examples("README.md", "csharp"));
        Assert.Equal(3, inThreeLines.Count(letter => letter == '\n'));
        Directory.CreateSymbolicLink(folder["samples"], Checkout.File("samples"));
        Assert.Contains(
            "BIC chooses gravity + temp10 + endpoint",
            await RunAsync("Influence.Client", inThreeLines.Replace("localhost:30000", silo.Gateway))
        );
        Assert.Empty(
            Directory.GetFiles(folder["Influence.Client/out"], "Microsoft.CodeAnalysis*", SearchOption.AllDirectories)
        );
        Assert.Single(Directory.GetFiles(folder["packages"], "Influence.Client.xml", SearchOption.AllDirectories));
        string numerics = string.Concat(
            examples.Where(example => example.Contains("Design.", StringComparison.Ordinal)).Take(2)
        );
        Assert.Matches(
            @"^x: 1[.,]99\n\(Intercept\) dose sitesouth dose:sitesouth\n$",
            await RunAsync("Influence.Numerics", numerics)
        );
    }

    private static Task<string> PackAsync(string project, TemporaryFolder folder)
    {
        var built = typeof(PackageTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>();
        string[] options = ["--no-build", "--configuration", built.Configuration, "--output", folder["feed"]];
        return Shell.RunAsync(folder.Path, "dotnet", ["pack", Checkout.File($"src/{project}"), .. options]);
    }
}
