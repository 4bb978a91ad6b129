using System.Runtime.Loader;

/// <summary>
/// The runtime calls this by name, in a process whose DOTNET_STARTUP_HOOKS names this assembly. It lists what that
/// process loaded.
/// </summary>
internal static class StartupHook
{
    public const string ListVariable = "LOADED_ASSEMBLIES";

    public static void Initialize()
    {
        // Orleans reads the attributes of every loaded assembly, and this one's are xunit's.
        AssemblyLoadContext.Default.Resolving += (context, wanted) =>
            context.LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, $"{wanted.Name}.dll"));
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
            File.WriteAllLines(
                Environment.GetEnvironmentVariable(ListVariable),
                AppDomain.CurrentDomain.GetAssemblies().Select(assembly => assembly.GetName().Name)
            );
    }
}
