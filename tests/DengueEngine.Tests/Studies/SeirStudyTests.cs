using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

public class SeirStudyTests
{
    /// <summary>Tables 3 and 4 of Emmanuel et al. (2023).</summary>
    private static readonly List<Dictionary<string, string>> Paper = Parse(
        File.ReadAllText(Path.Combine(Repository, "tests/DengueEngine.Tests/Studies/seir-tables.csv"))
    );

    [Theory]
    [InlineData("0.1")]
    [InlineData("0.5")]
    public void Heun_with_a_step_of_three_gives_the_papers_tables(string recovery)
    {
        var output = Dengue(
                "simulate",
                "seir",
                "--set",
                $"gamma_h={recovery}",
                "--solver",
                "heun",
                "--step",
                "3",
                "--until",
                "60"
            )
            .Succeeds()
            .Output;
        Assert.StartsWith("t,x,u,y,w,z\n", output);
        AssertPapers(recovery, Parse(output));
    }

    [Fact]
    public void The_study_gives_the_papers_tables_and_the_error_of_its_step()
    {
        using var box = new Sandbox();
        Dengue("reproduce", "seir", "--out", box.Root).Succeeds();
        AssertPapers("0.1", box.Rows("seir/table-3.csv"));
        AssertPapers("0.5", box.Rows("seir/table-4.csv"));
        Assert.Equal(
            [0.0500, 0.0290, 0.0153, 0.0265, 0.2690],
            "xuywz".Select(column => Math.Round(Number(box.Rows("seir/table-5.csv")[1][$"{column}"]), 4))
        );
        Assert.Equal(0.033, box.Rows("seir/step-error.csv").Max(row => Number(row["y"])), 0.001);
    }

    [Theory]
    [InlineData("sier", "Did you mean \"seir\"?")]
    [InlineData("seir --set gama_h=1", "Did you mean \"gamma_h\"?")]
    [InlineData("seir --set gamma_h=-1", "must be a number from 0")]
    [InlineData("seir --step 0", "The step must be a positive number")]
    [InlineData("seir --solver euler --step 50 --until 5000", "blows up")]
    public void A_bad_simulation_is_refused(string arguments, string cause) =>
        Dengue(["simulate", .. arguments.Split(' ')]).IsRefused(cause);

    private static void AssertPapers(string recovery, List<Dictionary<string, string>> rows)
    {
        Assert.Equal(21, rows.Count);
        foreach (var (theirs, ours) in Paper.Where(row => row["gamma_h"] == recovery).Zip(rows))
        {
            Assert.All("txuywz", column => Assert.Equal(Number(theirs[$"{column}"]), Number(ours[$"{column}"]), 1e-4));
        }
    }
}
