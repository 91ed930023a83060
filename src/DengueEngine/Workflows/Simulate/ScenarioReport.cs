using DengueEngine.Figures;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>A scenario's page, tables and figure.</summary>
internal static class ScenarioReport
{
    public static void Write(ScenarioResult result, Report page)
    {
        var report = result.Series is { } series
            ? page.About(series.Data).Remarking("the lines are a model's")
            : page.About(Simulation.Credit);
        foreach (var sentence in result.Sentences())
        {
            report.Text(sentence);
        }

        report.Table(
            "averted",
            "The scenario against no action. A negative number averted means more cases.",
            result.Summary()
        );
        report.Figure("scenario", "The scenario against no action.", Draw(result));
        report.Data("trajectory", "The trajectory:", result.Trajectory());
        report.Text(
            "The model has one serotype, one well-mixed population and no imported cases, and takes each "
                + "intervention's strength as given. "
                + "Use it to compare plans, not to forecast their counts."
        );
    }

    private static Figure Draw(ScenarioResult result)
    {
        var (action, none, series) = (result.Action, result.NoAction, result.Series);
        double X(double time) => series is null ? time : Chart.X(series.Calendar.Start((int)time)) + 7 * (time % 1);
        double[] x = [.. action.Times.Select(X)];
        var figure = new Figure(chartHeight: 240);
        var xLabel = series is null ? "Time (weeks)" : "Week";

        Chart Compare(string title, string unit, Func<double[], double> measure) =>
            figure
                .Add(title, xLabel, unit)
                .Line(x, [.. none.States.Select(measure)], Palette.Vermilion, "No action", 2.4f)
                .Line(x, [.. action.States.Select(measure)], Palette.Blue, "Scenario");

        var infected = series is null
            ? Compare("(a) Infected humans", "People", state => state[ScenarioResult.InfectedHumans])
            : Compare($"(a) Dengue in {Ticks.Shorten(series.Place)}", "Cases a week", state =>
                state[ScenarioResult.InfectedHumans]
            );
        if (series?.Reported.Take((int)action.Times[^1] + 1).ToArray() is { } reported)
        {
            infected.Points(
                Chart.X(series.Calendar, 0, reported.Length),
                reported,
                Palette.Observed,
                "Reported cases",
                3.5f
            );
        }

        Compare("(b) Cases so far", "Cases", state => state[result.Cases]);
        var mosquitoes = Compare(
            result.Plan.Releases ? "(c) Wild mosquitoes and carriers" : "(c) Mosquitoes",
            "Thousands",
            state => (state[0] + state[1]) / 1000
        );
        if (result.Plan.Releases)
        {
            double[] carriers =
            [
                .. action.States.Select(state =>
                    (state[Intervention.Slot.Carriers] + state[Intervention.Slot.InfectedCarriers]) / 1000
                ),
            ];
            mosquitoes.Line(x, carriers, Palette.Green, "Mosquitoes with Wolbachia");
        }

        foreach (var chart in figure.Charts)
        {
            foreach (var (name, week) in result.Plan.Actions.Where(start => start.Week <= action.Times[^1]))
            {
                chart.VerticalLine(
                    X(week),
                    name switch
                    {
                        "Fogging" => Palette.Grey,
                        "Source reduction" => Palette.Orange,
                        _ => Palette.Green,
                    },
                    name
                );
            }

            chart.LimitY(0);
            if (series is not null)
            {
                chart.DateAxis();
            }
        }

        return figure;
    }
}
