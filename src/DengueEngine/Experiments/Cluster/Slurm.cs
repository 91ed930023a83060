using System.Diagnostics;
using System.Text;

namespace DengueEngine.Experiments.Cluster;

/// <summary>
/// What to ask Slurm for. Null leaves a choice to the cluster's defaults. Worker gives the command line that repeats
/// a result folder's experiment.
/// </summary>
internal sealed record SlurmOptions(
    string? Partition,
    string? Time,
    string? Memory,
    int ArraySize,
    Func<string, IReadOnlyList<string>> Worker
);

/// <summary>
/// Runs a backtest's missing tasks as a job array, and gathers them from the store. Each element of the array runs
/// the worker with <c>--shard I/N</c> after it, so the nodes must see the same files as this machine.
/// </summary>
internal sealed class Slurm(SlurmOptions options, string resultFolder, TaskStore store, RunContext run)
{
    /// <summary>A busy controller may leave a few questions in a row unanswered.</summary>
    private const int MostSilences = 3;

    // Everything that varies comes as an argument, so no path or name is ever read by a shell.
    private const string Script = """
        #!/bin/sh
        exec >>"${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID.log" 2>&1
        shards=$1
        shift
        exec "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards"

        """;

    private readonly string home = Directory
        .CreateDirectory(Path.Combine(resultFolder, ResultFolder.Private, "slurm"))
        .FullName;

    private SlurmCommands Commands => new(home);

    private string JobFile => Path.Combine(home, "job-id");

    public IReadOnlyList<TaskOutcome> Run(IReadOnlyList<ForecastTask> tasks)
    {
        if (File.Exists(JobFile))
        {
            // An earlier run was stopped while it waited, and its jobs may still be at work.
            Await(File.ReadAllText(JobFile), [.. tasks.Select(store.PathOf)]);
        }

        var outcomes = tasks.Select(store.Load).ToList();
        var missing = Enumerable.Range(0, tasks.Count).Where(position => outcomes[position] is null).ToList();
        Backtest.SayReused(run, tasks.Count - missing.Count, tasks.Count);
        List<JobState> ends = [];
        if (missing.Count > 0)
        {
            var shards = Math.Min(options.ArraySize, tasks.Count);
            ends = Await(
                Submit([.. missing.Select(position => Shard.Of(position, shards)).Distinct().Order()], shards),
                [.. missing.Select(position => store.PathOf(tasks[position]))]
            );
        }

        var faults = string.Join(", ", ends.Select(end => end.State).Where(state => state != "COMPLETED").Distinct());
        var unfinished =
            $"Its job ended before it finished{(faults.Length > 0 ? $" ({faults})" : "")}. Run the same command to "
            + $"submit it again; the logs are in {Path.Combine(ResultFolder.Private, "slurm")}.";
        return
        [
            .. tasks.Select(
                (task, position) =>
                    outcomes[position] ?? store.Load(task) ?? task.Fail(store.LastError(task) ?? unfinished)
            ),
        ];
    }

    private string Submit(IReadOnlyList<int> wanted, int shards)
    {
        var script = Path.Combine(home, "worker.sh");
        AtomicFile.Write(script, stream => stream.Write(Encoding.UTF8.GetBytes(Script.ReplaceLineEndings("\n"))));
        var job = Commands.Submit(wanted, options, [script, Cell.Text(shards), .. options.Worker(resultFolder)]);
        File.WriteAllText(JobFile, job);
        run.Say(
            $"Submitted {wanted.Count} of {shards} parts as job {job}. "
                + "If you stop this, they go on, and the same command gathers them."
        );
        return job;
    }

    /// <summary>Waits until every element of the job has ended, and gives how they did.</summary>
    private List<JobState> Await(string job, List<string> files)
    {
        List<JobState> states = [];
        HashSet<string> reasons = [];
        run.Track($"Waiting for job {job}", files.Count, step =>
        {
            var waited = Stopwatch.StartNew();
            do
            {
                states = Ask(job, TimeSpan.FromSeconds(Math.Clamp(waited.Elapsed.TotalSeconds / 10, 0.5, 30)));
                if (states.Find(state => state.IsBlocked && reasons.Add(state.Reason)) is { } blocked)
                {
                    run.Say($"Slurm keeps job {job} waiting: {blocked.Reason}.");
                }

                for (var finished = files.RemoveAll(File.Exists); finished > 0; finished--)
                {
                    step();
                }
            } while (!states.TrueForAll(state => state.HasEnded));
        });
        File.Delete(JobFile);
        return states;
    }

    private List<JobState> Ask(string job, TimeSpan pause)
    {
        for (var silences = 0; ; silences++)
        {
            Thread.Sleep(pause);
            try
            {
                return Commands.States(job);
            }
            catch (IOException) when (silences < MostSilences)
            {
                run.Say("Slurm did not answer. Asking again.");
            }
        }
    }
}
