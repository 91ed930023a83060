using System.Text.RegularExpressions;
using DengueEngine.Data.Files;
using DengueEngine.Experiments;

namespace DengueEngine.Exchange;

/// <summary>Reads anyone's forecasts, from forecasts.csv or hubverse files, and scores them against a panel.</summary>
/// <param name="panel">The counts.</param>
/// <param name="target">The hub target to score; null when the files must have only one.</param>
/// <param name="skipOtherLocations">Whether a location that the panel lacks is passed over, or an error.</param>
internal sealed partial class ForecastReader(Panel panel, string? target, bool skipOtherLocations)
{
    private readonly OrderedDictionary<(string Model, int Location, int Target, int Horizon), Values> tasks = [];
    private readonly SortedDictionary<string, int> leftOut = new(StringComparer.Ordinal);
    private string? onlyTarget;

    /// <summary>What was not scored, and how much of it.</summary>
    public IEnumerable<string> Warnings => leftOut.Select(reason => $"Left out {reason.Value} {reason.Key}.");

    /// <summary>A file; or a result folder's forecasts.csv; or every CSV file under a hub's model-output or any other folder.</summary>
    public static IReadOnlyList<string> FilesAt(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        var (own, hub) = (Path.Combine(path, ForecastsFile.FileName), Path.Combine(path, "model-output"));
        return File.Exists(own)
            ? [own]
            :
            [
                .. Directory
                    .GetFiles(Directory.Exists(hub) ? hub : path, "*.csv", SearchOption.AllDirectories)
                    .Order(StringComparer.Ordinal),
            ];
    }

    public void Read(string path)
    {
        using var file = DelimitedFile.Open(path);
        if (file.Find("output_type") >= 0)
        {
            ReadHub(file, RoundPrefix().Replace(Path.GetFileNameWithoutExtension(path), ""));
            return;
        }

        var (model, place, horizon) = (file.Column("model"), file.Column("location"), file.Column("horizon"));
        var (date, level, value) = (file.Column("target"), file.Column("quantile"), file.Column("value"));
        while (file.Read())
        {
            Find(file, file[model], place, date, horizon)?.AddQuantile(file, level, value);
        }
    }

    public IReadOnlyList<ScoredForecast> Score()
    {
        List<ScoredForecast> scores = [];
        foreach (var ((model, location, period, horizon), values) in tasks)
        {
            var observed = panel.CasesAt(location, period);
            var quantiles = values.Quantiles(() =>
                $"{model}, {panel.Locations[location]}, {Dates.iso(panel.Calendar.Start(period))}, horizon {horizon}"
            );
            if (double.IsNaN(observed))
            {
                LeaveOut("forecast(s) whose target has no count");
                continue;
            }

            var score = new TaskScore(quantiles, observed, Scores.Crps([.. values.Samples], observed));
            scores.Add(
                new ScoredForecast(
                    model,
                    panel.Locations[location],
                    panel.Calendar.Start(period - horizon),
                    horizon,
                    score
                )
            );
        }

        Require.that(
            scores.Count > 0,
            $"There is no forecast with a count to score it against. {string.Join(' ', Warnings)}".TrimEnd()
        );
        return scores;
    }

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d-")]
    private static partial Regex RoundPrefix();

    private void ReadHub(DelimitedFile file, string fileModel)
    {
        var (model, named, place, date) = (
            file.Find("model_id"),
            file.Find("target"),
            file.Column("location"),
            file.Column("target_end_date")
        );
        var (horizon, type, id, value) = (
            file.Column("horizon"),
            file.Column("output_type"),
            file.Column("output_type_id"),
            file.Column("value")
        );
        while (file.Read())
        {
            if (file[type] is not ("quantile" or "sample"))
            {
                LeaveOut($"row(s) of output type \"{file[type]}\"");
            }
            else if (named >= 0 && file[named] != (target ?? (onlyTarget ??= file[named])))
            {
                LeaveOut(
                    target is not null
                        ? "row(s) of other targets"
                        : throw file.Fault(
                            $"there are two targets, \"{onlyTarget}\" and \"{file[named]}\". Choose one with --target."
                        )
                );
            }
            else if (Find(file, model >= 0 ? file[model] : fileModel, place, date, horizon) is { } values)
            {
                (file[type] == "sample" ? values.AddSample : (Action<DelimitedFile, int, int>)values.AddQuantile)(
                    file,
                    id,
                    value
                );
            }
        }
    }

    private Values? Find(DelimitedFile file, string model, int place, int date, int horizon)
    {
        var location = panel.IndexOf(file[place]);
        if (location < 0)
        {
            LeaveOut(
                skipOtherLocations
                    ? "row(s) of other locations"
                    : throw file.Fault(
                        $"the data have no location \"{file[place]}\".{Spelling.Suggest(file[place], panel.Locations)} To score some locations alone, name them with --locations."
                    )
            );
            return null;
        }

        var (day, ahead) = (file.Date(date), file.Number(horizon));
        var period = panel.Calendar.IndexOf(day);
        if (!double.IsInteger(ahead) || Math.Abs(ahead) > 1000)
        {
            throw file.Fault($"the horizon \"{file[horizon]}\" is not a whole number of {panel.Calendar.Unit}s.");
        }

        if (day.Year is < 1800 or > 2400 || (day != panel.Calendar.Start(period) && day != panel.Calendar.End(period)))
        {
            throw file.Fault(
                $"{file[date]} is neither the first nor the last day of one of the data's {panel.Calendar.Unit}s."
            );
        }

        var key = (model, location, period, (int)ahead);
        return tasks.TryGetValue(key, out var values) ? values : tasks[key] = new Values();
    }

    private void LeaveOut(string what) => leftOut[what] = leftOut.GetValueOrDefault(what) + 1;

    /// <summary>What the files give for one task.</summary>
    private sealed class Values
    {
        private readonly double[] quantiles = [.. Enumerable.Repeat(double.NaN, QuantileLevels.all.Length)];

        public List<double> Samples { get; } = [];

        public void AddSample(DelimitedFile file, int id, int value) => Samples.Add(Count(file, value));

        /// <summary>Levels beyond the 23 play no part in the scores.</summary>
        public void AddQuantile(DelimitedFile file, int level, int value)
        {
            var given = file.Number(level);
            if (Array.FindIndex(QuantileLevels.all, known => Math.Abs(known - given) < 1e-9) is >= 0 and var index)
            {
                quantiles[index] = double.IsNaN(quantiles[index])
                    ? Count(file, value)
                    : throw file.Fault("this model has given this quantile of this task already.");
            }
        }

        public double[] Quantiles(Func<string> task)
        {
            if (Array.FindIndex(quantiles, double.IsNaN) is >= 0 and var lacking)
            {
                return Samples.Count > 0
                    ? Sample.quantiles(QuantileLevels.all, [.. Samples])
                    : throw new InputException(
                        $"{task()}: there is no quantile at {Cell.Text(QuantileLevels.all[lacking])}. Scores need samples, or all 23 levels: 0.01, 0.025, 0.05 to 0.95 by 0.05, 0.975 and 0.99."
                    );
            }

            return quantiles.SequenceEqual(quantiles.Order())
                ? quantiles
                : throw new InputException($"{task()}: the quantiles fall as the level rises.");
        }

        private static double Count(DelimitedFile file, int column) =>
            file.Number(column) is >= 0 and var count
                ? count
                : throw file.Fault($"the value \"{file[column]}\" is missing or negative.");
    }
}
