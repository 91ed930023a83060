namespace DengueEngine.Benchmarks;

internal sealed class ReleaseSkillBenchmark : IBenchmark
{
    public string Name => "release-skill";

    public string Description =>
        "The last release's ensemble on the windows of transfer. peers/release-skill.tsv has 06e1b9a's scores.";

    public static Dictionary<string, WindowScores> Stored() =>
        ScoredWindow.Rows(File.ReadAllText(Bench.Peer("release-skill.tsv"))).ToDictionary(row => row["panel"], Parse);

    public IEnumerable<Table> Run(Bench bench)
    {
        // Ratios of these are shown to three places, so they need more than a table's usual digits.
        static string Exact(double value) => $"{value:G6}";
        yield return Table
            .Of(HeldOutWindow.All.Select(window => (window.Name, Scores: window.ScoreRelease(bench))))
            .With("panel", row => row.Name)
            .With("cases", row => $"{row.Scores.Cases:0}")
            .With("wis", row => Exact(row.Scores.Wis))
            .With("log_wis", row => Exact(row.Scores.LogWis))
            .With("cover50", row => row.Scores.Cover50)
            .With("cover90", row => row.Scores.Cover90)
            .With("far_wis", row => Exact(row.Scores.FarWis))
            .With("far_cover90", row => row.Scores.FarCover90)
            .With("take_offs", row => row.Scores.TakeOffs)
            .With("above", row => row.Scores.Above);
    }

    private static WindowScores Parse(Dictionary<string, string> row)
    {
        double Of(string column) => ScoredWindow.Number(row[column]);
        return new WindowScores(
            Of("cases"),
            Of("wis"),
            Of("log_wis"),
            Of("cover50"),
            Of("cover90"),
            Of("far_wis"),
            Of("far_cover90"),
            Of("take_offs"),
            Of("above")
        );
    }
}
