using DengueEngine.Data.Maps;
using DengueEngine.Data.Reading;
using DengueEngine.Data.Tables;
using NetTopologySuite.Geometries;

namespace DengueEngine.Data.Catalogue;

/// <summary>How each public panel is made from its raw files, with the readers that users' files go through.</summary>
internal sealed class Recipes(RawFiles files, ReadOptions options)
{
    private const string KualaLumpur = "Kuala Lumpur and Putrajaya";
    private readonly ReadContext context = new(options);

    public static Result SriLanka(RawFiles files)
    {
        var recipe = new Recipes(
            files,
            new ReadOptions
            {
                WeekStart = DayOfWeek.Saturday,
                Duplicates = DuplicateRows.Sum,
                Renames = new Dictionary<string, string>
                {
                    ["Kalmune"] = "Ampara",
                    ["Hambanthota"] = "Hambantota",
                    ["NuwaraEliya"] = "Nuwara Eliya",
                },
            }
        );

        // After the week of 2025-12-20, weeks start on Mondays.
        var panel = Between(recipe.Cases("sri-lanka/srilanka_weekly_data.csv"), new(2007, 1, 6), new(2025, 12, 20));
        panel = recipe.WithPopulation(
            Masked(panel, new(2021, 7, 17), new(2022, 12, 30)),
            recipe.Table("sri-lanka/population_by_district.csv")
        );
        var districts = RawFiles.All.Where(file =>
            file.Name.StartsWith("sri-lanka/weather/", StringComparison.Ordinal)
        );
        var weather = districts.Select(file =>
            recipe
                .Table(file.Name)
                .Only(
                    ("time", Role.Date),
                    ("precipitation_sum (mm)", Role.Rainfall),
                    ("temperature_2m_mean (°C)", Role.Temperature),
                    ("relative_humidity_2m_mean (%)", Role.Humidity)
                )
        );
        return recipe.WithShapes(
            recipe.WithWeather(panel, [.. weather, recipe.Nino()]),
            "sri-lanka/lk_districts.simplified.geojson"
        );
    }

    /// <summary>San Juan or Iquitos. <paramref name="code"/> is the city in DengAI's files.</summary>
    public static Result ForecastingProject(RawFiles files, string city, string prefix, string code)
    {
        var names = new Dictionary<string, string> { [$"{prefix}_testing_data"] = city };
        var recipe = new Recipes(files, new ReadOptions { Renames = names });
        var cases = recipe
            .Table($"noaa/{prefix}_testing_data.csv")
            .Only(("week_start_date", Role.Date), ("total_cases", Role.Cases));
        var panel = recipe.WithPopulation(
            CaseTable.Read(cases, recipe.context).Panel,
            recipe.Table($"noaa/{prefix}_population_data.csv")
        );
        RawTable Features(string part) =>
            recipe
                .Table($"noaa/dengue_features_{part}.csv")
                .Where("city", code)
                .Only(
                    ("week_start_date", Role.Date),
                    ("precipitation_amt_mm", Role.Rainfall),
                    ("reanalysis_air_temp_k", Role.Temperature),
                    ("reanalysis_relative_humidity_percent", Role.Humidity)
                );
        return new Result(recipe.WithWeather(panel, [Features("train"), Features("test")]), []);
    }

    public static Result Malaysia(RawFiles files)
    {
        var recipe = ForMalaysia(files);
        var panel = recipe.WithWeather(recipe.MalaysianStates(new(2010, 2, 21), new(2015, 4, 26)), [recipe.Nino()]);
        return recipe.WithShapes(panel, "malaysia/administrative_1_state.geojson");
    }

    public static Result Selangor(RawFiles files)
    {
        var recipe = ForMalaysia(files);
        var states = recipe.MalaysianStates(new(2012, 1, 1), new(2015, 4, 19));

        // The gauge writes a trace of rain as -33.3. The weekly file's own rain is badly undercounted.
        var gauge = recipe
            .Table("malaysia/RainWindPJSubangKLIA.csv")
            .Where("Stnno", "48650")
            .Only(("Year", Role.Year), ("Month", Role.Month), ("Day", Role.Day), ("Rainfall_mm", Role.Rainfall));
        var rain = gauge.Columns[^1] with
        {
            Cells = TextCells.Of(gauge.Columns[^1].Cells.Map(cell => cell == "-33.3" ? "0" : cell)),
        };
        var weekly = recipe
            .Table("malaysia/selangor_weekly_weather.csv")
            .Only(("Date", Role.End), ("Temp_avg", Role.Temperature), ("Relative_Humidity", Role.Humidity));
        RawTable[] weather =
        [
            gauge with
            {
                Columns = [.. gauge.Columns.SkipLast(1), rain],
            },
            weekly with
            {
                Stem = gauge.Stem,
            },
        ];
        return new Result(recipe.WithWeather(states.Select([states.IndexOf("Selangor")]), weather), []);
    }

    public static Result Vietnam(RawFiles files)
    {
        var recipe = new Recipes(files, new ReadOptions());
        var cases = CaseTable.Read(recipe.Table("vietnam/chap_VNM_admin1_monthly.csv"), recipe.context);
        return recipe.WithShapes(cases.Panel, "vietnam/chap_VNM_admin1_monthly.geojson") with { Labels = cases.Labels };
    }

