using DengueEngine.Data.Files;

namespace DengueEngine.Exchange;

/// <summary>Gathers one file's rows into forecasts, whatever its layout.</summary>
internal sealed class ForecastRows(DelimitedFile file, string path, ScoreOptions options, ScoreNotes notes)
{
    /// <summary>The names that R and pandas give to a column of row numbers.</summary>
    private static readonly string[] RowNumbers = ["", "x", "...1", "index", "unnamed: 0", "__index_level_0__"];

    private readonly string namedModel = ForecastFiles.ModelOf(path);
    private readonly HashSet<int> claimed = [];
    private readonly OrderedDictionary<(string, string?, Timing, string), GivenForecast> forecasts = [];
    private readonly Dictionary<string, Dictionary<string, string>> tasks = [];
    private readonly List<(int Column, string Name, string Value)> filters =
    [
        .. options
            .Task.Select(wanted => (Column: file.Find(wanted.Key), wanted.Key, wanted.Value))
            .Where(filter => filter.Column >= 0),
    ];

    public DelimitedFile File => file;

    public string Path => path;

    public ScoreNotes Notes => notes;

    public IEnumerable<GivenForecast> Forecasts => forecasts.Values;

    /// <summary>Every column to which the layout gives no meaning tells one task from another.</summary>
    private int[] TaskColumns =>
        field ??= [
            .. Enumerable
                .Range(0, file.Header.Count)
                .Where(column => !claimed.Contains(column))
                .Where(column => !RowNumbers.Contains(file.Header[column], StringComparer.OrdinalIgnoreCase)),
        ];

    /// <summary>The position of the first of these columns that the file has, or -1. None is a task column.</summary>
    public int Optional(params string[] names)
    {
        int[] found = [.. names.Select(file.Find).Where(column => column >= 0)];
        claimed.UnionWith(found);
        return found.FirstOrDefault(-1);
    }

    public int Required(string name) => Optional(name) is >= 0 and var column ? column : file.Column(name);

    /// <summary>Moves to the next row that the user has not ruled out.</summary>
    public bool Read()
    {
        while (file.Read())
        {
            if (filters.FindIndex(filter => file[filter.Column] != filter.Value) is not (>= 0 and var failed))
            {
                return true;
            }

            notes.LeaveOut($"row(s) with another {filters[failed].Name}");
        }

        return false;
    }

    /// <summary>A cell as a number of periods.</summary>
    public int Horizon(int column) =>
        file.Number(column) is var ahead && double.IsInteger(ahead) && Math.Abs(ahead) <= 1000
            ? (int)ahead
            : throw file.Fault($"the horizon \"{file[column]}\" is not a whole number of periods.");

    /// <summary>The current row's forecast. Without a column of models (-1), the file's name gives the model.</summary>
    public GivenForecast Find(int modelColumn, string? location, Timing timing, string? timeUnit = null)
    {
        var model = modelColumn >= 0 ? file[modelColumn] : namedModel;
        var values = TaskColumns is [var only] ? file[only] : string.Join('\n', TaskColumns.Select(at => file[at]));
        if (forecasts.TryGetValue((model, location, timing, values), out var forecast))
        {
            return forecast;
        }

        if (!tasks.TryGetValue(values, out var task))
        {
            tasks[values] = task = TaskColumns
                .DistinctBy(column => file.Header[column], StringComparer.OrdinalIgnoreCase)
                .ToDictionary(column => file.Header[column], column => file[column], StringComparer.OrdinalIgnoreCase);
        }

        return forecasts[(model, location, timing, values)] = new GivenForecast(model, location, timing, file)
        {
            Task = task,
            TimeUnit = timeUnit,
        };
    }
}
