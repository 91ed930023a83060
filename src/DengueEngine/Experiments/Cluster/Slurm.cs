using System.Diagnostics;

namespace DengueEngine.Experiments.Cluster;

/// <summary>What to ask Slurm for. Null leaves a choice to the cluster's defaults. Worker gives the command line that repeats a result folder's experiment.</summary>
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
    private const string JobName = "dengue";

    // Everything that varies comes as an argument, so no path or name is ever read by a shell.
    private const string Script = "#!/bin/sh\nshards=$1\nshift\nexec \"$@\" --shard \"$SLURM_ARRAY_TASK_ID/$shards\"\n";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly string home = Directory
        .CreateDirectory(Path.Combine(resultFolder, ResultFolder.Private, "slurm"))
        .FullName;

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
        if (missing.Count > 0)
        {
            var shards = Math.Min(options.ArraySize, tasks.Count);
            Await(
                Submit([.. missing.Select(position => Shard.Of(position, shards)).Distinct().Order()], shards),
                [.. missing.Select(position => store.PathOf(tasks[position]))]
            );
        }

        return
        [
            .. tasks.Select(
                (task, position) =>
                    outcomes[position]
                    ?? store.Load(task)
                    ?? task.Fail(
                        store.LastError(task)
                            ?? $"Its job ended before it finished. Run the same command to submit it again; the logs are in {Path.Combine(ResultFolder.Private, "slurm")}."
                    )
            ),
        ];
    }

    private string Submit(IReadOnlyList<int> wanted, int shards)
    {
        var script = Path.Combine(home, "worker.sh");
        AtomicFile.Write(script, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(Script)));
        string[] limits =
        [
            .. new[] { ("partition", options.Partition), ("time", options.Time), ("mem", options.Memory) }
                .Where(limit => limit.Item2 is not null)
                .Select(limit => $"--{limit.Item1}={limit.Item2}"),
        ];
        var answer = Call(
            "sbatch",
            [
                "--parsable",
                $"--job-name={JobName}",
                $"--array={string.Join(',', wanted)}",
                "--cpus-per-task=1",
                "--output=%A_%a.log",
                .. limits,
                script,
                Cell.Text(shards),
                .. options.Worker(resultFolder),
            ]
        );
        Require.that(answer.Succeeded, $"Slurm refused the jobs: {answer.Error}");
        var job = answer.Output.Split(';')[0].Trim();
        File.WriteAllText(JobFile, job);
        run.Say(
            $"Submitted {wanted.Count} of {shards} parts as job {job}. If you stop this, they go on, and the same command gathers them."
        );
        return job;
    }

    private void Await(string job, List<string> files)
    {
        run.Track($"Waiting for job {job}", files.Count, step =>
        {
            var waited = Stopwatch.StartNew();
            for (var queued = true; queued; )
            {
                Thread.Sleep(TimeSpan.FromSeconds(Math.Clamp(waited.Elapsed.TotalSeconds / 10, 0.5, 30)));
                queued = IsQueued(job);
                for (var finished = files.RemoveAll(File.Exists); finished > 0; finished--)
                {
                    step();
                }
            }
        });
        File.Delete(JobFile);
    }

    private bool IsQueued(string job)
    {
        var answer = Call("squeue", ["--noheader", $"--name={JobName}", "--format=%F"]);
        return answer.Succeeded
            ? answer.Output.Split('\n', StringSplitOptions.TrimEntries).Contains(job)
            : throw new IOException($"Slurm did not answer: {answer.Error} Run the same command to go on waiting.");
    }

    private ProgramResult Call(string program, string[] arguments) =>
        OutsideProgram.Run(new ProcessStartInfo(program, arguments) { WorkingDirectory = home }, Patience);
}
