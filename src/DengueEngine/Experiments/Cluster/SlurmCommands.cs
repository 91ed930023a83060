using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace DengueEngine.Experiments.Cluster;

/// <summary>What Slurm says of an element of a job array, or of several that wait alike.</summary>
internal sealed record JobState(string State, string Reason)
{
    public bool HasEnded =>
        State
            is "COMPLETED"
                or "FAILED"
                or "CANCELLED"
                or "TIMEOUT"
                or "OUT_OF_MEMORY"
                or "NODE_FAIL"
                or "BOOT_FAIL"
                or "DEADLINE"
                or "PREEMPTED"
                or "REVOKED";

    /// <summary>Whether it waits for more than its turn, such as for a partition that is down.</summary>
    public bool IsBlocked => State == "PENDING" && Reason is not ("None" or "Priority" or "Resources");
}

/// <summary>Slurm's programs, run in a folder. A job is named as sbatch names it: ID, or ID;CLUSTER.</summary>
internal sealed partial class SlurmCommands(string folder)
{
    private const string JobName = "dengue";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    /// <summary>Submits elements of an array of one processor each, and gives the job.</summary>
    public string Submit(IReadOnlyList<int> elements, SlurmOptions options, IEnumerable<string> command)
    {
        // Slurm reads a % anywhere in the path as a pattern, and has no way to take a backslash as it is.
        var log = folder.Contains('\\')
            ? "/dev/null"
            : Path.Combine(folder.Replace("%", "%%", StringComparison.Ordinal), "%A_%a.log");
        var limits = new (string Option, string? Value)[]
        {
            ("partition", options.Partition),
            ("time", options.Time),
            ("mem", options.Memory),
        };
        var answer = Call(
            "sbatch",
            [
                "--parsable",
                $"--job-name={JobName}",
                $"--array={(elements.Count == elements[^1] ? $"1-{elements.Count}" : string.Join(',', elements))}",
                "--cpus-per-task=1",
                $"--output={log}",
                "--open-mode=append",
                .. limits.Where(limit => limit.Value is not null).Select(limit => $"--{limit.Option}={limit.Value}"),
                .. command,
            ]
        );
        if (answer.Error.Contains("Invalid job array", StringComparison.Ordinal))
        {
            throw new InputException($"Slurm refused an array of {elements[^1]} jobs. {ArrayAdvice(elements[^1])}");
        }

        Require.that(answer.Succeeded, $"Slurm refused the jobs: {answer.Error}");

        // A site's own checks may print before it.
        return answer.Output.Split('\n')[^1].Trim();
    }

    /// <summary>The job's states; none once Slurm has forgotten it.</summary>
    /// <exception cref="IOException">Slurm did not answer.</exception>
    public List<JobState> States(string job)
    {
        var name = job.Split(';');
        var answer = Call(
            "squeue",
            [
                "--noheader",
                "--all",
                "--states=all",
                $"--jobs={name[0]}",
                $"--name={JobName}",
                "--format=%T|%r",
                .. name.Skip(1).Select(cluster => $"--clusters={cluster}"),
            ]
        );
        return answer.Succeeded || answer.Error.Contains("Invalid job id", StringComparison.Ordinal)
            ?
            [
                .. from line in answer.Output.Split('\n')
                let cells = line.Split('|', 2, StringSplitOptions.TrimEntries)
                where cells.Length == 2
                select new JobState(cells[0], cells[1]),
            ]
            : throw new IOException($"Slurm did not answer: {answer.Error} Run the same command to go on waiting.");
    }

    private string ArrayAdvice(int size)
    {
        var setting = MaxArraySize().Match(Call("scontrol", ["show", "config"]).Output);
        var limit = setting.Success ? int.Parse(setting.Groups[1].Value, CultureInfo.InvariantCulture) : int.MaxValue;
        return limit <= 1 ? "This cluster allows no job arrays: use --shard."
            : limit <= size ? $"This cluster's MaxArraySize is {limit}: give --array-size {limit - 1} or less."
            : "Give a smaller --array-size.";
    }

    private ProgramResult Call(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder };

        // These would hide our job from us, or keep sbatch from returning.
        var meddling = start.Environment.Keys.Where(name =>
            name.StartsWith("SQUEUE_", StringComparison.Ordinal) || name == "SBATCH_WAIT"
        );
        meddling.ToList().ForEach(name => start.Environment.Remove(name));
        return OutsideProgram.Run(start, Patience);
    }

    [GeneratedRegex(@"^MaxArraySize\s*=\s*(\d{1,9})", RegexOptions.Multiline)]
    private static partial Regex MaxArraySize();
}
