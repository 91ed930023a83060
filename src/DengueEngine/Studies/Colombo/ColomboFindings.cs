using DengueEngine.Models;

namespace DengueEngine.Studies.Colombo;

/// <summary>The report's sentences, each computed from the results.</summary>
internal static class ColomboFindings
{
    /// <summary>Sri Lanka's island-wide curfew against COVID-19.</summary>
    private static readonly (DateOnly First, DateOnly Last) Lockdown = (new(2020, 3, 20), new(2020, 5, 11));

    public static PaperInputs Inputs(ColomboSeries series, SeasonPosterior.Options options, int lag)
    {
        var (panel, isPublished) = (series.Panel, options.Parameters.Equals(RainfallSir.published));
        var inputs = new PaperInputs()
            .UsedIf(
                PaperPlace.Spells(series.Location, "municipal", "cmc", "colombomc"),
                "place",
                $"{series.Location}; the paper's is the Colombo Municipal Council area."
            )
            .UsedIf(
                series.PaperOrigin is not null,
                "weeks",
                $"Weeks 1 to {panel.Periods} are {PaperInputs.Span(series.Calendar, 0, panel.Periods - 1)}; "
                    + $"the paper has {PaperSeason.Weeks.Count}, from {Dates.iso(PaperSeason.Start)}."
            )
            .UsedIf(series.Paper.Count > 0, "seasons", $"{series.Seasons.Length}, from {series.SeasonSource}.")
            .UsedIf(lag == RainfallSirSettings.PaperLag, "lag", $"The fits take the rain of {lag} weeks before.")
            .UsedIf(isPublished, "rates", isPublished ? "The paper's." : "From the settings.")
            .Assumed("unit of rain", "Metres a week; the paper names none.")
            .Assumed(
                "population",
                panel.Population(0).All(double.IsNaN) ? CaseCoupling.AssumedPopulationNote : "From the data."
            );
        var origin = $"Week {PaperSeason.Weeks.Count}";
        return series.PaperOrigin is not { } last ? inputs.Lacked("origin", $"{origin} ends none of these seasons.")
            : double.IsNaN(series.Weeks.Cases[last]) ? inputs.Lacked("origin", $"{origin} has no count.")
            : inputs.Used("origin", $"{origin}, which starts on {Dates.iso(series.Calendar.Start(last))}.");
    }

    public static string OverallFit(ColomboFit fit)
    {
        var (all, peak) = (fit.Agreements[0], fit.Agreements[1]);
        return $"Over all fitted weeks R² is {all.RSquared:0.00}, and the fits hold {Percent(all.Share)} of the cases. "
            + $"In the {peak.Weeks} weeks of the {peak.Period} they hold {Percent(peak.Share)}.";
    }

    /// <summary>Where Figure 8 starts, and whether that is in Sri Lanka's lockdown.</summary>
    public static string Origin(ColomboSeries series, int origin)
    {
        var date = series.Calendar.Start(origin);
        var isLockedDown = series.Paper.Count > 0 && date >= Lockdown.First && date <= Lockdown.Last;
        return $"The origin is week {origin + 1}, from {Dates.iso(date)}"
            + (
                origin == series.PaperOrigin ? ", as in the paper."
                : isLockedDown ? ". That is in the COVID-19 lockdown, of which the model knows nothing."
                : "."
            );
    }

    public static string Lag(Correlation.Test[] byLag, int lag) =>
        byLag.Index().Where(test => !double.IsNaN(test.Item.R)).OrderByDescending(test => test.Item.R).ToList()
            is [var best, ..]
            ? $"Cases correlate best with the rain of {best.Index} weeks before (r = "
                + $"{Cell.Short(Math.Round(best.Item.R, 2))}). "
                + $"The fits use a lag of {lag} (r = {Cell.Short(Math.Round(byLag[lag].R, 2))}); "
                + "--set colombo.lag=N changes it."
            : "Cases or rain do not vary, so they have no correlation.";

