namespace Influence.Cluster.Tests.Harness;

/// <summary>Stores and checkpoints as earlier releases wrote them, and ways to damage them.</summary>
internal static class Fixtures
{
    public static string Folder(string name) => Path.Combine(AppContext.BaseDirectory, "Stores", "Fixtures", name);

    /// <summary>A silo on a copy of a release's store.</summary>
    public static Task<TestSilos> OpenStoreAsync(string release, Grains.ServiceLimits limits = null) =>
        TestSilos.StartAsync(1, limits: limits, fill: folder => Copy(Folder($"Version{release}"), folder));

    /// <summary>Changes the last digit in a file, which leaves its length and its form as they were.</summary>
    public static void ChangeDigit(string file)
    {
        byte[] content = File.ReadAllBytes(file);
        content[Array.FindLastIndex(content, letter => char.IsAsciiDigit((char)letter))] ^= 1;
        File.WriteAllBytes(file, content);
    }

    public static void Replace(string file, string old, string replacement)
    {
        string text = File.ReadAllText(file);
        Assert.Contains(old, text);
        File.WriteAllText(file, text.Replace(old, replacement));
    }

    public static void Copy(string source, string target)
    {
        foreach (string file in Directory.EnumerateFiles(source, "*", SearchOption.AllDirectories))
        {
            var copy = new FileInfo(Path.Combine(target, Path.GetRelativePath(source, file)));
            copy.Directory.Create();
            File.Copy(file, copy.FullName);
        }
    }
}
