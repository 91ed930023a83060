using System.Diagnostics;
using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

/// <summary>These need the Slurm of scripts/local-slurm.sh.</summary>
public sealed class SlurmTests : IDisposable
{
    private const int Tasks = 2 * 3 * 17;

    /// <summary>A consent of its own, so that no one's real cluster gets jobs from a test.</summary>
    private const string Consent = "DENGUE_TEST_SLURM";

    private readonly Sandbox box = new();
    private readonly string[] backtest;

    public SlurmTests() =>
        backtest = ["backtest", box.Save(Examples.Panel(), "my data; $(x).csv"), "--models", "flat,arima"];

    public void Dispose() => box.Dispose();

    [ProgramFact("sbatch", Consent)]
    public void Slurm_gives_the_same_forecasts_and_resubmits_only_what_is_missing()
    {
        string[] limits = ["--array-size", "3", "--time", "5:00", "--memory", "1G"];
        Assert.Contains("Submitted 3 of 3", Run("out", limits).Succeeds().Error);
        File.Delete(Directory.GetFiles(box["out/.dengue/tasks"], "*", SearchOption.AllDirectories)[0]);
        var again = Run("out", limits).Succeeds().Error;
        Assert.Contains($"Reused {Tasks - 1} of", again);
        Assert.Contains("Submitted 1 of 3", again);

        // The job of a run that was stopped long ago.
        box.Write("out/.dengue/slurm/job-id", "999999");
        Assert.DoesNotContain("Submitted", Run("out", limits).Succeeds().Error);
        Dengue([.. backtest, "--out", box["plain"]]).Succeeds();
        Assert.Equal(box.Read("plain/forecasts.csv"), box.Read("out/forecasts.csv"));
        Assert.Equal(box.Read("plain/scores.csv"), box.Read("out/scores.csv"));
    }

    [ProgramFact("sbatch", Consent)]
    public void Neither_a_hidden_partition_nor_the_environment_hides_our_jobs()
    {
        var start = new ProcessStartInfo(
            Executable,
            Arguments("100%a %j", "--array-size", "1", "--partition", "hidden")
        )
        {
            Environment =
            {
                ["SQUEUE_PARTITION"] = "local",
                ["SQUEUE_STATES"] = "all",
                ["SQUEUE_USERS"] = "nobody",
            },
        };
        var result = OutsideProgram.Run(start, TimeSpan.FromMinutes(3));
        Assert.True(result.Succeeded, result.Error);
        Assert.Single(Logs("100%a %j"));
    }

    [ProgramFact("sbatch", Consent)]
    public void A_backslash_in_the_path_keeps_the_log()
    {
        Run(@"a\b%", "--array-size", "1").Succeeds();
        Assert.Single(Logs(@"a\b%"));
    }

    [ProgramFact("sbatch", Consent)]
    public void What_the_cluster_refuses_is_explained()
    {
        Run("out", "--array-size", "101").IsRefused("MaxArraySize is 101", "--array-size 100");
        Run("out", "--partition", "no-such").IsRefused("Slurm refused", "partition");
    }

    private string[] Logs(string folder) => Directory.GetFiles(box[$"{folder}/.dengue/slurm"], "*.log");

    private string[] Arguments(string folder, params string[] more) =>
        [.. backtest, "--cluster", "slurm", "--out", box[folder], .. more];

    private Outcome Run(string folder, params string[] more) => Dengue(Arguments(folder, more));
}
