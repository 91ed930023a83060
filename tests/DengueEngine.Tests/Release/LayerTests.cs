using System.Text.RegularExpressions;
using DengueEngine.Experiments;
using NetArchTest.Rules;

namespace DengueEngine.Tests;

/// <summary>Each folder of the host uses only those before it, so there can be no cycle.</summary>
public class LayerTests
{
    private static readonly string[] Layers =
    [
        "Support",
        "Data",
        "Figures",
        "Experiments",
        "Exchange",
        "Models",
        "Reports",
        "Workflows",
        "Studies",
    ];

    [Fact]
    public void No_folder_of_the_host_uses_a_later_one()
    {
        foreach (var (index, layer) in Layers.SkipLast(1).Index())
        {
            var types = Types.InAssembly(typeof(Backtest).Assembly).That().ResideInNamespace($"DengueEngine.{layer}");
            Assert.NotEmpty(types.GetTypes());
            var result = types
                .ShouldNot()
                .HaveDependencyOnAny([.. Layers.Skip(index + 1).Select(later => $"DengueEngine.{later}")])
                .GetResult();
            Assert.True(
                result.IsSuccessful,
                $"These types of {layer} use a later folder: {string.Join(", ", result.FailingTypeNames ?? [])}"
            );
        }
    }

    [Fact]
    public void Every_file_is_in_the_namespace_of_its_folder()
    {
        var host = Path.Combine(Sandbox.Repository, "src", "DengueEngine");
        foreach (var file in Directory.GetFiles(host, "*.cs", SearchOption.AllDirectories))
        {
            // Library is the root namespace. It stands on every layer, and none uses it.
            var folder = Path.GetRelativePath(host, file).Split(Path.DirectorySeparatorChar)[0];
            if (folder is not ("bin" or "obj" or "Library"))
            {
                Assert.Contains(folder, Layers);
                Assert.Matches(
                    new Regex($@"^namespace DengueEngine\.{folder}[.;]", RegexOptions.Multiline),
                    File.ReadAllText(file)
                );
            }
        }
    }
}
