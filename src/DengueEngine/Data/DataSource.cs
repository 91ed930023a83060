using DengueEngine.Data.Files;
using DengueEngine.Data.Text;

namespace DengueEngine.Data;

/// <summary>
/// The files of cases that the user's paths stand for, with a name for results and a label for figures.
/// </summary>
internal sealed record DataSource(IReadOnlyList<string> Files, string Name, string Label)
{
    /// <summary>A data set that goes by a name, and has no files of the user's.</summary>
    public static DataSource Named(string name) => new([], name, name);

    /// <summary>
    /// A folder or pattern may also hold the files of weather, population and neighbours, which are no cases.
    /// </summary>
    public static DataSource Of(IReadOnlyList<string> paths, ReadOptions options)
    {
        Require.that(!paths.Contains(""), "\"\": there is no such file or data set.");
        var others = options
            .WeatherFiles.Append(options.PopulationFile)
            .Append(options.NeighboursFile)
            .OfType<string>()
            .Select(Path.GetFullPath)
            .ToHashSet();
        var files = paths
            .SelectMany(path =>
                FileNames.Expand(path).Where(file => file == path || !others.Contains(Path.GetFullPath(file)))
            )
            .DistinctBy(Path.GetFullPath)
            .ToList();
        Require.that(files.Count > 0, $"{paths[0]} has no table of cases.");
        var names = files.ConvertAll(file => Path.GetFileName(file));
        var stems = names.ConvertAll(InputFile.StemOf);
        return new DataSource(files, stems is [var only] ? only : FileNames.Common(stems), Phrase.Files(names));
    }
}
