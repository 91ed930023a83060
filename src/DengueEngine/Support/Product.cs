using System.Reflection;

namespace DengueEngine.Support;

/// <summary>Facts about this build of the engine.</summary>
internal static class Product
{
    public static string Version { get; } =
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>The text of a .css, .js or .tsv file of this project, which the build embeds by its name.</summary>
    public static string Resource(string fileName)
    {
        using var reader = new StreamReader(typeof(Product).Assembly.GetManifestResourceStream(fileName)!);
        return reader.ReadToEnd();
    }
}
