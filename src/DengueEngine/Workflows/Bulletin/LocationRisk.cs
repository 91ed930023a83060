using DengueEngine.Experiments;

namespace DengueEngine.Workflows;

/// <summary>One location's forecast beside its epidemic channel. Arrays run over the horizons from 1 on.</summary>
internal sealed class LocationRisk
{
    /// <summary>From this chance on, an outbreak is more likely than not.</summary>
    public const double Likely = 0.5;

    public LocationRisk(Panel history, int location, IssuedForecast issued)
    {
        (Location, Issued) = (location, issued);
        Channel = EpidemicChannel.ahead(history, location, Forecast.Horizon);
        // Read from the quantiles, so that alerts agree with forecasts.csv and with the backtest's alert scores.
        Chances =
        [
            .. Channel.Select(
                (level, step) => EpidemicChannel.exceedanceOfQuantiles(Forecast.Quantiles(step + 1), level.Threshold)
            ),
        ];
        Medians = Forecast.Quantile(0.5);
        Worst = Enumerable
            .Range(0, Chances.Length)
            .MaxBy(step => (double.IsNaN(Chances[step]) ? -1 : Chances[step], Medians[step]));
    }

    public int Location { get; }

    public IssuedForecast Issued { get; }

    public string Name => Issued.Location;

    public Forecast Forecast => Issued.Forecast;

    public EpidemicChannel.Level[] Channel { get; }

    /// <summary>The chance of a count above the threshold; NaN without a threshold.</summary>
    public double[] Chances { get; }

    public double[] Medians { get; }

    /// <summary>The position of the highest chance, or of the highest median where there is no threshold.</summary>
    public int Worst { get; }

    public double Chance => Chances[Worst];

    public string Level => LevelOf(Chance);

    public bool HasAlert => Chance >= EpidemicChannel.PaperCutOff;

    public static string LevelOf(double chance) =>
        chance switch
        {
            >= Likely => "warning",
            >= EpidemicChannel.PaperCutOff => "watch",
            double.NaN => "unknown",
            _ => "none",
        };

    /// <summary>The highest chance first, then the most cases.</summary>
    public static List<LocationRisk> Rank(Panel history, IEnumerable<IssuedForecast> forecasts) =>
        [
            .. forecasts
                .Select(issued => new LocationRisk(history, history.IndexOf(issued.Location), issued))
                .OrderByDescending(risk => risk.Chance)
                .ThenByDescending(risk => risk.Medians[risk.Worst]),
        ];
}
