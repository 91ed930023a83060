using DengueEngine.Data.Files;

namespace DengueEngine.Exchange;

/// <summary>The period that a forecast is for, in whichever two of these three its file names it.</summary>
internal readonly record struct Timing(DateOnly? Origin, int? Horizon, DateOnly? Target);

/// <summary>What a file gives for one model, location and period: quantiles at any levels, samples, or both.</summary>
internal sealed class GivenForecast(string model, string? location, Timing timing, DelimitedFile file)
{
    /// <summary>Enough for any hub's levels, and few enough that 0.1 in single precision is still 0.1.</summary>
    private const int LevelDigits = 6;

    private readonly (string File, long Line) start = (file.Name, file.Line);
    private readonly SortedList<double, double> quantiles = [];
    private readonly List<double> samples = [];

    public string Model => model;

    /// <summary>Null when the file names none.</summary>
    public string? Location => location;

    public Timing Timing { get; set; } = timing;

    /// <summary>The file's other task columns, such as target and age_group, with this forecast's values.</summary>
    public required IReadOnlyDictionary<string, string> Task { get; init; }

    /// <summary>The unit of its horizon, where the hub's configuration states one and the file has no dates.</summary>
    public string? TimeUnit { get; init; }

    public IList<double> Levels => quantiles.Keys;

    public IReadOnlyList<double> Samples => samples;

    public static double RoundLevel(double level) => Math.Round(level, LevelDigits);

    public void AddSample(DelimitedFile from, int column) => samples.Add(Count(from, column));

    public void AddQuantile(DelimitedFile from, double level, int column)
    {
        if (level is not (>= 0 and <= 1))
        {
            throw from.Fault("a quantile's level must be a number from 0 to 1.");
        }

        if (!quantiles.TryAdd(RoundLevel(level), Count(from, column)))
        {
            throw from.Fault("this model has given this quantile of this task already.");
        }
    }

    /// <summary>Takes in more of the same forecast from another file, such as samples beside quantiles.</summary>
    public void Absorb(GivenForecast more)
    {
        if ((samples.Count > 0 && more.samples.Count > 0) || more.Levels.Any(quantiles.ContainsKey))
        {
            throw more.Fault($"{model} has forecast this task already, in {start.File}, line {start.Line}.");
        }

        samples.AddRange(more.samples);
        foreach (var (level, value) in more.quantiles)
        {
            quantiles.Add(level, value);
        }
    }

    /// <summary>Its own quantiles if it has every level, else those of its samples; null if it has neither.</summary>
    public double[]? Quantiles(double[] levels)
    {
        if (!quantiles.Values.SequenceEqual(quantiles.Values.Order()))
        {
            throw Fault("the quantiles fall as the level rises.");
        }

        return levels.All(quantiles.ContainsKey) ? Array.ConvertAll(levels, level => quantiles[level])
            : samples.Count > 0 ? Sample.quantiles(levels, [.. samples])
            : null;
    }

    /// <summary>An error that names the forecast's first row.</summary>
    public InputException Fault(string cause) => new($"{start.File}, line {start.Line}: {cause}");

    private static double Count(DelimitedFile from, int column) =>
        from.Number(column) is >= 0 and var count
            ? count
            : throw from.Fault($"the value \"{from[column]}\" is missing or negative.");
}
