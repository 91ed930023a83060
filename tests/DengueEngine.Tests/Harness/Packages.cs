using System.Diagnostics;

namespace DengueEngine.Tests;

/// <summary>
/// A folder outside the checkout that holds the libraries' packages, packed once from the build under test.
/// </summary>
public sealed class Packages : IDisposable
{
    private readonly Lazy<string> feed;

    public Packages() =>
        feed = new(() =>
        {
            Pack("src/DengueEngine.Core", "--no-build");
            Pack("src/DengueEngine", "--no-build");
            return Box["artifacts/packages"];
        });

    public static string Version { get; } = $"{Product.Version}-test";

    /// <summary>The folder of the packages.</summary>
    public string Feed => feed.Value;

    internal Sandbox Box { get; } = new();

    public static string Example(string file) => File.ReadAllText(Path.Combine(Sandbox.Repository, "examples", file));

    public void Pack(params string[] arguments)
    {
        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
        string[] pack = ["pack", "-c", configuration, $"-p:PackageVersion={Version}", "-o", Box["artifacts/packages"]];
        Run("dotnet", Sandbox.Repository, [.. pack, .. arguments]);
    }

    /// <summary>Writes a file into a folder of examples that finds the packages, and gives that folder.</summary>
    public string Place(string file, string text)
    {
        var folder = Path.GetDirectoryName(Box.Write($"examples/{file}", text))!;
        File.WriteAllText(Path.Combine(folder, "nuget.config"), Example("script/nuget.config"));
        Assert.True(Directory.Exists(Feed));
        return folder;
    }

    /// <summary>Runs a program that must succeed, and gives its output.</summary>
    public string Run(string program, string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder };
        if (folder != Sandbox.Repository)
        {
            // Our packages go into a cache of this test's own, so that no later run meets a stale copy.
            start.Environment["NUGET_FALLBACK_PACKAGES"] = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
                ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
            start.Environment["NUGET_PACKAGES"] = Box["cache"];
        }

        var result = OutsideProgram.Run(start, TimeSpan.FromMinutes(10));
        Assert.True(result.Succeeded, $"{program} {string.Join(' ', arguments)}\n{result.Output}\n{result.Error}");
        return result.Output;
    }

    public void Dispose() => Box.Dispose();
}
