using System.Diagnostics;
using DengueEngine.Studies;
using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

/// <summary>The packages of the build under test, used from outside the checkout as a user would.</summary>
public sealed class PackageTests : IDisposable
{
    private const long MostBytes = 60_000_000;

    private readonly Sandbox box = new();
    private readonly string version = $"{Product.Version}-test";

    public void Dispose() => box.Dispose();

    [SlowFact]
    public void The_tool_the_library_and_the_script_work_from_the_packages()
    {
        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
        string[] pack = ["pack", "-c", configuration, $"-p:PackageVersion={version}", "-o", box["artifacts/packages"]];
        Dotnet(Repository, [.. pack, "src/DengueEngine.Core", "--no-build"]);
        Dotnet(Repository, [.. pack, "src/DengueEngine", "--no-build"]);

        // The command is built again, for this platform, on the libraries as they are.
        Dotnet(
            Repository,
            [.. pack, "src/DengueEngine.Cli", "-p:BuildProjectReferences=false", "--disable-build-servers"]
        );

        Dotnet(
            box.Root,
            "tool",
            "install",
            "DengueEngine.Cli",
            "--version",
            version,
            "--tool-path",
            "tool",
            "--source",
            box["artifacts/packages"]
        );
        var installed = new DirectoryInfo(box["tool"]).GetFiles("*", SearchOption.AllDirectories);
        Assert.InRange(installed.Sum(file => file.Length), 1, OperatingSystem.IsLinux() ? MostBytes : long.MaxValue);
        Run(box["tool/dengue"], box.Root, "reproduce", "--quick", "--out", "studies");
        Assert.All(StudyRegistry.Names, study =>
            Assert.NotEmpty(Directory.GetFiles(box[$"studies/{study}"], "figure-*.png"))
        );
        Run(box["tool/dengue"], box.Root, "forecast", "simulated", "--out", "bulletin");
        Assert.NotEmpty(box.Rows("bulletin/alerts.csv"));

        // The package leaves out most of ML.NET.
        Run(box["tool/dengue"], box.Root, "backtest", "simulated", "--models", "boosted", "--every", "999");

        var folder = Path.GetDirectoryName(box.Write("examples/script/nuget.config", Example("script/nuget.config")))!;
        box.Write(
            "examples/script/sirs.fsx",
            Example("script/sirs.fsx")
                .Replace($"DengueEngine, {Product.Version}", $"DengueEngine, {version}", StringComparison.Ordinal)
        );
        Assert.Matches(@"sirs: WIS \d+\.\d\d on simulated data", Dotnet(folder, "fsi", "sirs.fsx"));

        folder = Path.GetDirectoryName(box.Write("examples/app/nuget.config", Example("script/nuget.config")))!;
        Dotnet(folder, "new", "console", "--no-restore", "--no-update-check");
        Dotnet(folder, "add", "package", "DengueEngine", "--version", version, "--no-restore");
        box.Write("examples/app/Program.cs", Example("library.cs"));
        Assert.Matches(@"arima: WIS \d+\.\d\d", Dotnet(folder, "run", "--disable-build-servers"));
    }

    private static string Example(string file) => File.ReadAllText(Path.Combine(Repository, "examples", file));

    private string Dotnet(string folder, params string[] arguments) => Run("dotnet", folder, arguments);

    private string Run(string program, string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder };
        if (folder != Repository)
        {
            // Our packages go into a cache of this test's own, so that no later run meets a stale copy.
            start.Environment["NUGET_FALLBACK_PACKAGES"] = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
                ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
            start.Environment["NUGET_PACKAGES"] = box["cache"];
        }

        var result = OutsideProgram.Run(start, TimeSpan.FromMinutes(10));
        Assert.True(result.Succeeded, $"{program} {string.Join(' ', arguments)}\n{result.Output}\n{result.Error}");
        return result.Output;
    }
}
