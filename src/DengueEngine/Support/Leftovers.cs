using System.Runtime.InteropServices;

namespace DengueEngine.Support;

/// <summary>What must not outlive the process, even on a signal: child processes and working folders.</summary>
internal static class Leftovers
{
    private static readonly Lock Gate = new();
    private static readonly List<Action> Removals = [];
    private static readonly List<PosixSignalRegistration> Handlers = [];

    /// <summary>For a program's start. A library leaves signals to its caller.</summary>
    public static void RemoveOnSignals() =>
        Handlers.AddRange(
            new[] { PosixSignal.SIGTERM, PosixSignal.SIGINT, PosixSignal.SIGHUP, PosixSignal.SIGQUIT }.Select(signal =>
                PosixSignalRegistration.Create(signal, _ => RemoveAll())
            )
        );

    /// <summary>Makes something, uses it, and removes it however the use ends.</summary>
    public static TResult Use<T, TResult>(Func<T> make, Func<T, TResult> use, Action<T> remove)
    {
        T made;
        Action removal;
        lock (Gate)
        {
            made = make();
            removal = () => remove(made);
            Removals.Add(removal);
        }

        try
        {
            return use(made);
        }
        finally
        {
            lock (Gate)
            {
                Removals.Remove(removal);
                removal();
            }
        }
    }

    /// <summary>Does short work that a signal's clearing must not overtake, such as filling a folder.</summary>
    public static void Undisturbed(Action work)
    {
        lock (Gate)
        {
            work();
        }
    }

    private static void RemoveAll()
    {
        // The gate stays shut, so that no thread starts anything in the moment that is left.
        Gate.Enter();
        foreach (var removal in Enumerable.Reverse(Removals))
        {
            try
            {
                removal();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or AggregateException)
            {
                // The rest can still be removed.
            }
        }
    }
}
