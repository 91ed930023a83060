using System.Globalization;
using System.Text.RegularExpressions;
using DengueEngine.Reports;

namespace DengueEngine.Benchmarks;

internal sealed partial class LstmBenchmark : IBenchmark
{
    private const int Steps = 261;

    public string Name => "lstm";

    public string Description => "200 epochs of a 128-unit LSTM on 261 steps, against PyTorch, one thread each.";

    public IEnumerable<Table> Run(Bench bench)
    {
        // The peer times its own training, without starting Python. Ours includes compiling the kernels.
        var peer = PeerResult().Match(Bench.Python("lstm.py").Output).Groups;
        var (peerLoss, peerSeconds) = (Number(peer[1]), Number(peer[2]));

        var random = new RandomStream(1);
        var series = Enumerable
            .Range(0, Steps + 1)
            .Select(t => Math.Sin(t / 8.0) + 0.1 * random.NextNormal())
            .ToArray();
        var options = new Lstm.Options(units: 128, epochs: 200, learningRate: 0.005, clip: double.PositiveInfinity);
        var weights = LstmWeights.Random(1, options.Units, random);
        double[][] inputs = [.. series[..^1].Select(value => new[] { value })];
        double[] losses = [];
        var seconds = Bench.CpuSeconds(() => losses = Lstm.train(options, weights, inputs, series[1..]));

        (string Program, double Loss, double Seconds)[] runs =
        [
            ("PyTorch", peerLoss, peerSeconds),
            ("dengue", losses[^1], seconds),
        ];
        yield return Table
            .Of(runs)
            .With("program", run => run.Program)
            .With("last_loss", run => run.Loss)
            .With("cpu_seconds", run => run.Seconds)
            .With("times_as_fast", run => peerSeconds / run.Seconds);
    }

    private static double Number(Group text) => double.Parse(text.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"loss (\S+), (\S+) CPU s")]
    private static partial Regex PeerResult();
}
