using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

/// <summary>
/// Made-up files in the shape, spelling and dates of each paper's own data. The only settings shorten the training and
/// sampling, and bear on no window or term.
/// </summary>
public sealed class AuthorsFilesTests : IDisposable
{
    /// <summary>The Sunday that starts epidemiological week 1 of 2014.</summary>
    private static readonly DateOnly Start2014 = new(2013, 12, 29);

    private static readonly string[] PenangDistricts =
    [
        "Timur Laut",
        "Barat Daya",
        "Seberang Perai Utara",
        "Seberang Perai Tengah",
        "Seberang Perai Selatan",
    ];

    private static readonly string[] CentralDistricts =
    [
        "Gombak",
        "Hulu Langat",
        "Hulu Selangor",
        "Klang",
        "Kuala Langat",
        "Kuala Selangor",
        "Petaling",
        "Sabak Bernam",
        "Sepang",
        "W.P. Kuala Lumpur",
        "W.P. Putrajaya",
    ];

    private readonly Sandbox box = new();
    private readonly RandomStream random = new(19);

    public void Dispose() => box.Dispose();

    [Fact]
    public void Penangs_districts_are_summed_and_its_stations_averaged() => CheckPenang(0, 366, "Station");

    [SlowFact]
    public void Penangs_windows_are_found_by_date_in_a_longer_file() => CheckPenang(-104, 626, "Location");

    private void CheckPenang(int firstWeek, int weeks, string stationColumn)
    {
        var first = Start2014.AddDays(7 * firstWeek);
        var counts = (
            from date in Days(first, weeks, 7)
            from district in PenangDistricts
            select (date, district, cases: Count(date, 30))
        ).ToList();
        var days = (
            from date in Days(first, 7 * weeks, 1)
            from station in (string[])["Bayan Lepas", "Butterworth", "Mardi Bertam"]
            select (date, station, rain: Draw(7), temperature: 26 + Draw(2))
        ).ToList();
        var weather = Write(
            "weather.csv",
            $"Date,{stationColumn},Rainfall (mm),Average Temperature (°C)",
            days.Select(day => new object[] { day.date, day.station, day.rain, day.temperature })
        );
        var cases = Write(
            "dengue.csv",
            "Date,District,Dengue cases",
            counts.Select(row => new object[] { row.date, row.district, row.cases })
        );

        Reproduce("penang", cases, "--weather", weather);

        var week = box.Rows("out/penang/table-4.csv")[0];
        var target = Start2014.AddDays(7 * 260);
        Assert.Equal(("261", Dates.iso(target)), (week["week"], week["date"]));
        Assert.Equal(counts.Where(row => row.date == target).Sum(row => row.cases), Number(week["actual"]));
        Assert.Equal("223", box.Rows("out/penang/table-5.csv")[0]["last_training_week"]);
        Assert.Equal(
            days.Where(day => day.date >= Start2014 && day.date < Start2014.AddDays(7)).Sum(day => day.rain) / 3,
            Number(box.Rows("out/penang/figure-1-plotted.csv").First(row => row["mark"] == "bar")["y"]),
            1e-6
        );
        AssertUsed("penang", "place", "weeks", "population", "Table 1", "window of Table 4", "regressors");
        var terms = box.Rows("out/penang/equation-5.csv").ToLookup(row => row["protocol"], row => row["term"]);
        Assert.Subset(terms["as published"].ToHashSet(), new HashSet<string> { "rainfall", "mean_temperature" });
        Assert.DoesNotContain("sin1", terms["as published"]);
        Assert.Contains("sin1", terms["real time"]);
    }

    [Fact]
    public void Selangors_366_weeks_get_the_papers_windows_and_its_rainless_weeks()
    {
        Reproduce("selangor", SelangorFile(366), "--set", "epochs=2");

        Assert.Equal(
            ["262-324 13.97", "325-365 87.03", "276-324 13.12", "290-324 17.09", "314-324 16.93"],
            [.. PublishedErrors(5), PublishedErrors(7)[0], PublishedErrors(8)[0], PublishedErrors(9)[0]]
        );
        Assert.Equal("2018-12-30", box.Rows("out/selangor/point-forecasts.csv")[0]["time_period"]);
        AssertUsed("selangor", "place", "weeks", "window", "split", "regressors", "dry weeks");
    }

    [SlowFact]
    public void The_papers_errors_stand_beside_its_own_weeks_alone()
    {
        var file = SelangorFile(522);
        Reproduce("selangor", file, "--from", "2015-01-04", "--to", "2021-07-03", "--set", "epochs=2");
        Assert.Equal(["209-271 13.97", "272-339 "], PublishedErrors(5));

        Reproduce("selangor", file, "--from", "2020-01-01", "--set", "epochs=2");
        Assert.All(PublishedErrors(5), errors => Assert.EndsWith(" ", errors));
        Assert.Contains("scaled from the paper's", box.Read("out/selangor/paper-inputs.csv"));

        Dengue("reproduce", "selangor", "--data", file, "--from", "2030-01-01").IsRefused("--from", "2013-12-29");
    }

