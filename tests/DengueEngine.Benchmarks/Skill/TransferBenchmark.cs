using DengueEngine.Experiments;
using DengueEngine.Models;
using DengueEngine.Workflows;

namespace DengueEngine.Benchmarks;

internal sealed class TransferBenchmark : IBenchmark
{
    public string Name => "transfer";

    public string Description =>
        "The ensemble in each country, with a network that never saw that country, as a multiple of release "
        + "06e1b9a's scores.";

    public IEnumerable<Table> Run(Bench bench)
    {
        var release = ReleaseSkillBenchmark.Stored();
        var networks = Networks(bench);
        var rows = HeldOutWindow
            .All.Select(window =>
            {
                Dictionary<string, string> settings = new()
                {
                    ["network_file"] = networks[window.Fold],
                    ["paths"] = "1",
                };
                return new Row(
                    window.Name,
                    window.Score(ModelRegistry.Create("ensemble", settings)),
                    release[window.Name]
                );
            })
            .ToList();
        var lines = rows.Select(row => (row.Name, Rows: new List<Row> { row })).Append((Name: "all", Rows: rows));
        static string Share(List<Row> rows, Func<Row, WindowScores> side) =>
            $"{rows.Sum(row => side(row).Above)}/{rows.Sum(row => side(row).TakeOffs)}";
        static double Ratio(List<Row> rows, Func<WindowScores, double> score) =>
            ScoredWindow.GeometricMean(rows.Select(row => score(row.Ours) / score(row.Release)));
        yield return Table
            .Of(lines)
            .With("panel", line => line.Name)
            .With("same_tasks", line => line.Rows.All(row => row.Ours.Cases == row.Release.Cases))
            .With("wis", line => Ratio(line.Rows, scores => scores.Wis))
            .With("log_wis", line => Ratio(line.Rows, scores => scores.LogWis))
            .With("far_wis", line => Ratio(line.Rows, scores => scores.FarWis))
            .With("cover50", line => line.Rows.Average(row => row.Ours.Cover50))
            .With("release_cover50", line => line.Rows.Average(row => row.Release.Cover50))
            .With("cover90", line => line.Rows.Average(row => row.Ours.Cover90))
            .With("release_cover90", line => line.Rows.Average(row => row.Release.Cover90))
            .With("far_cover90", line => line.Rows.Average(row => row.Ours.FarCover90))
            .With("above", line => Share(line.Rows, row => row.Ours))
            .With("release_above", line => Share(line.Rows, row => row.Release));
    }

    /// <summary>Learns each fold's network, or finds it in the folder that <c>DENGUE_FOLDS</c> names.</summary>
    public static string[] Networks(Bench bench)
    {
        var folds = HeldOutWindow.All.GroupBy(window => window.Fold).OrderBy(fold => fold.Key).ToList();
        var folder = Environment.GetEnvironmentVariable("DENGUE_FOLDS") ?? bench["folds"];
        string[] paths = [.. folds.Select(fold => Path.Combine(folder, $"fold-{fold.Key}.bin"))];
        if (!paths.All(File.Exists))
        {
            var plan = new LearningPlan(LearnWorkflow.Plan.Rounds, LearnWorkflow.Plan.Panels, perceptrons: 1);
            string[][] leftOut = [.. folds.Select(fold => fold.Select(window => window.Entry.Country).ToArray())];
            foreach (var (path, network) in paths.Zip(LearnWorkflow.Learn(new RunContext(), plan, leftOut)))
            {
                AtomicFile.Write(path, stream => stream.Write(network.ToBytes()));
            }
        }

        return paths;
    }

    private sealed record Row(string Name, WindowScores Ours, WindowScores Release);
}
