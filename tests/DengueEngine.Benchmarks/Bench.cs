using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace DengueEngine.Benchmarks;

/// <summary>What a whole process printed and cost.</summary>
internal sealed record Timing(string Output, double CpuSeconds, double WallSeconds, double PeakMegabytes);

/// <summary>Runs dengue and its peers as processes, in a temporary folder. CPU times come from Linux's /proc.</summary>
internal sealed class Bench : IDisposable
{
    private readonly string root = Directory.CreateTempSubdirectory("dengue-bench-").FullName;

    /// <summary>A path in the temporary folder.</summary>
    public string this[string name] => Path.Combine(root, name);

    public static string Peer(string file) => Path.Combine(AppContext.BaseDirectory, "peers", file);

    public static Timing Dengue(params string[] args) => Time(Path.Combine(AppContext.BaseDirectory, "dengue"), args);

    /// <summary>Runs the last release's program, which <c>DENGUE_RELEASE</c> names.</summary>
    public static Timing Release(params string[] args) =>
        Time(
            Environment.GetEnvironmentVariable("DENGUE_RELEASE")
                ?? throw new InputException("Set DENGUE_RELEASE to the last release's dengue: see docs/benchmarks.md."),
            args
        );

    public static Timing R(string script, params string[] args) => Time("Rscript", [Peer(script), .. args]);

    /// <summary>Runs Debian's own Python, to which its python3-torch belongs.</summary>
    public static Timing Python(string script, params string[] args) =>
        Time("/usr/bin/python3", [Peer(script), .. args]);

    /// <summary>The CPU seconds that this process spends on some work.</summary>
    public static double CpuSeconds(Action work)
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    /// <summary>A catalogue panel as a tidy CSV for the peers, with its shapes beside it.</summary>
    public string Tidy(string name)
    {
        var path = this[$"{name}.csv"];
        if (!File.Exists(path))
        {
            File.WriteAllText(path, Dengue("data", "convert", name, "--write-shapes", this[$"{name}.geojson"]).Output);
        }

        return path;
    }

    public static Timing Time(string program, params string[] args)
    {
        var start = new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["OPENBLAS_NUM_THREADS"] = start.Environment["OMP_NUM_THREADS"] = "1";

        // A peer gets its best kernel: one pinned for the machine can nearly halve PyTorch's speed.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        var (before, clock, peak) = (ChildSeconds(), Stopwatch.StartNew(), 0L);
        using var process = Start(start);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        while (!process.WaitForExit(20))
        {
            peak = Math.Max(peak, PeakBytes(process));
        }

        Require.that(
            process.ExitCode == 0,
            $"{Path.GetFileName(program)} ended with {process.ExitCode}: {error.Result}"
        );
        return new Timing(output.Result, ChildSeconds() - before, clock.Elapsed.TotalSeconds, peak / 1e6);
    }

    public void Dispose() => Directory.Delete(root, recursive: true);

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException($"{start.FileName} is not installed: see docs/benchmarks.md.", error);
        }
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            return 0; // It has just ended.
        }
    }

    /// <summary>
    /// The user and system time of all ended children: fields 16 and 17 of /proc/self/stat, in hundredths.
    /// </summary>
    private static double ChildSeconds() =>
        File.ReadAllText("/proc/self/stat")
            .Split(')')[^1]
            .Split(' ')[14..16]
            .Sum(ticks => double.Parse(ticks, CultureInfo.InvariantCulture)) / 100;
}
