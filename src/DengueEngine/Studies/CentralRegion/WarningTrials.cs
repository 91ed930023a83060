using DengueEngine.Experiments;
using DengueEngine.Models;
using DengueEngine.Workflows;

namespace DengueEngine.Studies.CentralRegion;

/// <summary>Forecasts the test year under both protocols.</summary>
internal sealed class WarningTrials(Panel panel, StudyYears years, Selection fitted, int horizon, RunContext run)
{
    private int FirstOrigin => years.Test - 1;

    private int Year => StudyYears.YearOf(panel.Calendar, years.Test);

    private string FirstWindow =>
        $"First {(horizon > 1 ? $"{horizon} {panel.Calendar.Unit}s" : panel.Calendar.Unit)} of {Year}";

    /// <summary>The paper's window, from the fits of Table 1 and the weather that was later observed.</summary>
    public List<WarningTrial> AsPublished(IEnumerable<ArealFit> fits) =>
        [
            .. from fit in fits
            let future = Future.FromObserved(fitted.Panel, horizon, panel)
            let forecasts = ArealPrediction.forecast(
                fit,
                fitted.Panel,
                future,
                run.Random($"as published {fit.Model.Name}")
            )
            let judged = WarningTrial.Judge(
                panel,
                years.End,
                forecasts.Select((forecast, location) => (location, FirstOrigin, forecast))
            )
            select new WarningTrial(Protocol.AsPublished, FirstWindow, fit.Model.Name, judged),
        ];

    /// <summary>
    /// A backtest over the test year beside two baselines: its first origin alone, and all its origins. Notes go to
    /// tell.
    /// </summary>
    public (List<WarningTrial> First, List<WarningTrial> Rolling) InRealTime(int every, Action<string> tell)
    {
        // The models fit all that they are given after their longest lag, so their data start that far before the
        // first fitted period.
        var start = fitted.First - TermModule.longestLag(fitted.Terms);
        int[] origins =
        [
            .. Enumerable
                .Range(0, Math.Max(0, years.End - years.Test - horizon) / every + 1)
                .Select(index => FirstOrigin - start + index * every),
        ];
        var plan = new ForecastPlan(panel.Slice(start, years.End - start), origins, horizon)
        {
            KeptPaths = ForecastPlan.AllPaths,
        };
        GivenSetting[] terms = [new("covariates", TermModule.format(fitted.Terms), "central-region")];
        Forecaster[] models =
        [
            .. ArealModels.Names.Select(name => ModelRegistry.Create(new Settings(name, terms, run.Quick))),
            new FlatForecaster(),
            new SeasonalForecaster(),
        ];
        var forecasts = Backtest.Run(plan, models, run).Forecasts;
        foreach (
            var note in forecasts
                .SelectMany(one => one.Forecast.Notes, (one, note) => $"{one.Model}: {note}")
                .CountBy(note => note)
        )
        {
            tell($"In {note.Value} real-time forecast(s) of {note.Key}");
        }

        var window = $"{origins.Length} origins of {Year}";
        var rolling = (
            from model in models
            let judged = WarningTrial.Judge(panel, years.End, forecasts.Where(one => one.Model == model.Name))
            select new WarningTrial(Protocol.RealTime, window, model.Name, judged)
        ).ToList();
        return (rolling.ConvertAll(FirstAlone), rolling);
    }

    private WarningTrial FirstAlone(WarningTrial trial) =>
        trial with
        {
            Window = FirstWindow,
            Forecasts = [.. trial.Forecasts.Where(one => one.Origin == FirstOrigin)],
        };
}
