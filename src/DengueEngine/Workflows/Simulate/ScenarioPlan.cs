using System.Globalization;
using DengueEngine.Experiments;

namespace DengueEngine.Workflows;

/// <summary>The interventions and the shift in the weather that the settings of si-sir ask for.</summary>
internal sealed class ScenarioPlan
{
    private const double UsualKill = 0.5;

    private readonly ScenarioSeries? series;

    public ScenarioPlan(Settings settings, ScenarioSeries? series)
    {
        this.series = series;
        int Start(string key) => Week(key, settings.Text(key, "0"));
        Control = new Intervention.Plan(
            [.. settings.List("fogging").Select(time => Week("fogging", time))],
            settings.Number("fogging_kill", UsualKill, 0, 1),
            settings.Number("source_reduction", 0, 0, 1),
            Start("source_reduction_start"),
            new Intervention.Release(
                settings.Number("wolbachia_release", 0, 0, 10),
                Start("wolbachia_start"),
                settings.Integer("wolbachia_weeks", 12, 0, Scenario.MostWeeks),
                settings.Number("wolbachia_blocking", 0.7, 0, 1),
                settings.Number("wolbachia_cost", 0.1, 0, 1)
            )
        );
        Degrees = settings.Number("temperature_shift", 0, -10, 10);
        Millimetres = settings.Number("rain_shift", 0, -1000, 1000);
        Require.that(
            Control.Fogging.Length > 0 || Control.Killed is UsualKill or 0,
            "fogging_kill needs the times of fogging too, such as --set fogging=4,8."
        );
        Require.that(
            series is not null || !ShiftsWeather,
            "temperature_shift and rain_shift act through a regression fitted to a series: add --data FILE, or "
                + "--data simulated to try them."
        );
    }

    public Intervention.Plan Control { get; }

    public double Degrees { get; }

    /// <summary>The change in each week's rain.</summary>
    public double Millimetres { get; }

    public bool ShiftsWeather => Degrees != 0 || Millimetres != 0;

    public bool Releases => Control.Wolbachia is { Share: > 0, Weeks: > 0 };

    public bool Acts => Actions.Any() || ShiftsWeather;

    /// <summary>Each intervention, with the week in which it begins.</summary>
    public IEnumerable<(string Name, int Week)> Actions =>
        [
            .. Control.Fogging.Select(week => ("Fogging", week)),
            .. Control.SourceReduction > 0 ? [("Source reduction", Control.SourceStart)] : Array.Empty<(string, int)>(),
            .. Releases ? [("Wolbachia release", Control.Wolbachia.Start)] : Array.Empty<(string, int)>(),
        ];

    private int Week(string key, string time)
    {
        if (int.TryParse(time, NumberStyles.None, CultureInfo.InvariantCulture, out var week))
        {
            return week;
        }

        if (series is null || Cell.Date(time) is not { } date)
        {
            throw new InputException(
                $"{key} takes whole weeks from the start, such as 4, or with --data dates as "
                    + $"YYYY-MM-DD; not \"{time}\"."
            );
        }

        Require.that(
            date >= series.Calendar.First,
            $"{key} is on {time}, before the scenario starts on {Dates.iso(series.Calendar.First)}. Start "
                + "earlier with --set from=DATE."
        );
        return series.Calendar.IndexOf(date);
    }
}