    public static string Sampling(ColomboFit fit)
    {
        var summaries = fit.Fitted.SelectMany(season => new[] { season.A!, season.Variance! }).ToList();
        return $"Each of {fit.Fitted.Count} seasons was fitted with {fit.Options.Draws} draws, "
            + $"the first {Percent(fit.Options.BurnIn)} dropped. "
            + $"The largest split R-hat is {Cell.Short(summaries.Max(summary => summary.Rhat))}, "
            + "and the least effective sample size is "
            + $"{Cell.Short(Math.Round(summaries.Min(summary => Math.Min(summary.EssBulk, summary.EssTail))))}.";
    }

    public static IEnumerable<string> Warnings(ColomboFit fit)
    {
        (IEnumerable<FittedSeason> Seasons, string Text)[] kinds =
        [
            (
                fit.Seasons.Except(fit.Fitted),
                $"Bridged, not fitted, for having fewer than {SeasonalFit.FewestCounts} counts"
            ),
            (fit.Fitted.Where(season => !(season.A!.Rhat <= 1.01)), "R-hat is above 1.01, so more draws are needed"),
            (
                fit.Fitted.Where(season => season.A!.Upper > 0.9 * fit.Options.MostCoefficient),
                "The coefficient nears its bound, a_max"
            ),
        ];
        foreach (var (seasons, text) in kinds.Where(kind => kind.Seasons.Any()))
        {
            var numbers = seasons.Select(season => season.Number).ToList();
            yield return $"{text}: {(numbers.Count == 1 ? "season" : "seasons")} {string.Join(", ", numbers)}.";
        }

        if (fit.Series.Panel.Population(0).All(double.IsNaN))
        {
            yield return $"{CaseCoupling.AssumedPopulationNote} The infected shares scale with that.";
        }

        if (TimeSeries.countMissing(fit.Series.Rain) is > 0 and var gaps)
        {
            yield return $"Rain is missing in {gaps} of the weeks. Its mean for the time of year stands in.";
        }
    }

    public static string AgainstPaper(ColomboFit fit)
    {
        double[] ours = [.. fit.Fitted.Select(season => season.A!.Mean)],
            theirs = [.. fit.Fitted.Select(season => fit.PaperRow(season)!.A)];
        var ratio = Sample.quantile(0.5, [.. ours.Zip(theirs, (a, b) => a / b)]);
        return $"Over the {ours.Length} fitted seasons, the coefficients have a rank correlation of "
            + $"{Cell.Short(Math.Round(Correlation.spearman(ours, theirs).R, 3))} with the paper's, "
            + "and their median ratio to the paper's is "
            + $"{Cell.Short(Math.Round(ratio, 2))}. "
            + "The paper's are for the Colombo Municipal Council area, and it does not state its unit of rain.";
    }

    public static string Skill(IReadOnlyList<HorizonScore> scores, int weeks)
    {
        var same = scores.Where(score => score.Weeks == weeks && score.Summary.Tasks > 0).ToList();
        var baselines = same.Where(score => !score.Model.StartsWith(ColomboForecasts.Model, StringComparison.Ordinal));
        return string.Join(
            " ",
            same.Except(baselines)
                .Select(score =>
                    $"Up to {weeks} weeks ahead ({score.Protocol}), {score.Model} has a weighted interval score "
                    + string.Join(" and ", baselines.Select(baseline => Compare(score, baseline)))
                    + $", and its 95% band holds {Percent(score.Summary.Coverage(0.95))} of the counts."
                )
        );
    }

    private static string Compare(HorizonScore score, HorizonScore baseline)
    {
        var ratio = score.Summary.Wis.Total / baseline.Summary.Wis.Total;
        var verdict = ratio switch
        {
            < 1 => "better",
            > 1 => "worse",
            _ => "no different",
        };
        return $"{Cell.Short(Math.Round(ratio, 2))} times that of {baseline.Model} ({verdict})";
    }

    private static string Percent(double share) => $"{Cell.Short(Math.Round(100 * share))}%";
}
