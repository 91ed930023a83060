using System.Diagnostics;

namespace DengueEngine.Support;

/// <summary>A private temporary folder for an outside program.</summary>
internal static class WorkFolder
{
    /// <summary>Fills a new folder, works in it and deletes it, but not what its links lead to.</summary>
    public static T Use<T>(string prefix, Action<string> fill, Func<string, T> work) =>
        Leftovers.Use(
            () => Directory.CreateTempSubdirectory(prefix),
            folder =>
            {
                Leftovers.Undisturbed(() => fill(folder.FullName));
                return work(folder.FullName);
            },
            Delete
        );

    /// <summary>Links to a folder. Windows allows symbolic links to few users, and junctions to all.</summary>
    public static void Link(string link, string target)
    {
        try
        {
            Directory.CreateSymbolicLink(link, target);
        }
        catch (Exception error)
            when (OperatingSystem.IsWindows() && error is (IOException or UnauthorizedAccessException))
        {
            // Delayed expansion comes after the line is parsed, so no character of a path is taken for a command.
            var start = new ProcessStartInfo("cmd.exe", "/d /v:on /c mklink /J \"!LINK!\" \"!TARGET!\"");
            (start.Environment["LINK"], start.Environment["TARGET"]) = (link, target);
            if (OutsideProgram.Run(start, TimeSpan.FromMinutes(1)) is { Succeeded: false } result)
            {
                throw new IOException($"Cannot link to {target}: {result.Error}", error);
            }
        }
    }

    private static void Delete(DirectoryInfo folder)
    {
        // Deleting a junction as part of a tree needs elevation too.
        foreach (var link in folder.GetDirectories().Where(inner => inner.LinkTarget is not null))
        {
            link.Delete();
        }

        folder.Delete(recursive: true);
    }
}
