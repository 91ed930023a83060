using System.Globalization;
using System.Runtime.CompilerServices;
using DengueEngine.Cli;
using Microsoft.VisualBasic.FileIO;

namespace DengueEngine.Tests;

internal sealed record Outcome(int Exit, string Output, string Error)
{
    public Outcome Succeeds()
    {
        Assert.True(Exit == 0, $"Exit {Exit}: {Error}");
        return this;
    }

    /// <summary>Asserts exit 2, no stack trace, and a message that holds each of the parts.</summary>
    public void IsRefused(params string[] parts)
    {
        Assert.True(Exit == 2, $"Exit {Exit}: {Error}");
        Assert.DoesNotContain("   at ", Error);
        Assert.All(parts, part => Assert.Contains(part, Error));
    }
}

/// <summary>A temporary folder for one test, and the dengue command run inside the test's process.</summary>
internal sealed class Sandbox : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("dengue-test-").FullName;

    /// <summary>The top folder of the repository.</summary>
    public static string Repository { get; } = FindRepository();

    /// <summary>The dengue executable, for tests that need a process of its own.</summary>
    public static string Executable { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "dengue.exe" : "dengue");

    public string this[string name] => Path.Combine(Root, name);

    public static Outcome Dengue(params string[] args)
    {
        using StringWriter output = new(),
            error = new();
        return new Outcome(CommandLine.Run(args, output, error), output.ToString(), error.ToString());
    }

    /// <summary>A file or folder among the made-up inputs of other projects' formats.</summary>
    public static string Case(string name) =>
        Path.Combine(Repository, "tests", "DengueEngine.Tests", "Exchange", "cases", name);

    /// <summary>The rows of CSV text, each by column name.</summary>
    public static List<Dictionary<string, string>> Parse(string text)
    {
        using var csv = new TextFieldParser(new StringReader(text)) { Delimiters = [","], TrimWhiteSpace = false };
        var header = csv.ReadFields()!;
        List<Dictionary<string, string>> rows = [];
        while (csv.ReadFields() is { } fields)
        {
            rows.Add(header.Zip(fields).ToDictionary());
        }

        return rows;
    }

    public static double Number(string cell) =>
        cell.Length == 0 ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public string Read(string name) => File.ReadAllText(this[name]);

    public List<Dictionary<string, string>> Rows(string name) => Parse(Read(name));

    public void Dispose() => Directory.Delete(Root, recursive: true);

    /// <summary>Keeps the tests out of the user's own data cache.</summary>
    [ModuleInitializer]
    internal static void UseOwnCache() =>
        Environment.SetEnvironmentVariable("DENGUE_DATA_HOME", Path.Combine(AppContext.BaseDirectory, "data-cache"));

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "DengueEngine.sln")))
        {
            folder = folder.Parent!;
        }

        return folder.FullName;
    }
}
