using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;
using DengueEngine.Reports;
using DengueEngine.Workflows;

namespace DengueEngine.Studies.CentralRegion;

/// <summary>Five Bayesian spatio-temporal models, and an early warning system built on them.</summary>
internal sealed class CentralRegionStudy(Settings settings) : Study
{
    private const string PaperData = "The paper's numbers are for Malaysia's Central Region.";
    private const int PaperHorizon = 4;

    /// <summary>The south-west of Sri Lanka: as many districts as the paper has, around the capital.</summary>
    internal static readonly string[] Districts =
    [
        "Colombo",
        "Galle",
        "Gampaha",
        "Kalutara",
        "Kandy",
        "Kegalle",
        "Kurunegala",
        "Matale",
        "Matara",
        "Puttalam",
        "Ratnapura",
    ];

    private static readonly string[] Mapped = [CovariateNames.Temperature, CovariateNames.Rainfall, "ozone"];

    private readonly string covariates = settings.Text("covariates", TermModule.Paper);
    private readonly string capital = settings.Text("capital", "");
    private readonly int testYear = settings.Integer("test_year", 0, 0, 9000);
    private readonly int fitYears = settings.Integer("fit_years", StudyYears.PaperFitYears, 1, 100);
    private readonly int horizonWeeks = settings.Integer("horizon_weeks", PaperHorizon, 1, 52);
    private readonly int everyWeeks = settings.Integer("every_weeks", settings.Quick ? 13 : 4, 1, 52);
    private readonly int longestLagWeeks = settings.Integer("max_lag_weeks", Region.UsualLongestLag, 5, 104);
    private readonly int draws = settings.Integer("draws", settings.Quick ? 200 : 1000, 10, ArealModels.MostDraws);
    private readonly double cutOff = settings.Number("cut_off", EpidemicChannel.PaperCutOff, 0, 1);

    public override string Title => "Central Region: Bayesian spatio-temporal models and early warning";

    public override string Citation =>
        "Yip, Che Him, Jamil, He and Sahu (2022), Spatio-temporal detection for dengue outbreaks in the Central "
        + "Region of Malaysia "
        + "using climatic drivers at mesoscale and synoptic scale. doi:10.1016/j.crm.2022.100429";

    public override IReadOnlyList<DataSet> PublicData(Func<string, DataSet> load)
    {
        var island = load("sri-lanka");
        var chosen = Districts.Where(name => island.Panel.IndexOf(name) >= 0).ToList();
        var region = chosen.Count > 0 ? island.Select(chosen) : island;
        return region.IsCutByUser ? [region] : [region, load("malaysia")];
    }

    public override DataSet Prepare(DataSet data)
    {
        Require.that(
            data.Panel.Locations.Count > 1,
            $"central-region needs two or more locations, and {data.Name} has one."
        );
        var panel = PaperTerms.WithCapital(PaperTerms.WithIndices(data.Preceded(int.MaxValue)), capital);
        var years = StudyYears.Of(panel, testYear, fitYears);
        var fitted = Select(panel, years);
        fitted.Design();

        // The channel needs five years, and the lags reach back before the first fitted period.
        var channel = years.HasTest ? years.Test - panel.Calendar.FromWeeks(53 * EpidemicChannel.Years) : years.First;
        var start = Math.Max(0, Math.Min(channel, years.First - TermModule.longestLag(fitted.Terms)));
        return data.With(panel.Slice(start, years.End - start));
    }

    public override void Run(DataSet data, RunContext run, Report report)
    {
        var years = StudyYears.Of(data.Panel, testYear, fitYears);
        var fitted = Select(data.Panel, years);
        var whole = fitted with { Panel = data.Panel };
        var region = new Region(whole.Window);
        Inputs(data.Panel, years, fitted.Design()).Write(report);
        Description(data, region, report);
        Lags(
            data,
            region,
            [.. fitted.Terms.Select(term => term.Covariate).Distinct().Where(region.Covariates.ContainsKey)],
            report
        );
        new Regressions(whole.Design()).Write(report);
        var fits = Models(fitted, run, report);
        if (years.HasTest)
        {
            Warnings(data.Panel, years, fitted, fits, run, report);
        }
        else
        {
            report.Warning(
                "Table 3 and Figure 8 are left out: an epidemic channel needs five whole years before a year to "
                    + "test on."
            );
        }
    }

