namespace DengueEngine.Studies.Colombo;

/// <summary>The report's sentences, each computed from the results.</summary>
internal static class ColomboFindings
{
    public static string Series(ColomboSeries series) =>
        $"The series is {series.Location}, and week 1 starts on {Dates.iso(series.Calendar.First)}. "
        + $"Its {series.Seasons.Length} seasons come from {series.SeasonSource}.";

    public static string Lag(Correlation.Test[] byLag, int lag) =>
        byLag.Index().Where(test => !double.IsNaN(test.Item.R)).OrderByDescending(test => test.Item.R).ToList()
            is [var best, ..]
            ? $"Cases correlate best with the rain of {best.Index} weeks before (r = {Cell.Short(Math.Round(best.Item.R, 2))}). "
                + $"The model uses a lag of {lag} (r = {Cell.Short(Math.Round(byLag[lag].R, 2))}); --set colombo.lag=N changes it."
            : "Cases or rain do not vary, so they have no correlation.";

    public static string Sampling(ColomboFit fit)
    {
        var summaries = fit.Fitted.SelectMany(season => new[] { season.A!, season.Variance! }).ToList();
        return $"Each of {fit.Fitted.Count} seasons was fitted with {fit.Options.Draws} draws, the first {Percent(fit.Options.BurnIn)} dropped. "
            + $"The largest split R-hat is {Cell.Short(summaries.Max(summary => summary.Rhat))}, and the least effective sample size is "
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
            + $"{Cell.Short(Math.Round(Correlation.spearman(ours, theirs).R, 3))} with the paper's, and their median ratio to the paper's is "
            + $"{Cell.Short(Math.Round(ratio, 2))}. "
            + "The paper's are for the Colombo Municipal Council area, and it does not state its unit of rain.";
    }

    public static string Skill(IReadOnlyList<HorizonScore> scores, string model, int weeks)
    {
        var same = scores.Where(score => score.Weeks == weeks).ToList();
        var baselines = same.Where(score => score.Model != model).ToList();
        return string.Join(
            " ",
            same.Except(baselines)
                .Select(score =>
                    $"Up to {weeks} weeks ahead ({score.Protocol}), the model's weighted interval score is "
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
