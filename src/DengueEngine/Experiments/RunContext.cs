using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace DengueEngine.Experiments;

/// <summary>Where a run shows how it is getting on.</summary>
internal interface IMonitor
{
    /// <summary>Does work of so many steps. The work calls its argument after each step, from any thread.</summary>
    void Track(string title, int steps, Action<Action> work);

    /// <summary>Tells the user something at once.</summary>
    void Say(string message);
}

/// <summary>What every part of one run shares: its seed, its threads, its progress and its failures.</summary>
public sealed class RunContext
{
    private readonly IMonitor? monitor;

    internal RunContext(long seed = 1, int threads = 1, bool quick = false, IMonitor? monitor = null) =>
        (Seed, Threads, Quick, this.monitor) = (seed, threads, quick, monitor);

    /// <summary>The seed of every random stream.</summary>
    public long Seed { get; }

    /// <summary>How many threads may work at once. Results must not depend on it.</summary>
    public int Threads { get; }

    /// <summary>Whether to take fewer draws, seeds and origins.</summary>
    public bool Quick { get; }

    /// <summary>Tasks that failed while the rest went on. Any makes the command exit with 1.</summary>
    internal ConcurrentQueue<TaskFailure> Failures { get; } = new();

    /// <summary>Where finished forecast tasks are kept, if anywhere.</summary>
    internal TaskStore? Store { get; set; }

    /// <summary>The stream of the task with this name.</summary>
    public RandomStream Random(string task) => new RandomStream(Seed).Derive(task);

    /// <summary>Tells the user something on the terminal, if there is one.</summary>
    public void Say(string message) => monitor?.Say(message);

    /// <summary>Does work that counts its own steps, under a progress bar.</summary>
    internal void Track(string title, int steps, Action<Action> work)
    {
        if (monitor is null)
        {
            work(() => { });
        }
        else
        {
            monitor.Track(title, steps, work);
        }
    }

    /// <summary>A result for each item, in their order, computed on the run's threads under a progress bar.</summary>
    public TResult[] Map<TItem, TResult>(string title, IReadOnlyList<TItem> items, Func<TItem, TResult> compute)
    {
        var results = new TResult[items.Count];
        var oneByOne = Partitioner.Create(Enumerable.Range(0, items.Count), EnumerablePartitionerOptions.NoBuffering);
        Track(title, items.Count, step =>
        {
            try
            {
                Parallel.ForEach(oneByOne, new ParallelOptions { MaxDegreeOfParallelism = Threads }, index =>
                {
                    results[index] = compute(items[index]);
                    step();
                });
            }
            catch (AggregateException error)
            {
                ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
            }
        });
        return results;
    }
}