    public static Result Brazil(RawFiles files)
    {
        var recipe = new Recipes(files, new ReadOptions());
        var table = recipe.Table("brazil/DengueCases.csv");
        return recipe.Counts(table.Only(("Date", Role.Date), ("uf", Role.Location), ("Cases", Role.Cases)));
    }

    /// <summary>The few cases of an unknown town in a known state join those of no known place.</summary>
    public static Result BrazilianMunicipalities(RawFiles files)
    {
        const string Unknown = "000000 Ignorado ou exterior";
        var names = PlaceCodes.StateNames.ToDictionary(state => $"MUNICIPIO IGNORADO - {state}", _ => Unknown);
        var recipe = new Recipes(
            files,
            new ReadOptions
            {
                Weeks = WeekNumbering.Mmwr,
                Renames = names,
                Duplicates = DuplicateRows.Sum,
            }
        );
        var years = RawFiles.All.Where(file => file.Name.StartsWith("tabnet/", StringComparison.Ordinal));
        return recipe.Counts([.. years.Select(file => recipe.Table(file.Name))]);
    }

    public static Result Colombia(RawFiles files)
    {
        var recipe = new Recipes(files, new ReadOptions { Absent = AbsentRows.Zero });
        return recipe.Counts(recipe.Table("opendengue/colombia.csv.zip").Where("S_res", "Admin2"));
    }

    public static Result Philippines(RawFiles files)
    {
        var recipe = new Recipes(files, new ReadOptions());
        return recipe.Counts(
            recipe
                .Table("philippines/doh-epi-dengue-data-2016-2021.csv")
                .Only(("date", Role.Date), ("loc", Role.Location), ("Region", Role.Location), ("cases", Role.Cases))
        );
    }

    private static Recipes ForMalaysia(RawFiles files)
    {
        string[] states =
        [
            "Johor",
            "Kedah",
            "Kelantan",
            "Labuan",
            "Melaka",
            "Pahang",
            "Perak",
            "Perlis",
            "Pulau Pinang",
            "Sabah",
            "Sarawak",
            "Selangor",
            "Terengganu",
        ];
        var names = new Dictionary<string, string>(states.Select(state => KeyValuePair.Create(state, state)))
        {
            ["N.Sembilan"] = "Negeri Sembilan",
            ["W.P. Labuan"] = "Labuan",
            ["WPKL/Putrajaya"] = KualaLumpur,
            ["W.P. Kuala Lumpur"] = KualaLumpur,
            ["W.P. Putrajaya"] = KualaLumpur,
        };
        return new Recipes(
            files,
            new ReadOptions
            {
                Weeks = WeekNumbering.Mmwr,
                Duplicates = DuplicateRows.Sum,
                Renames = names,
            }
        );
    }

    private static Panel Between(Panel panel, DateOnly first, DateOnly last) =>
        panel.Slice(panel.Calendar.IndexOf(first), panel.Calendar.IndexOf(last) - panel.Calendar.IndexOf(first) + 1);

    private static Panel Masked(Panel panel, DateOnly first, DateOnly last) =>
        panel.WithCases([
            .. panel.Locations.Select(
                (_, location) =>
                {
                    var cases = panel.Cases(location);
                    cases.AsSpan(panel.Calendar.IndexOf(first)..(panel.Calendar.IndexOf(last) + 1)).Fill(double.NaN);
                    return cases;
                }
            ),
        ]);

    private Panel MalaysianStates(DateOnly first, DateOnly last)
    {
        var incomplete = new DateOnly(2014, 3, 30);
        var census = Table("malaysia/census_district.csv")
            .Only(("state", Role.Location), ("year", Role.Year), ("population_total", Role.Population));

        // A district that was made after a census has a row without a figure: its people are in another's.
        var counted = census.Where(row => census.Columns[^1].Cells[row].Length > 0);
        return WithPopulation(
            Masked(Between(Cases("malaysia/weekly-dengue.xlsx"), first, last), incomplete, incomplete),
            counted
        );
    }

    private RawTable Table(string name) => TableFile.Read(files.Fetch(name), context);

    private Panel Cases(string name) => CaseTable.Read(Table(name), context).Panel;

    private Result Counts(params RawTable[] tables)
    {
        var cases = CaseTable.Read(tables, context);
        return new Result(cases.Panel, [], cases.Parents);
    }

    private RawTable Nino() =>
        Table("enso/wksst9120.for").Only(("date", Role.Date), ("nino12", Role.None), ("nino4", Role.None));

    private Panel WithPopulation(Panel panel, RawTable table) =>
        PopulationJoin.Apply(new Cases(panel, []), table, context);

    private Panel WithWeather(Panel panel, RawTable[] tables) =>
        WeatherJoin.Apply(new Cases(panel, []), tables, context).Panel;

    private Result WithShapes(Panel panel, string name) =>
        new(panel, ShapeJoin.Read(files.Fetch(name), new Cases(panel, []).Index, required: true, context));

    public sealed record Result(
        Panel Panel,
        Dictionary<string, Geometry> Shapes,
        IReadOnlyDictionary<string, string>? Parents = null,
        Dictionary<string, string>? Labels = null
    );
}
