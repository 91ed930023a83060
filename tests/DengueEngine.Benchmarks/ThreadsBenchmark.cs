using System.Diagnostics;
using DengueEngine.Reports;

namespace DengueEngine.Benchmarks;

internal sealed class ThreadsBenchmark : IBenchmark
{
    public string Name => "threads";

    public string Description =>
        "Wall time of whole commands on one thread and on two, beside two one-thread processes at once.";

    public IEnumerable<Table> Run(Bench bench)
    {
        const string Years = "--first-origin 2015-01-03 --last-origin 2019-10-05";
        (string Name, string Command)[] works =
        [
            ("arima backtest", $"backtest sri-lanka --models arima {Years}"),
            ("ensemble backtest", $"backtest sri-lanka --models ensemble {Years}"),
            ("nb-spatial-dynamic fit", "fit sri-lanka --model nb-spatial-dynamic --from 2013-01-05 --to 2018-12-29"),
            ("colombo study", "reproduce colombo --data public"),
            ("selangor study", "reproduce selangor --data public"),
        ];
        var runs = 0;
        var timed = works.Select(work =>
        {
            double Seconds(int threads) =>
                Bench
                    .Dengue([
                        .. work.Command.Split(' '),
                        "--threads",
                        Cell.Text(threads),
                        "--out",
                        bench[$"threads-{Interlocked.Increment(ref runs)}"],
                    ])
                    .WallSeconds;
            var (one, two) = (Seconds(1), Seconds(2));
            var clock = Stopwatch.StartNew();
            Parallel.Invoke(() => Seconds(1), () => Seconds(1));
            return (work.Name, One: one, Two: two, Pair: clock.Elapsed.TotalSeconds);
        });
        yield return Table
            .Of(timed)
            .With("work", work => work.Name)
            .With("one_thread_seconds", work => work.One)
            .With("two_threads_seconds", work => work.Two)
            .With("speed_up", work => work.One / work.Two)
            .With("speed_up_of_two_processes", work => 2 * work.One / work.Pair);
    }
}
