using System.Text.RegularExpressions;
using DengueEngine.Studies;
using static DengueEngine.Tests.Packages;
using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

/// <summary>The packages and the examples, used from outside the checkout as a user would.</summary>
public sealed class PackageTests(Packages packages) : IClassFixture<Packages>
{
    private const long MostBytes = 60_000_000;
    private const string NoServers = "--disable-build-servers";

    private static readonly string Reference =
        $"""<PackageReference Include="DengueEngine" Version="{Packages.Version}" />""";

    private readonly Sandbox box = packages.Box;

    [SlowFact]
    public void The_tool_is_small_and_works_when_installed()
    {
        // The command is built again, for this platform, on the libraries as they are.
        packages.Pack("src/DengueEngine.Cli", "-p:BuildProjectReferences=false", NoServers);
        string[] install =
        [
            "tool",
            "install",
            "DengueEngine.Cli",
            "--version",
            Packages.Version,
            "--tool-path",
            "tool",
        ];
        packages.Run("dotnet", box.Root, [.. install, "--source", packages.Feed]);
        var installed = new DirectoryInfo(box["tool"]).GetFiles("*", SearchOption.AllDirectories);
        Assert.InRange(installed.Sum(file => file.Length), 1, OperatingSystem.IsLinux() ? MostBytes : long.MaxValue);

        void Tool(params string[] arguments) => packages.Run(box["tool/dengue"], box.Root, arguments);
        Tool("reproduce", "--quick", "--out", "studies");
        Assert.All(StudyRegistry.Names, study =>
            Assert.NotEmpty(Directory.GetFiles(box[$"studies/{study}"], "figure-*.png"))
        );
        Tool("forecast", "simulated", "--out", "bulletin");
        Assert.NotEmpty(box.Rows("bulletin/alerts.csv"));

        // The package leaves out most of ML.NET.
        Tool("backtest", "simulated", "--models", "boosted", "--every", "999");
    }

    [SlowFact]
    public void A_script_backtests_a_new_system() =>
        Assert.Matches(@"sirs: WIS \d+\.\d\d on simulated data", Script("sirs"));

    [SlowFact]
    public void A_script_builds_a_system_of_four_serotypes() =>
        Assert.Matches(@"\d+ compartments, \d+ flows, R0 \d\.\d\d", Script("serotypes"));

    [SlowFact]
    public void A_script_withholds_rain_on_three_data_sets() =>
        Assert.Equal(1 + 3, Regex.Count(Script("ablation"), @"pooled-ar\[no rainfall\] +\d\.\d+ +\d\.\d+ +\d\.\d+"));

    [SlowFact]
    public void A_script_fits_model_C_under_another_prior()
    {
        var sigmas = Regex
            .Matches(Script("prior"), @"sigma (\d\.\d+), LOOIC \d+")
            .Select(match => Number(match.Groups[1].Value))
            .ToList();
        Assert.Equal(2, sigmas.Count);
        Assert.InRange(sigmas[1], 0, 0.8 * sigmas[0]);
    }

    [SlowFact]
    public void A_script_puts_its_own_model_inside_the_ensemble()
    {
        var output = Script("own-member");
        Assert.Matches(@"ensemble\+mine +\d+", output);
        Assert.Matches(@"The weight of recent-mean today: 0\.\d\d", output);
    }

    [SlowFact]
    public void A_console_program_runs_a_backtest() => Assert.Matches(@"arima: WIS \d+\.\d\d", Program("library"));

    [SlowFact]
    public void A_console_program_takes_a_frame_in_and_gives_a_figure_out()
    {
        Program("frame");
        Assert.StartsWith("%PDF", box.Read("examples/frame/forecast.pdf"));
        Assert.Equal(12, box.Rows("examples/frame/forecast.csv").Count(row => row["mark"] == "band"));
    }

    [SlowFact]
    public void A_sixth_study_built_on_the_package_runs_as_a_plugin()
    {
        var project = Regex.Replace(Example("study/ExampleStudy.fsproj"), "<ProjectReference .*", Reference);
        packages.Place("study/RainLagStudy.fs", Example("study/RainLagStudy.fs"));
        var folder = packages.Place(
            "study/SixthStudy.fsproj",
            project.Replace("<PackageReference Include=\"FSharp.Core\" />", "", StringComparison.Ordinal)
        );
        packages.Place(
            "study/Directory.Build.props",
            "<Project><PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>"
        );
        packages.Run("dotnet", folder, "build", "-o", "out", NoServers);
        packages.Run(Executable, folder, "reproduce", "rain-lag", "--plugin", "out/SixthStudy.dll", "--out", "results");
        Assert.NotEmpty(box.Rows("examples/study/results/rain-lag/lags.csv"));
        Assert.True(File.Exists(box["examples/study/results/rain-lag/lags.png"]));
    }

    private string Script(string name)
    {
        var text = Example($"script/{name}.fsx")
            .Replace($"DengueEngine, {Product.Version}", $"DengueEngine, {Packages.Version}", StringComparison.Ordinal);
        return packages.Run("dotnet", packages.Place($"script/{name}.fsx", text), "fsi", $"{name}.fsx");
    }

    private string Program(string name)
    {
        packages.Place($"{name}/Program.cs", Example($"{name}.cs"));
        var folder = packages.Place(
            $"{name}/{name}.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
              </PropertyGroup>
              <ItemGroup>{Reference}</ItemGroup>
            </Project>
            """
        );
        return packages.Run("dotnet", folder, "run", NoServers);
    }
}