    [Fact]
    public void The_municipal_areas_700_weeks_get_the_papers_seasons_and_its_origin()
    {
        var first = new DateOnly(2009, 3, 28);
        var rain = Days(first.AddDays(-70), 710, 7).Select(date => (date, rain: 10 + Draw(40))).ToList();
        var weather = Write(
            "rain.csv",
            "Date,Rainfall (mm)",
            rain.Select(week => new object[] { week.date, week.rain })
        );
        var cases = Write(
            "weekly.csv",
            "Date,Area,Cases,Population",
            Days(first, 700, 7).Select(date => new object[] { date, "CMC", Count(date, 60), 560_000 })
        );

        Reproduce("colombo", cases, "--weather", weather, "--set", "draws=100");

        var seasons = box.Rows("out/colombo/table-3.csv");
        Assert.Equal((54, "700", "1.58"), (seasons.Count, seasons[^1]["last_week"], seasons[^1]["paper_a"]));
        Assert.Equal(
            rain[0].rain / 1000 * Number(seasons[0]["a"]),
            Number(box.Rows("out/colombo/fit.csv")[0]["vector_density"]),
            1e-6
        );
        Assert.All(["forecast-bands", "vector-forecasts"], table =>
            Assert.Equal(
                2 * 52,
                box.Rows($"out/colombo/{table}.csv")
                    .Count(row => row["origin"] == "2022-08-20" && row["model"] == "rainfall-sir")
            )
        );
        Assert.Contains("The origin is week 700", box.Read("out/index.html"));
        AssertUsed("colombo", "place", "weeks", "seasons", "lag", "rates", "origin");
    }

    [Fact]
    public void The_central_region_keeps_every_term_and_tests_from_week_1_of_2019()
    {
        var first = new DateOnly(2012, 12, 30);
        var climate = Write(
            "climate.csv",
            "Date,Temp,Rain,Ozone (ppb),omega,Niño1+2,Niño4",
            Days(first.AddDays(-7 * 40), 405, 7)
                .Select(date => new object[] { date, 26 + Draw(2), Draw(50), Draw(20), -Draw(1), Draw(1), Draw(1) })
        );
        var cases = Write(
            "admissions.csv",
            "Date,District,Cases,Population",
            from date in Days(first, 365, 7)
            from district in CentralDistricts
            select new object[] { date, district, Count(date, 20), 500_000 }
        );

        Reproduce("central-region", cases, "--weather", climate, "--set", "draws=10", "--set", "every_weeks=52");

        var risks = box.Rows("out/central-region/table-2.csv");
        Assert.Equal(8, risks.Count(row => row["paper_relative_risk"].Length > 0));
        Assert.Equal("2018-12-30", box.Rows("out/central-region/exceedances.csv")[0]["target"]);
        Assert.Equal($"{11 * 313}", box.Rows("out/central-region/table-1.csv")[0]["counts"]);
        Assert.Equal("222.63", box.Rows("out/central-region/table-3.csv")[0]["paper_rmse"]);
        AssertUsed("central-region", "place", "fitted years", "test window", "nino12_lag28", "capital");
        Assert.Contains("borders,lacked", box.Read("out/central-region/paper-inputs.csv"));
    }

    private static IEnumerable<DateOnly> Days(DateOnly first, int count, int step) =>
        Enumerable.Range(0, count).Select(index => first.AddDays(step * index));

    private double Count(DateOnly date, double mean) =>
        random.NextNegativeBinomial(mean * Math.Exp(0.5 * Math.Sin(2 * Math.PI * date.DayNumber / 365.25)), 20);

    private double Draw(double mean) => Math.Round(random.NextGamma(2, 2 / mean), 2);

    private string Write(string name, string header, IEnumerable<object[]> rows) =>
        box.Write(name, string.Join('\n', rows.Select(row => string.Join(',', row.Select(Cell.Text))).Prepend(header)));

    /// <summary>Epidemiological weeks from 2014 on. One in nine has no rain.</summary>
    private string SelangorFile(int weeks) =>
        Write(
            "selangor.csv",
            "Week starting,Dengue cases,Average temperature,Relative humidity,Accumulated precipitation",
            from date in Days(Start2014, weeks, 7)
            let rain = date.DayNumber % 9 == 0 ? 0 : Draw(40)
            select new object[] { date, Count(date, 900), 26 + Draw(2), 70 + Draw(5), rain }
        );

    private void Reproduce(string study, string data, params string[] options) =>
        Dengue(["reproduce", study, "--data", data, "--quick", "--out", box["out"], .. options]).Succeeds();

    private void AssertUsed(string study, params string[] items)
    {
        var inputs = box.Rows($"out/{study}/paper-inputs.csv").ToLookup(row => row["item"], row => row["status"]);
        Assert.All(items, item => Assert.Equal(["used"], inputs[item].Distinct()));
    }

    /// <summary>Approach D's scored weeks as published, each with the paper's MAPE.</summary>
    private List<string> PublishedErrors(int table) =>
        [
            .. from row in box.Rows($"out/selangor/table-{table}.csv")
            where row["protocol"] == "as published" && row["approach"] == "D"
            select $"{row["first_week"]}-{row["last_week"]} {row["paper_mape"]}",
        ];
}
