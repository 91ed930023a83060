using System.Globalization;
using DengueEngine.Data;
using DengueEngine.Reports;

namespace DengueEngine.Benchmarks;

internal sealed class ArimaxSearchBenchmark : IBenchmark
{
    public string Name => "arimax";

    public string Description => "37 exact order searches on Colombo, against R's auto.arima.";

    public IEnumerable<Table> Run(Bench bench)
    {
        // A line for each search (weeks, p, d, q, AICc), then R's own timing of the searches. Ours includes compiling
        // them.
        var lines = Bench
            .R("arimax_rounds.R", bench.Tidy("sri-lanka"))
            .Output.Trim()
            .Split('\n')
            .Select(line => line.Trim().Split(' '))
            .ToList();
        var peerSeconds = double.Parse(lines[^1][2], CultureInfo.InvariantCulture);
        var peer = lines[..^1]
            .ConvertAll(line => Array.ConvertAll(line, text => double.Parse(text, CultureInfo.InvariantCulture)));

        var panel = Studies.LuSeries.Public(name => DataSets.Load(name))[0].Panel;
        var y = Array.ConvertAll(panel.Cases(0), double.LogP1);
        var weather = Array.ConvertAll(ArimaxSiSir.weather, name => panel.Covariate(name, 0));
        List<Arima.Fit> fits = [];
        var seconds = Bench.CpuSeconds(() =>
            fits = peer.ConvertAll(row =>
                AutoArima.search(true, y[..(int)row[0]], Array.ConvertAll(weather, x => x[..(int)row[0]])).Value
            )
        );

        // Likelihoods of different orders of differencing cannot be compared, so such a search counts as a miss.
        double[] excess =
        [
            .. fits.Zip(peer, (fit, row) => fit.Order.D == row[2] ? Arima.aicc(fit) - row[4] : double.PositiveInfinity),
        ];
        yield return Table
            .Of([excess])
            .With("r_cpu_seconds", _ => peerSeconds)
            .With("our_cpu_seconds", _ => seconds)
            .With("times_as_fast", _ => peerSeconds / seconds)
            .With("searches", gaps => gaps.Length)
            .With("aicc_within_2", gaps => gaps.Count(gap => gap <= 2))
            .With("median_aicc_less_r", gaps => Sample.quantile(0.5, gaps))
            .With("worst_aicc_less_r", gaps => gaps.Max());
    }
}
