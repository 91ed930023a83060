using System.Globalization;
using DengueEngine.Experiments;

namespace DengueEngine.Benchmarks;

/// <summary>A row of peers/windows.tsv, with the best scores that peers/skill.tsv has for its panel.</summary>
internal sealed record ScoredWindow(
    string Panel,
    string FirstOrigin,
    string LastOrigin,
    string Every,
    string Horizon,
    double BestWis,
    double BestLogWis
)
{
    public BacktestOptions Options =>
        new()
        {
            FirstOrigin = DateOnly.Parse(FirstOrigin, CultureInfo.InvariantCulture),
            LastOrigin = DateOnly.Parse(LastOrigin, CultureInfo.InvariantCulture),
            Every = (int)Number(Every),
            Horizon = (int)Number(Horizon),
            Threads = 1,
        };

    public static IReadOnlyList<ScoredWindow> Read()
    {
        var peers = Rows(File.ReadAllText(Bench.Peer("skill.tsv"))).ToLookup(row => row["panel"]);
        return
        [
            .. Rows(File.ReadAllText(Bench.Peer("windows.tsv")))
                .Select(row => new ScoredWindow(
                    row["panel"],
                    row["first_origin"],
                    row["last_origin"],
                    row["every"],
                    row["horizon"],
                    peers[row["panel"]].Min(peer => Number(peer["wis"])),
                    peers[row["panel"]].Min(peer => Number(peer["log_wis"]))
                )),
        ];
    }

    /// <summary>The rows of tab-separated text, each by column name.</summary>
    public static IEnumerable<Dictionary<string, string>> Rows(string text)
    {
        var lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(line => line.Split('\t'))
            .ToList();
        return lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary());
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static double GeometricMean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));

    /// <summary>Runs a model's backtest on one thread, into a new folder.</summary>
    public Timing Backtest(string model, string folder, params string[] more)
    {
        var origins = $"--first-origin {FirstOrigin} --last-origin {LastOrigin} --every {Every} --horizon {Horizon}";
        return Bench.Dengue([
            .. $"backtest {Panel} --models {model} {origins} --threads 1 --out".Split(' '),
            folder,
            .. more,
        ]);
    }
}