    private bool HasPapersWindow(PeriodCalendar calendar, StudyYears years) =>
        years.HasTest
        && !calendar.IsMonthly
        && StudyYears.YearOf(calendar, years.Test) == StudyYears.PaperTestYear
        && horizonWeeks == PaperHorizon;

    private PaperInputs Inputs(Panel panel, StudyYears years, Design design)
    {
        var (calendar, window) = (panel.Calendar, design.Window);
        var inputs = new PaperInputs()
            .UsedIf(
                panel.Locations.Count == Districts.Length && PaperPlace.Selangor.HasDistricts(panel),
                "place",
                $"{panel.Locations.Count} locations; the paper has Selangor's nine districts, "
                    + "Kuala Lumpur and Putrajaya."
            )
            .UsedIf(
                HasPapersWindow(calendar, years)
                    && window.Periods >= 52 * StudyYears.PaperFitYears
                    && fitYears == StudyYears.PaperFitYears,
                "fitted years",
                $"{PaperInputs.Span(window.Calendar, 0, window.Periods - 1)}; the paper fits 2013 to 2018."
            );
        if (years.HasTest)
        {
            var last = years.Test + Math.Max(1, calendar.FromWeeks(horizonWeeks)) - 1;
            inputs.UsedIf(
                HasPapersWindow(calendar, years),
                "test window",
                $"{PaperInputs.Span(calendar, years.Test, last)}; the paper tests the first four weeks of 2019."
            );
        }
        else
        {
            inputs.Lacked("test window", "No whole year has five before it.");
        }

        PaperTerms.List(panel, design, inputs);
        return inputs
            .UsedOrLacked(
                "population",
                DesignModule.hasPopulation(panel) ? "As each location's exposure." : null,
                "The models describe counts, not rates. Give it with --population."
            )
            .UsedOrLacked(
                "borders",
                panel.HasNeighbours ? "For the spatial effects." : null,
                "The spatial effects are independent. Give --shapes or --neighbours."
            )
            .Assumed("priors", "The paper gives few; the study's page lists ours.");
    }

    private Selection Select(Panel panel, StudyYears years) =>
        Selection.Of(panel, covariates, panel.Calendar.Start(years.First), panel.Calendar.Start(years.Test - 1));

    private static void Description(DataSet data, Region region, Report report)
    {
        if (RegionFigures.HasMap(data) && region.HasRates)
        {
            report.Figure(
                "figure-1",
                $"Figure 1. The locations and their population in {region.Panel.Last.Year}.",
                CentralRegionFigures.Population(data, region.Panel)
            );
        }
        else
        {
            report.Warning("Figure 1 is left out: it needs shapes and a population.");
        }

        report.Figure(
            "figure-2",
            "Figure 2. The cases of all locations that reported, year by year, on a log scale.",
            CentralRegionFigures.ByYear(region)
        );
        report.Figure(
            "figure-3",
            "Figure 3. Their spread at each time of year, on a log scale.",
            CentralRegionFigures.Boxes(region)
        );
        report.Figure(
            "figure-4",
            "Figure 4. Incidence, and the mean over the four weeks before of each Niño index in the data.",
            CentralRegionFigures.Enso(region)
        );
        if (
            region.Covariates.TryGetValue("nino12", out var east)
            && region.Covariates.TryGetValue("nino4", out var central)
        )
        {
            report.Text(
                "Given Niño 4, the partial correlation of incidence with Niño 1+2 is "
                    + $"{Cell.Short(PartialCorrelation.test(east, region.Incidence, [central]).R)}. "
                    + "On its own data the paper found 0.0578."
            );
        }
    }

    private void Lags(DataSet data, Region region, List<string> names, Report report)
    {
        if (names.Count > 0)
        {
            report.Figure(
                "figure-5",
                "Figure 5. Incidence, on a log scale, and the covariates, in pairs. "
                    + "Each r is that of the values as drawn.",
                CentralRegionFigures.Pairs(region, names.Take(6))
            );
        }

        if (region.Surfaces(names, region.Panel.Calendar.FromWeeks(longestLagWeeks)) is [_, ..] surfaces)
        {
            report.Figure(
                "figure-6",
                $"Figure 6. {Exploration.SurfaceCaption}",
                RegionFigures.Surfaces(region, surfaces)
            );
            report.Table(
                "suggested-lags",
                $"{Exploration.LagCaption} The models do not use them.",
                RegionTables.SuggestedLags(surfaces)
            );
            Exploration.ShowCumulative(region, surfaces, report);
        }
        else
        {
            report.Warning(
                "Figure 6 is left out, and without covariates Figure 5: "
                    + "no covariate has enough values for a lag surface."
            );
        }

        if (RegionFigures.HasMap(data))
        {
            report.Figure(
                "figure-7",
                $"Figure 7. Means by location, per {region.Panel.Calendar.Unit}.",
                RegionFigures.Maps(data, region, Mapped)
            );
        }
        else
        {
            report.Warning("Figure 7 is left out: it needs shapes.");
        }
    }

