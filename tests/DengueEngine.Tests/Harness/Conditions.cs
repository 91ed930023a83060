namespace DengueEngine.Tests;

internal static class Conditions
{
    public static string? Mirror { get; } =
        Environment.GetEnvironmentVariable("DENGUE_DATA_MIRROR") is { Length: > 0 } mirror ? mirror : null;

    public static string? WithoutMirror =>
        Mirror is null ? "Needs the public data: set DENGUE_DATA_MIRROR to a copy of the raw files." : null;

    /// <summary>The full path of a program on PATH, or null.</summary>
    public static string? Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(folder => new[] { Path.Combine(folder, program), Path.Combine(folder, $"{program}.exe") })
            .FirstOrDefault(File.Exists);
}

/// <summary>A test on the public data, which is skipped without a mirror of them.</summary>
public sealed class DataFactAttribute : FactAttribute
{
    public DataFactAttribute() => Skip = Conditions.WithoutMirror;
}

public sealed class DataTheoryAttribute : TheoryAttribute
{
    public DataTheoryAttribute() => Skip = Conditions.WithoutMirror;
}

/// <summary>
/// A test that needs an outside program, and is skipped when that is not on PATH or its variable is not set.
/// </summary>
public sealed class ProgramFactAttribute : FactAttribute
{
    public ProgramFactAttribute(string program, string? variable = null) =>
        Skip =
            Conditions.Find(program) is null ? $"Needs {program} on PATH."
            : variable is not null && Environment.GetEnvironmentVariable(variable) is null
                ? $"Needs {variable} to be set."
            : null;
}

/// <summary>A test that takes too long for every run.</summary>
public sealed class SlowFactAttribute : FactAttribute
{
    public SlowFactAttribute(bool needsData = false) =>
        Skip =
            Environment.GetEnvironmentVariable("DENGUE_SLOW_TESTS") != "1" ? "Slow: set DENGUE_SLOW_TESTS=1 to run it."
            : needsData ? Conditions.WithoutMirror
            : null;
}
