using System.Diagnostics;
using System.Runtime.InteropServices;
using DengueEngine.Experiments;
using Spectre.Console;

namespace DengueEngine.Cli;

/// <summary>Progress on standard error: a live bar on a terminal, and a line every few seconds in a log.</summary>
internal sealed class ConsoleMonitor(TextWriter error) : IMonitor
{
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(5);
    private readonly Lock gate = new();
    private int depth;

    public void Say(string message)
    {
        lock (gate)
        {
            error.WriteLine(message);
        }
    }

    public void Track(string title, int steps, Action<Action> work)
    {
        try
        {
            if (Interlocked.Increment(ref depth) > 1)
            {
                work(() => { });
            }
            else if (error == Console.Error && !Console.IsErrorRedirected)
            {
                ShowBar(title, steps, work);
            }
            else
            {
                ShowLines(title, steps, work);
            }
        }
        finally
        {
            Interlocked.Decrement(ref depth);
        }
    }

    private void ShowBar(string title, int steps, Action<Action> work)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(error) });

        // The bar hides the cursor, and Ctrl-C ends the process before the bar can show it again.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => console.Cursor.Show());
        console
            .Progress()
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn { Width = 24 },
                new PercentageColumn(),
                new ElapsedTimeColumn()
            )
            .Start(progress =>
            {
                var bar = progress.AddTask(Markup.Escape(title), maxValue: Math.Max(1, steps));
                work(() => bar.Increment(1));
            });
    }

    private void ShowLines(string title, int steps, Action<Action> work)
    {
        Say($"{title}: 0 of {steps}");
        var sinceLine = Stopwatch.StartNew();
        var done = 0;
        work(() =>
        {
            lock (gate)
            {
                if (++done == steps || sinceLine.Elapsed > LogInterval)
                {
                    Say($"{title}: {done} of {steps}");
                    sinceLine.Restart();
                }
            }
        });
    }
}
