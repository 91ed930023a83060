using System.Diagnostics;
using DengueEngine.Experiments;
using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

/// <summary>However a run is stopped or split, it ends with the bytes of an undisturbed one.</summary>
public sealed class ResumeTests : IDisposable
{
    private const int Tasks = 2 * 3 * 17;

    private readonly Sandbox box = new();
    private readonly string[] backtest;

    public ResumeTests() =>
        backtest = ["backtest", box.Save(Examples.Panel(), "my data; $(x).csv"), "--models", "flat,arima"];

    public void Dispose() => box.Dispose();

    [Fact]
    public void A_run_killed_at_random_moments_resumes_without_computing_anything_twice()
    {
        var random = new Random(3);
        for (var kills = 0; kills < 3; kills++)
        {
            var enough = Math.Min(Tasks, Stored().Length + random.Next(5, 35));
            using var process = Process.Start(
                new ProcessStartInfo(Executable, [.. backtest, "--threads", "1", "--out", box["out"]])
                {
                    RedirectStandardError = true,
                }
            )!;
            while (Stored().Length < enough && !process.HasExited)
            {
                Thread.Yield();
            }

            process.Kill();
            process.WaitForExit();
        }

        var before = Stored().ToDictionary(file => file, File.GetLastWriteTimeUtc);
        Assert.Contains($"Reused {before.Count} of {Tasks} tasks", Run().Succeeds().Error);
        Assert.All(before, file => Assert.Equal(file.Value, File.GetLastWriteTimeUtc(file.Key)));
        AssertUndisturbed();
    }

    [Fact]
    public void Shards_meet_in_one_folder()
    {
        Parallel.For(1, 4, index => Run("--shard", $"{index}/3").Succeeds());
        Assert.False(File.Exists(box["out/forecasts.csv"]));
        Assert.Contains($"Reused {Tasks} of {Tasks} tasks", Run().Succeeds().Error);
        AssertUndisturbed();
    }

    [Fact]
    public void A_damaged_task_is_computed_again()
    {
        Run("--shard", "1/1").Succeeds();
        var files = Stored();
        File.WriteAllBytes(files[0], File.ReadAllBytes(files[0])[..^40]);
        File.WriteAllBytes(files[1], []);
        Assert.Contains($"Reused {Tasks - 2} of", Run().Succeeds().Error);
        AssertUndisturbed();
    }

    [Fact]
    public void Changed_input_is_never_served_an_old_result()
    {
        Run("--shard", "1/1").Succeeds();
        Assert.DoesNotContain("Reused", Run("--shard", "1/1", "--seed", "2").Succeeds().Error);
        Assert.Contains($"Reused {Tasks / 2} of", Run("--shard", "1/1", "--set", "arima.paths=50").Succeeds().Error);
        box.Save(
            Examples.Panel().Change((location, period, count) => location == 0 && period == 5 ? count + 1 : count),
            Path.GetFileName(backtest[1])
        );
        Assert.Contains($"Reused {Tasks * 2 / 3} of", Run().Succeeds().Error);
        AssertUndisturbed();
    }

    [Fact]
    public void A_second_run_into_a_busy_folder_is_refused()
    {
        using var busy = new ResultFolder(box["out"]);
        Run().IsRefused("Another run is writing");
    }

    [Fact]
    public void A_file_that_we_did_not_write_is_never_overwritten()
    {
        box.Write("out/scores.csv", "mine");
        Run().IsRefused("scores.csv was not written by dengue");
        Assert.Equal("mine", box.Read("out/scores.csv"));

        File.Delete(box["out/scores.csv"]);
        Run().Succeeds();
        File.AppendAllText(box["out/index.html"], "my remark");
        Run().IsRefused("index.html", "changed since");
        Assert.EndsWith("my remark", box.Read("out/index.html"));
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_no_draft()
    {
        using var folder = new ResultFolder(box["out"]);
        folder.WriteText("a.csv", writer => writer.Write("old"));
        Assert.Throws<IOException>(() => folder.WriteText("a.csv", writer =>
            {
                writer.Write(new string('x', 200_000));
                throw new IOException("No space left on device");
            }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(box["out"]))));
    }

    private Outcome Run(params string[] more) => Dengue([.. backtest, "--out", box["out"], .. more]);

    private string[] Stored() =>
        Directory.Exists(box["out/.dengue/tasks"])
            ?
            [
                .. Directory
                    .GetFiles(box["out/.dengue/tasks"], "*", SearchOption.AllDirectories)
                    .Where(file => Path.GetExtension(file).Length == 0),
            ]
            : [];

    private void AssertUndisturbed()
    {
        Dengue([.. backtest, "--out", box["plain"]]).Succeeds();
        Assert.Equal(box.Read("plain/forecasts.csv"), box.Read("out/forecasts.csv"));
        Assert.Equal(box.Read("plain/scores.csv"), box.Read("out/scores.csv"));
    }
}
