using System.Diagnostics;
using DengueEngine.Experiments;

namespace DengueEngine.Cli;

/// <summary>Progress on standard error: a live bar on a terminal, and a line every few seconds in a log.</summary>
internal sealed class ConsoleMonitor(TextWriter error) : IMonitor
{
    private const int BarWidth = 24;

    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan BarInterval = TimeSpan.FromSeconds(0.2);
    private readonly Lock gate = new();
    private int depth;

    /// <summary>The bar on the terminal's last line; empty when there is none.</summary>
    private string bar = "";

    public void Say(string message)
    {
        lock (gate)
        {
            Draw("");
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
        var (clock, done) = (Stopwatch.StartNew(), 0);
        string Line()
        {
            var share = Math.Min(1, (double)done / Math.Max(1, steps));
            var line = $"{title} [{new string('#', (int)(share * BarWidth)), -BarWidth}] {(int)(100 * share), 3}% ";
            return line + clock.Elapsed.ToString(@"h\:mm\:ss", null);
        }

        var timer = new Timer(_ => Draw(Line()), null, TimeSpan.Zero, BarInterval);
        try
        {
            work(() => Interlocked.Increment(ref done));
        }
        finally
        {
            // This waits for a drawing that is under way.
            timer.DisposeAsync().AsTask().GetAwaiter().GetResult();
            Say(Line());
        }
    }

    private void Draw(string line)
    {
        lock (gate)
        {
            // A line that wrapped could not be drawn over, so a narrow terminal loses the title's start.
            var room = line.Length > 0 && Console.WindowWidth > 1 ? Console.WindowWidth - 1 : line.Length;
            line = line[Math.Max(0, line.Length - room)..];
            if (line != bar)
            {
                error.Write($"\r{line.PadRight(bar.Length)}\r");
                bar = line;
            }
        }
    }

    /// <summary>Work that ends within the first interval prints nothing.</summary>
    private void ShowLines(string title, int steps, Action<Action> work)
    {
        var sinceLine = Stopwatch.StartNew();
        var (done, isShown) = (0, false);
        work(() =>
        {
            lock (gate)
            {
                if ((++done == steps && isShown) || sinceLine.Elapsed > LogInterval)
                {
                    isShown = true;
                    Say($"{title}: {done} of {steps}");
                    sinceLine.Restart();
                }
            }
        });
    }
}
