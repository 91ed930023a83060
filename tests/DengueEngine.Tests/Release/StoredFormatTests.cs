using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

/// <summary>
/// What a released version stored still opens. Add a folder for each new format version, and never change an old one.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly Sandbox box = new();

    public StoredFormatTests()
    {
        var stored = Path.Combine(Repository, "tests/DengueEngine.Tests/Release/format-1");
        foreach (var file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
        {
            box.Write(Path.GetRelativePath(stored, file), File.ReadAllText(file));
        }
    }

    public void Dispose() => box.Dispose();

    [Fact]
    public void A_result_folder_of_version_1_is_scored_and_repeated_in_place()
    {
        var before = box.Read("result/forecasts.csv");
        Dengue("score", box["simulated.csv"], box["result"], "--out", box["scored"]).Succeeds();
        Dengue("run", box["result/experiment.toml"], "--out", box["result"]).Succeeds();
        Assert.Equal(before, box.Read("result/forecasts.csv"));
    }

    [Fact]
    public void A_chap_model_file_of_version_1_predicts()
    {
        var future = box.Write("future.csv", "time_period,location\n2008-03-01/2008-03-07,Simulated A\n");
        Dengue("chap", "predict", box["chap-model.json"], box["simulated.csv"], future, box["samples.csv"]).Succeeds();
        Assert.Single(box.Rows("samples.csv"));
    }
}
