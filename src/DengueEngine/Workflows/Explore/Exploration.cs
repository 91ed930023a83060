using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>What the explore command writes. Making it checks the input.</summary>
internal sealed class Exploration(DataSet data, Selection selection, int longest)
{
    public const string SurfaceCaption =
        "Relative risk against the covariate's median, by lag, "
        + "from a distributed lag non-linear model of each covariate "
        + "by itself. Each chart has its own scale of colours, and a risk beyond it takes the last one.";

    public const string LagCaption =
        "The lags that the surfaces suggest, at the 90th and 10th percentiles. "
        + "The 95% intervals ignore autocorrelation, so they are too narrow.";

    private const int MostCharts = 12;

    private readonly Region region = new(selection.Window);

    // A bad choice of the user's is refused, but data too short for the default lags are still worth exploring.
    private readonly Design? design = selection.Named ? selection.Design() : TryDesign(selection);

    /// <summary>Writes every table and figure, and gives the table of suggested lags.</summary>
    public Table Write(RunContext run, Report report)
    {
        Series(report);
        var lags = Lags(run, report);
        report.Section("Overdispersion and spatial pattern");
        if (design is null)
        {
            report.Warning(
                "There are too few cases after the covariates' lags for a regression. "
                    + "Choose shorter lags with --covariates."
            );
        }
        else
        {
            report.Text(
                string.Join(
                    ' ',
                    [selection.Describe(design), .. ArealFitting.notes(ArealModelModule.named("nb"), design)]
                )
            );
            new Regressions(design).Write(report);
        }

        if (RegionFigures.HasMap(data))
        {
            report.Figure(
                "maps",
                $"Means by location, per {region.Panel.Calendar.Unit}.",
                RegionFigures.Maps(data, region, region.Covariates.Keys.Take(MostCharts))
            );
        }

        return lags;
    }

    /// <summary>The risks of a high and of a low value that last, summed over the lags.</summary>
    public static void ShowCumulative(Region region, List<(string Name, Dlnm.Surface Surface)> surfaces, Report report)
    {
        report.Figure(
            "cumulative-risks",
            "Cumulative relative risk: that of a value which has held since a lag, against the covariate's median "
                + "throughout. The 95% intervals ignore autocorrelation, so they are too narrow.",
            RegionFigures.CumulativeRisks(region, [.. surfaces.Take(MostCharts)])
        );
        report.Data("cumulative-risks", "The same risks:", RegionTables.CumulativeRisks(surfaces));
    }

    private static Design? TryDesign(Selection selection)
    {
        try
        {
            return selection.Design();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private void Series(Report report)
    {
        report.Section("The series");
        report.Figure(
            "series",
            "Incidence over the locations that have a count, "
                + $"and the mean over all locations of up to {MostCharts} covariates.",
            RegionFigures.Series(region, region.Covariates.Take(MostCharts))
        );
        report.Table(
            "stationarity",
            "Augmented Dickey-Fuller tests. A small p says stationary; 0.01 means 0.01 or less.",
            RegionTables.UnitRoots(region)
        );
    }

    private Table Lags(RunContext run, Report report)
    {
        report.Section("Lagged effects");
        if (region.Covariates.Count == 0)
        {
            Warn("The data have no covariate that changes with time, so there are no lags to look for.");
            return RegionTables.SuggestedLags([]);
        }

        report.Figure(
            "correlations",
            "The correlation of incidence with each covariate at earlier times.",
            RegionFigures.Correlations(region, longest)
        );
        report.Data(
            "correlations-by-lag",
            "The same correlations, with tests that take the periods to be independent:",
            RegionTables.CorrelationsByLag(region, longest)
        );
        report.Table(
            "partial-correlations",
            "Correlations with incidence at lag 0: plain, and given all the other covariates.",
            RegionTables.PartialCorrelations(region)
        );
        var orders = Math.Clamp(Math.Min(region.Panel.Calendar.FromWeeks(12), region.Panel.Periods / 6), 1, longest);
        report.Table(
            "granger",
            $"Granger tests in both directions, at the order up to {orders} that AIC chooses.",
            RegionTables.Causality(region, orders)
        );
        var surfaces = region.Surfaces(region.Covariates.Keys, longest);
        if (region.Covariates.Keys.Except(surfaces.Select(one => one.Name)).ToList() is [_, ..] without)
        {
            Warn(
                $"There are too few counts or distinct values for a lag surface of: {string.Join(", ", without)}. "
                    + "A shorter --max-lag needs fewer."
            );
        }

        var lags = RegionTables.SuggestedLags(surfaces);
        if (surfaces.Count > 0)
        {
            report.Figure("dlnm", SurfaceCaption, RegionFigures.Surfaces(region, [.. surfaces.Take(MostCharts)]));
            report.Data("dlnm", "The surfaces, with 95% intervals:", RegionTables.Surfaces(surfaces));
            ShowCumulative(region, surfaces, report);
            report.Table("suggested-lags", LagCaption, lags);
            var terms = TermModule.format([.. surfaces.Select(one => new Term(one.Name, one.Surface.Peak.Lag))]);
            report.Text($"To try the lags of greatest risk: --covariates {terms}");
        }

        return lags;

        void Warn(string text)
        {
            run.Say(text);
            report.Warning(text);
        }
    }
}
