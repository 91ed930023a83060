using System.Globalization;
using System.Text.RegularExpressions;

namespace DengueEngine.Benchmarks;

/// <summary>
/// The whole process that fits examples/systems/seir.toml, against Stan's warm-up and sampling alone.
/// </summary>
internal sealed partial class SystemBenchmark : IBenchmark
{
    private const string Place = "Colombo";
    private const string From = "2017-04-08";
    private const string To = "2017-09-09";

    public string Name => "system";

    public string Description => "An SEIR system fitted to one outbreak on one thread, against Stan.";

    public IEnumerable<Table> Run(Bench bench)
    {
        var data = bench.Tidy("sri-lanka");
        var printed = Bench.R("outbreak.R", Bench.Peer("outbreak.stan"), data, Place, From, To, bench["stan.csv"]);
        var line = StanLine().Match(printed.Output);
        Require.that(line.Success, "outbreak.R printed no timing.");
        string[] window = ["--locations", Place, "--from", From, "--to", To];
        var timing = Bench.Dengue([
            "fit",
            data,
            "--model",
            Bench.Peer("seir.toml"),
            .. window,
            "--threads",
            "1",
            "--out",
            bench["system"],
        ]);
        var (stan, ours) = (Read(bench["stan.csv"]), Read(bench["system/parameters.csv"]));
        yield return Table
            .Of(stan)
            .With("parameter", row => row.Key)
            .With("mean_gap_in_sd", row => (ours[row.Key].Mean - row.Value.Mean) / row.Value.Sd)
            .With("sd_ratio", row => ours[row.Key].Sd / row.Value.Sd);

        var (theirSeconds, theirEss) = (Number(line.Groups["cpu"].Value), stan.Values.Min(row => row.Ess));
        yield return Table
            .Of([ours.Values.Min(row => row.Ess) / timing.CpuSeconds])
            .With("stan_cpu_s", _ => theirSeconds)
            .With("stan_ess_per_s", _ => theirEss / theirSeconds)
            .With("our_cpu_s", _ => timing.CpuSeconds)
            .With("our_ess_per_s", rate => rate)
            .With("ratio", rate => rate / (theirEss / theirSeconds));
    }

    private static Dictionary<string, (double Mean, double Sd, double Ess)> Read(string path)
    {
        var rows = File.ReadLines(path).Select(line => line.Split(',')).ToList();
        double Cell(string[] row, string column) => Number(row[Array.IndexOf(rows[0], column)]);
        return rows.Skip(1)
            .ToDictionary(row => row[0], row => (Cell(row, "mean"), Cell(row, "sd"), Cell(row, "ess_bulk")));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"(?<cpu>[\d.]+) s in all chains with warm-up")]
    private static partial Regex StanLine();
}
