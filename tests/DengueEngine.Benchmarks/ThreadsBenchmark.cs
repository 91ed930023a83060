using System.Diagnostics;
using DengueEngine.Reports;

namespace DengueEngine.Benchmarks;

internal sealed class ThreadsBenchmark : IBenchmark
{
    public string Name => "threads";

    public string Description =>
        "Wall time of whole commands on one thread and on two, beside two one-thread processes at once. Target: 1.6 times, where those get it.";

    public IEnumerable<Table> Run(Bench bench)
    {
        var table = new Table(
            "work",
            "one_thread_seconds",
            "two_threads_seconds",
            "speed_up",
            "speed_up_of_two_processes"
        );
        var runs = 0;
        foreach (
            var (name, command) in new[]
            {
                (
                    "arima backtest",
                    "backtest sri-lanka --models arima --first-origin 2015-01-03 --last-origin 2019-10-05"
                ),
                (
                    "ensemble backtest",
                    "backtest sri-lanka --models ensemble --first-origin 2015-01-03 --last-origin 2019-10-05"
                ),
                (
                    "nb-spatial-dynamic fit",
                    "fit sri-lanka --model nb-spatial-dynamic --from 2013-01-05 --to 2018-12-29"
                ),
                ("colombo study", "reproduce colombo --data public"),
                ("selangor study", "reproduce selangor --data public"),
            }
        )
        {
            double Seconds(int threads) =>
                Bench
                    .Dengue([
                        .. command.Split(' '),
                        "--threads",
                        Cell.Text(threads),
                        "--out",
                        bench[$"threads-{Interlocked.Increment(ref runs)}"],
                    ])
                    .WallSeconds;
            var (one, two) = (Seconds(1), Seconds(2));
            var clock = Stopwatch.StartNew();
            Parallel.Invoke(() => Seconds(1), () => Seconds(1));
            table.Add(name, one, two, one / two, 2 * one / clock.Elapsed.TotalSeconds);
        }

        yield return table;
    }
}
