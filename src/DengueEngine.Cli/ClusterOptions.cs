using DengueEngine.Experiments;
using DengueEngine.Experiments.Cluster;

namespace DengueEngine.Cli;

/// <summary>The options that spread a backtest's tasks beyond one machine.</summary>
internal static class ClusterOptions
{
    private const string ShardOption = "--shard";
    private const string Cluster = "--cluster";
    private const string Partition = "--partition";
    private const string Time = "--time";
    private const string Memory = "--memory";
    private const string ArraySize = "--array-size";

    public static IReadOnlyList<string> Names { get; } = [ShardOption, Cluster, Partition, Time, Memory, ArraySize];

    public static void AddTo(Command command)
    {
        command.Add(
            new Option<string>(ShardOption)
            {
                Description = "Compute and store the I-th of N parts alone. The same command without it gathers them.",
                HelpName = "I/N",
            }
        );
        command.Add(
            new Option<string>(Cluster)
            {
                Description = "Submit the missing tasks as a job array, wait, and gather them.",
            }.AcceptOnlyFromAmong("slurm")
        );
        command.Add(new Option<string>(Partition) { Description = "Slurm's partition.", HelpName = "NAME" });
        command.Add(
            new Option<string>(Time)
            {
                Description = "Slurm's time limit for each job, such as 2:00:00.",
                HelpName = "TIME",
            }
        );
        command.Add(
            new Option<string>(Memory) { Description = "Slurm's memory for each job, such as 4G.", HelpName = "SIZE" }
        );
        command.Add(CommonOptions.Integer(ArraySize, "How many jobs share the tasks. [default: 100]"));
    }

    public static Shard? ReadShard(ParseResult parsed) =>
        parsed.GetValue<string>(ShardOption) is { } text ? Shard.Parse(text) : null;

    public static SlurmOptions? ReadSlurm(ParseResult parsed)
    {
        var (partition, time, memory, size) = (
            parsed.GetValue<string>(Partition),
            parsed.GetValue<string>(Time),
            parsed.GetValue<string>(Memory),
            parsed.GetValue<int?>(ArraySize)
        );
        if (parsed.GetValue<string>(Cluster) is null)
        {
            Require.that(
                (partition ?? time ?? memory) is null && size is null,
                $"{Partition}, {Time}, {Memory} and {ArraySize} go with {Cluster} slurm."
            );
            return null;
        }

        Require.that(ReadShard(parsed) is null, $"Give {Cluster} or {ShardOption}, not both.");
        Require.that(size is null or >= 1, $"{ArraySize} must be at least 1, not {size}.");
        return new SlurmOptions(partition, time, memory, size ?? 100, Worker);
    }

    /// <summary>The command that repeats the folder's experiment on one thread, from any directory.</summary>
    private static IReadOnlyList<string> Worker(string folder)
    {
        var (program, root) = (Environment.ProcessPath!, Path.GetFullPath(folder));
        string[] self =
            Path.GetFileNameWithoutExtension(program) == "dotnet"
                ? [program, typeof(ClusterOptions).Assembly.Location]
                : [program];
        return
        [
            .. self,
            "run",
            Path.Combine(root, Workflows.Job.ExperimentFile),
            JobCommand.Out,
            root,
            CommonOptions.Threads,
            "1",
        ];
    }
}
