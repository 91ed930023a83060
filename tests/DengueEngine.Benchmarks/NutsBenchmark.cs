using System.Globalization;
using System.Text.RegularExpressions;
using DengueEngine.Reports;
using DengueEngine.Studies.CentralRegion;

namespace DengueEngine.Benchmarks;

/// <summary>The whole fit process against Stan's warm-up and sampling alone, on the same posterior.</summary>
internal sealed partial class NutsBenchmark : IBenchmark
{
    private const string ModelsVariable = "DENGUE_BENCH_MODELS";
    private const int Seeds = 3;

    public string Name => "nuts";

    public string Description =>
        "Least bulk ESS per CPU second of dengue fit on one thread (the median of three seeds), against Stan's. "
        + $"{ModelsVariable} chooses among A to E.";

    public IEnumerable<Table> Run(Bench bench)
    {
        var letters = (Environment.GetEnvironmentVariable(ModelsVariable) ?? "B,C,E").Split(
            ',',
            StringSplitOptions.TrimEntries
        );
        var known = ArealModelModule.all.ToDictionary(model => model.Letter);
        var models = letters
            .Select(letter => known.GetValueOrDefault(letter) ?? throw Spelling.Unknown("model", letter, known.Keys))
            .ToList();
        var whole = bench.Tidy("sri-lanka");
        var districts = WriteDistricts(whole, bench["south-west.csv"]);
        var runs = models.ConvertAll(model =>
        {
            var stan = StanLine().Match(Bench.R("spatial.R", whole, model.Letter, bench["stan.csv"]).Output);
            Require.that(stan.Success, "spatial.R printed no timing.");
            var (seconds, ess) = (Number(stan.Groups["cpu"].Value), Number(stan.Groups["ess"].Value));
            var ours = Enumerable
                .Range(1, Seeds)
                .Select(seed => Fit(bench, districts, model, seed))
                .OrderBy(run => run.Ess / run.Seconds)
                .ElementAt(Seeds / 2);
            return (model.Letter, StanSeconds: seconds, StanEss: ess, ours.Seconds, ours.Ess);
        });
        yield return Table
            .Of(runs)
            .With("model", run => run.Letter)
            .With("stan_cpu_s", run => run.StanSeconds)
            .With("stan_ess", run => run.StanEss)
            .With("stan_ess_per_s", run => run.StanEss / run.StanSeconds)
            .With("our_cpu_s", run => run.Seconds)
            .With("our_ess", run => run.Ess)
            .With("our_ess_per_s", run => run.Ess / run.Seconds)
            .With("ratio", run => run.Ess / run.Seconds / (run.StanEss / run.StanSeconds));
    }

    private static (double Seconds, double Ess) Fit(Bench bench, string file, ArealModel model, int seed)
    {
        var folder = bench[$"fit-{model.Letter}-{seed}"];
        var timing = Bench.Dengue(
            "fit",
            file,
            "--model",
            model.Name,
            "--from",
            "2013-01-05",
            "--to",
            "2018-12-29",
            "--threads",
            "1",
            "--seed",
            Cell.Text(seed),
            "--out",
            folder,
            "--covariates",
            "mean_temperature:3,rainfall:10,nino12:28,nino4:6,nino4:10,capital"
        );
        var rows = File.ReadLines(Path.Combine(folder, "parameters.csv")).Select(line => line.Split(',')).ToList();
        return (timing.CpuSeconds, rows.Skip(1).Min(row => Number(row[Array.IndexOf(rows[0], "ess_bulk")])));
    }

    /// <summary>Writes the 11 districts with a capital column, and the shapes beside them.</summary>
    private static string WriteDistricts(string whole, string path)
    {
        File.WriteAllLines(
            path,
            File.ReadLines(whole)
                .Index()
                .Select(line => (line.Index, Text: line.Item, Place: line.Item.Split(',')[1]))
                .Where(line => line.Index == 0 || CentralRegionStudy.Districts.Contains(line.Place))
                .Select(line =>
                    $"{line.Text},{(line.Index == 0 ? TermModule.Capital : line.Place == "Colombo" ? "1" : "0")}"
                )
        );
        File.Copy(Path.ChangeExtension(whole, "geojson"), Path.ChangeExtension(path, "geojson"), overwrite: true);
        return path;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"(?<cpu>[\d.]+) CPU s in all chains with warm-up, least bulk ESS (?<ess>\d+)")]
    private static partial Regex StanLine();
}
