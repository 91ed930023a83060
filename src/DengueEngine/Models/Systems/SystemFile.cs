namespace DengueEngine.Models;

/// <summary>Reads a compartmental system from TOML. A system's <c>ToString</c> writes it.</summary>
public static class SystemFile
{
    /// <summary>Reads and checks a file. Without a name of its own, the system is named after the file.</summary>
    /// <exception cref="InputException">The file has a fault, whose line and cause the message gives.</exception>
    public static CompartmentalSystem Load(string path) =>
        new SystemReader(TomlFile.Load(path, "a system's file"), path).Read();

    /// <summary>Reads and checks the text of a file.</summary>
    /// <exception cref="InputException">The text has a fault, whose line and cause the message gives.</exception>
    public static CompartmentalSystem Parse(string text)
    {
        Require.that(text.Length <= TomlFile.MostBytes, "The text is too long to be a system's file.");
        return new SystemReader(new TomlFile(text, "system"), "system").Read();
    }
}
