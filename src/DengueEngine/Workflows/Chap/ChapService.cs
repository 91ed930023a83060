using System.Text.Json;
using DengueEngine.Data.Files;
using DengueEngine.Exchange;
using DengueEngine.Experiments;

namespace DengueEngine.Workflows;

/// <summary>
/// What <c>chap train</c> leaves for <c>chap predict</c>: the choice of model. Nothing is fitted until predict,
/// which CHAP calls with a longer history at every split.
/// </summary>
internal sealed record ChapChoice(int FormatVersion, string Model, Dictionary<string, string> Settings)
{
    public const int CurrentVersion = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static ChapChoice Read(string path)
    {
        Require.that(File.Exists(path), $"{path}: there is no such file. Run dengue chap train first.");
        try
        {
            var choice = JsonSerializer.Deserialize<ChapChoice>(File.ReadAllText(path), Json);
            return choice?.FormatVersion == CurrentVersion
                ? choice
                : throw new InputException($"{path} was written by a later version of dengue.");
        }
        catch (JsonException error)
        {
            throw new InputException($"{path} was not written by dengue chap train.", error);
        }
    }

    public void Write(string path)
    {
        ChapService.Claim(path, "format_version");
        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, this, Json));
    }
}

/// <summary>Answers CHAP's request for predictions with one of our models.</summary>
internal static class ChapService
{
    public static void Predict(
        Forecaster model,
        Panel history,
        string futurePath,
        string outPath,
        int samples,
        RunContext run
    )
    {
        var (rows, outlook) = ReadFuture(futurePath, history);
        Claim(outPath, "time_period,location,sample_0");
        var plan = new ForecastPlan(history, [history.Periods - 1], outlook.Periods)
        {
            KeptPaths = ForecastPlan.AllPaths,
            Outlook = outlook,
        };
        var result = Backtest.Run(plan, [model], run);
        if (result.Failures.Count > 0)
        {
            return;
        }

        var paths = result
            .Forecasts.Select(issued =>
                QuantilePaths.draw(issued.Forecast, samples, run.Random("chap").Derive(issued.Location))
            )
            .ToList();
        AtomicFile.Write(outPath, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            ChapFiles.WriteSamples(
                writer,
                rows.Select(row =>
                    (
                        row.Period,
                        history.Locations[row.Location],
                        paths[row.Location].Select(path => path[row.Ahead]).ToArray()
                    )
                ),
                samples
            );
        });
    }

    /// <summary>Refuses to write over a folder, or over a file that is neither empty nor of the kind that the mark near its start shows.</summary>
    public static void Claim(string path, string mark) =>
        Require.that(
            !Path.Exists(path)
                || (
                    File.Exists(path)
                    && (
                        new FileInfo(path).Length == 0
                        || File.ReadLines(path).Take(2).Any(line => line.Contains(mark, StringComparison.Ordinal))
                    )
                ),
            $"{path} is there already and was not written by this command, so it stays as it is. Name another file."
        );

    /// <summary>The rows that are asked for, and their covariates as a panel that starts after the history.</summary>
    private static (List<FutureRow> Rows, Panel Outlook) ReadFuture(string path, Panel history)
    {
        using var file = DelimitedFile.Open(path);
        var (period, place) = (file.Column("time_period"), file.Column("location"));
        var given = history.Covariates.Where(name => file.Find(name) >= 0).ToList();
        var columns = given.ConvertAll(file.Column);
        var calendar = history.Calendar.From(history.Periods);
        List<FutureRow> rows = [];
        while (file.Read())
        {
            var row = new FutureRow(
                file[period],
                history.IndexOf(file[place]),
                calendar.IndexOf(PeriodStart(file, period, calendar)),
                [.. columns.Select(file.Number)]
            );
            rows.Add(
                row.Location < 0
                    ? throw file.Fault(
                        $"the historic data have no location \"{file[place]}\".{Spelling.Suggest(file[place], history.Locations)}"
                    )
                : row.Ahead < 0
                    ? throw file.Fault(
                        $"{file[period]} is not after the historic data, which end with {Dates.iso(history.Last)}."
                    )
                : row
            );
        }

        Require.that(rows.Count > 0, $"{file.Name} has no rows.");
        var horizon = ForecastPlan.HorizonOrDefault(calendar, rows.Max(row => row.Ahead) + 1);
        double[][] Blank() => [.. history.Locations.Select(_ => Enumerable.Repeat(double.NaN, horizon).ToArray())];
        var outlook = new Panel(calendar, history.Locations, Blank());
        foreach (var (index, name) in given.Index())
        {
            var values = Blank();
            rows.ForEach(row => values[row.Location][row.Ahead] = row.Covariates[index]);
            outlook = outlook.WithCovariate(name, values);
        }

        return (rows, outlook);
    }

    /// <summary>CHAP's own files may name a week as 2023W01 or 2023-W01, by ISO's numbers.</summary>
    private static DateOnly PeriodStart(DelimitedFile file, int column, PeriodCalendar calendar) =>
        !calendar.IsMonthly
        && file[column].Split('W') is [var first, var second]
        && int.TryParse(first.TrimEnd('-'), out var year)
        && int.TryParse(second, out var week)
        && year is > 1800 and < 2400
        && week is >= 1 and <= 53
            ? System.Globalization.ISOWeek.ToDateOnly(year, week, DayOfWeek.Thursday)
            : file.Date(column);

    private sealed record FutureRow(string Period, int Location, int Ahead, double[] Covariates);
}
