using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace DengueEngine.Support;

/// <summary>How a program ended, and the end of what it printed. Out of time, it has no exit code.</summary>
internal sealed record ProgramResult(int? ExitCode, string Output, string Error)
{
    public bool Succeeded => ExitCode == 0;
}

/// <summary>Runs another program with no input and a time limit.</summary>
internal static class OutsideProgram
{
    private const int MostCharacters = 1 << 20;

    public static ProgramResult Run(ProcessStartInfo start, TimeSpan limit)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        return Leftovers.Use(
            () => Start(start),
            process => Await(process, limit),
            process =>
            {
                Stop(process);
                process.Dispose();
            }
        );
    }

    private static ProgramResult Await(Process process, TimeSpan limit)
    {
        process.StandardInput.Close();
        StringBuilder output = new(),
            error = new();
        Thread[] readers = [Drain(process.StandardOutput, output), Drain(process.StandardError, error)];
        var inTime = process.WaitForExit(limit);
        if (!inTime)
        {
            Stop(process);
        }

        // A child that it left behind may hold the pipes open for ever.
        Array.ForEach(readers, reader => reader.Join(TimeSpan.FromSeconds(2)));
        return new ProgramResult(inTime ? process.ExitCode : null, Text(output), Text(error));
    }

    private static void Stop(Process process)
    {
        if (!process.HasExited)
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit(TimeSpan.FromSeconds(10));
        }
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException($"Cannot start {start.FileName}. Is it installed, and on PATH?", error);
        }
    }

    private static Thread Drain(StreamReader pipe, StringBuilder text)
    {
        var thread = new Thread(() =>
        {
            var buffer = new char[4096];
            try
            {
                while (pipe.Read(buffer) is > 0 and var count)
                {
                    lock (text)
                    {
                        text.Append(buffer, 0, count).Remove(0, text.Length > 2 * MostCharacters ? MostCharacters : 0);
                    }
                }
            }
            catch (Exception error) when (error is IOException or ObjectDisposedException)
            {
                // The pipe was closed under the reader; what came before stands.
            }
        })
        {
            IsBackground = true,
        };
        thread.Start();
        return thread;
    }

    private static string Text(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString().Trim();
        }
    }
}