    private List<ArealFit> Models(Selection fitted, RunContext run, Report report)
    {
        var design = fitted.Design();
        var fits = (
            from model in ArealModelModule.all
            let sampler = Fitting.Sampler(model, new Settings(model.Name, [], run.Quick, run.Threads), null, draws)
            select Fitting.Run(model, design, sampler, run)
        ).ToList();
        var spatial = fits.First(fit => fit.Model.Spatial);
        report.Text(string.Join(' ', [fitted.Describe(design), .. ArealFitting.notes(spatial.Model, design)]));
        foreach (var fit in fits.Where(fit => fit.Warnings.Length > 0))
        {
            report.Warning($"{fit.Model.Name}: {string.Join(' ', fit.Warnings)}");
        }

        report.Table(
            "table-1",
            $"Table 1. Leave-one-out cross-validation; a lower LOOIC is better. {PaperData}",
            CentralRegionTables.Assessment(fits)
        );
        report.Text(
            "Leaving one count out keeps the counts after it, which flatters the dynamic models, "
                + "and a count with a high Pareto k "
                + "(above 0.7) has an unreliable score. Only forecasts show whether a model can forecast."
        );
        report.Table(
            "table-2",
            $"Table 2. Relative risks under model C, nb-spatial: posterior medians and 95% intervals. {PaperData}",
            CentralRegionTables.RelativeRisks(spatial)
        );
        report.Data("parameters", "Every model's posterior:", CentralRegionTables.Parameters(fits));
        return fits;
    }

    private void Warnings(
        Panel panel,
        StudyYears years,
        Selection fitted,
        List<ArealFit> fits,
        RunContext run,
        Report report
    )
    {
        var calendar = panel.Calendar;
        var trials = new WarningTrials(panel, years, fitted, Math.Max(1, calendar.FromWeeks(horizonWeeks)), run);
        var published = trials.AsPublished(fits);
        var (first, rolling) = trials.InRealTime(Math.Max(1, calendar.FromWeeks(everyWeeks)), report.Text);
        report.Text(
            "An outbreak is a count above the mean plus two standard deviations of the same time of year in the "
                + "five years before, "
                + $"and an alert is a chance of at least {Cell.Text(cutOff)} of one. As published, "
                + "the weather ahead is what was later observed; "
                + "in real time it is its usual value."
        );
        report.Table(
            "table-3",
            "Table 3. Forecasts and alerts. RMSE and MAE are those of the median, "
                + $"and coverage that of the 95% interval. {PaperData}",
            CentralRegionTables.Validation(
                [.. published, .. first, .. rolling],
                cutOff,
                HasPapersWindow(calendar, years)
            )
        );
        if (published.Concat(rolling).Where(trial => Roc.best(trial.Curve) is not null).ToList() is [_, ..] curved)
        {
            report.Figure(
                "figure-8",
                "Figure 8. ROC curves of the alerts. A window without an outbreak has none.",
                CentralRegionFigures.Curves(curved, cutOff)
            );
        }
        else
        {
            report.Warning("Figure 8 is left out: an ROC curve needs both outbreaks and quiet periods.");
        }

        report.Table(
            "cut-offs",
            "The cut-off with the greatest sensitivity times specificity. "
                + "In hindsight it is chosen on the counts that it is scored on, "
                + "as in the paper. Learnt, it is chosen at each origin from earlier counts alone.",
            CentralRegionTables.CutOffs([.. published, .. rolling], cutOff)
        );
        report.Data(
            "exceedances",
            "Each forecast's threshold and chance of passing it:",
            CentralRegionTables.Exceedances(panel, [.. published, .. rolling])
        );
        if (rolling.Find(trial => trial.Model == fits[^1].Model.Name) is { Forecasts.Count: > 0 } fullest)
        {
            report.Figure(
                "channel",
                "Model E's real-time forecasts against the epidemic channel.",
                CentralRegionFigures.Channel(panel, fullest, cutOff)
            );
        }
    }
}
