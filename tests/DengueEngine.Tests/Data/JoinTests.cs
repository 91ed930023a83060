using DengueEngine.Data;
using DengueEngine.Data.Maps;

namespace DengueEngine.Tests.Reading;

public sealed class JoinTests : ReadingTest
{
    private const string OnePlace = "date,cases|2023-01-01,1|2023-01-08,2";
    private const string TwoPlaces = "date,district,cases|2023-01-01,Nuwara Eliya,1|2023-01-01,Kandy,2";

    [Fact]
    public void OpenMeteo_days_are_summed_or_averaged_and_a_partial_week_is_missing()
    {
        var file = Save(
            "w.csv",
            "latitude,longitude,elevation|6.9,79.9,4||time,temperature_2m_mean (°C),precipitation_sum (mm)|"
                + Days(1, 14, day => $"2023-01-{day:00},{20 + day},{(day == 9 ? "NaN" : "1.5")}")
        );
        var outcome = Convert(OnePlace, "--weather", file);
        Assert.StartsWith(
            "time_period,location,disease_cases,rainfall,mean_temperature\n",
            outcome.Output,
            StringComparison.Ordinal
        );
        Assert.Equal("2023-01-01,town,1,10.5,24|2023-01-08,town,2,,31", Body(outcome));
        Assert.Contains("partly covered", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("YEAR,DOY,T2M,RH2M,PRECTOTCORR", "2023")]
    [InlineData("YEAR,MO,DY,T2M,RH2M,PRECTOT", "2023,1")]
    public void NasaPower_is_read_in_both_forms(string header, string start)
    {
        const string Block =
            "-BEGIN HEADER-|NASA/POWER Daily Data|Dates (month/day/year): 01/01/2023 through 01/14/2023|"
            + "Location: Latitude 3.1 Longitude 101.6|"
            + "Parameter(s):|T2M  Temperature at 2 Meters (C)|PRECTOTCORR  Precipitation Corrected (mm/day)|"
            + "-END HEADER-";
        var outcome = Convert(
            OnePlace,
            "--weather",
            Save(
                "power.csv",
                $"{Block}|{header}|{Days(1, 14, day => $"{start},{day},{(day == 14 ? "-999.0" : "27.5")},80,2")}"
            )
        );
        Assert.Contains("rainfall,mean_temperature,mean_relative_humidity", outcome.Output, StringComparison.Ordinal);
        Assert.Equal("2023-01-01,town,1,14,27.5,80|2023-01-08,town,2,14,,80", Body(outcome));
    }

    [Fact]
    public void Noaa_weeks_go_to_the_period_that_holds_their_Wednesday()
    {
        const string Text =
            " Weekly SST data||                Nino1+2      Nino3        Nino34        Nino4|"
            + " Week          SST SSTA     SST "
            + "SSTA     SST SSTA     SST SSTA|"
            + " 04JAN2023     23.1-0.6     24.8-0.1     26.5 0.2     28.3-0.3| 11JAN2023     24.0 1.5     24.7 "
            + "0.0     26.5-0.2     28.4 0.4|";
        Assert.Equal(
            "2023-01-01,town,1,-0.6,-0.1,0.2,-0.3|2023-01-08,town,2,1.5,0,-0.2,0.4",
            Body(Convert(OnePlace, "--weather", Save("wksst.for", Text)))
        );
    }

    [Theory]
    [InlineData("MeanTemp (F),TotalRain (inches)")]
    [InlineData("TempF,RainIn")]
    public void Units_are_found_after_words_that_run_together(string headers) =>
        Assert.Equal(
            "2023-01-01,town,1,25.4,30|2023-01-08,town,2,50.8,10",
            Body(Convert(OnePlace, "--weather", Save("w.csv", $"date,{headers}|2023-01-01,86,1|2023-01-08,50,2")))
        );

    [Fact]
    public void Hours_and_other_units_are_converted()
    {
        var hours = Days(0, 7 * 24, hour => $"2023-01-{1 + (hour / 24):00}T{hour % 24:00}:00,86,0.01");
        Assert.Equal(
            "2023-01-01,town,1,42.672,30|2023-01-08,town,2,,",
            Body(
                Convert(OnePlace, "--weather", Save("w.csv", $"time,temperature_2m (°F),precipitation (inch)|{hours}"))
            )
        );
    }

    [Fact]
    public void Weather_finds_a_short_code_in_a_file_name() =>
        Assert.Equal(
            "2023-01-01,01,1,7|2023-01-01,KL,2,5",
            Body(
                Convert(
                    "date,state,cases|2023-01-01,KL,2|2023-01-01,01,1",
                    "--weather",
                    Save("rain_KL.csv", "date,rain|2023-01-01,5"),
                    Save("rain_01.csv", "date,rain|2023-01-01,7")
                )
            )
        );

    [Fact]
    public void Weather_finds_its_location_by_column_or_file_name()
    {
        var (kandy, stray) = (
            Save("rain_kandy.csv", "date,rain|2023-01-01,5"),
            Save("Nuwara Elia.csv", "date,rain|2023-01-01,9")
        );
        var outcome = Convert(TwoPlaces, "--weather", kandy, stray);
        Assert.Equal("2023-01-01,Kandy,2,5|2023-01-01,Nuwara Eliya,1,", Body(outcome));
        Assert.Contains("\"Nuwara Elia\" (did you mean \"Nuwara Eliya\"?)", outcome.Error, StringComparison.Ordinal);
        Assert.EndsWith(
            ",1,9",
            Body(Convert(TwoPlaces, "--weather", kandy, stray, "--rename", "Nuwara Elia=Nuwara Eliya")),
            StringComparison.Ordinal
        );
        Assert.Equal("2023-01-01,Kandy,2,9|2023-01-01,Nuwara Eliya,1,9", Body(Convert(TwoPlaces, "--weather", stray)));
        Assert.Equal(
            "2023-01-01,Kandy,2,4|2023-01-01,Nuwara Eliya,1,3",
            Body(
                Convert(
                    TwoPlaces,
                    "--weather",
                    Save("w.csv", "date,place,rain|2023-01-01,NUWARAELIYA,3|2023-01-01,kandy,4")
                )
            )
        );
    }

    [Fact]
    public void Weather_that_cannot_be_joined_is_refused()
    {
        Convert(OnePlace, "--weather", Save("w.csv", "date,rain|2019-01-06,1")).IsRefused("shares no week");
        Convert(OnePlace, "--weather", Save("w.csv", "date,rain|2023-01-01,1|2023-01-01,2"))
            .IsRefused("w.csv", "lines 2, 3 differ");
        Convert(TwoPlaces, "--weather", Save("w.csv", "date,place,rain|2023-01-01,Galle,1")).IsRefused("\"Galle\"");
    }

    [Fact]
    public void Later_weather_is_an_outlook_and_never_lengthens_the_panel()
    {
        var weather = Save("w.csv", $"date,rain|{Days(1, 24, day => $"2023-01-{day:00},1")}");
        var data = DataSets.Load(Save("a.csv", OnePlace), new ReadOptions { WeatherFiles = [weather] });
        Assert.Equal((2, new DateOnly(2023, 1, 15)), (data.Panel.Periods, data.Outlook!.Calendar.First));
        Assert.Equal([7], data.Outlook.Covariate("rainfall", 0));
        Assert.Equal(["a.csv", "w.csv"], data.Inputs.Keys.Order());
    }

    [Fact]
    public void Labels_borrow_dates_from_a_file_with_the_same_numbers()
    {
        var features = Save(
            "f.csv",
            "city,year,weekofyear,week_start_date,ndvi|sj,1992,53,1993-01-01,0.2|sj,1992,52,1992-12-23,0.1"
        );
        Assert.Equal(
            "1992-12-23,sj,4,0.1|1993-01-01,sj,5,0.2",
            Body(Convert("city,year,weekofyear,total_cases|sj,1992,52,4|sj,1992,53,5", "--weather", features))
        );
    }

    [Theory]
    [InlineData("District,Population_2020,Population_2030|kandy,1000,2000|NuwaraEliya,500,500")]
    [InlineData("district;year;population|Kandy;2022;1.200|Kandy;2024;1.400|Nuwara Eliya;2010;500|Galle;2020;9")]
    [InlineData("name,habitantes|Kandy,1300|Nuwara Eliya,500")]
    public void Population_is_interpolated_by_year(string table) =>
        Assert.Equal(
            "2023-01-01,Kandy,2,1300|2023-01-01,Nuwara Eliya,1,500",
            Body(Convert(TwoPlaces, "--population", Save("p.csv", table)))
        );

    [Theory]
    [InlineData("date,population|2023-01-01,900|2023-02-01,901")]
    [InlineData("year,month,population|2023,1,900|2023,2,901")]
    public void The_months_of_a_population_are_never_added(string table)
    {
        var file = Save("p.csv", table);
        Convert(OnePlace, "--population", file, "--duplicates", "sum").IsRefused("line 3", "read by the year");
        Assert.Equal(
            "2023-01-01,town,1,900|2023-01-08,town,2,900",
            Body(Convert(OnePlace, "--population", file, "--duplicates", "first"))
        );
    }

    [Fact]
    public void A_population_in_thousands_gives_a_warning() =>
        Assert.Contains(
            "read as single people",
            Convert(OnePlace, "--population", Save("p.csv", "year,Population ('000)|2023,640")).Succeeds().Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void Outlines_within_a_kilometre_are_neighbours()
    {
        var cases = Save(
            "a.csv",
            "date,place,cases|2023-01-01,Aa,1|2023-01-01,Bé,2|2023-01-01,Cc,4|2023-01-01,Enclave,8"
        );
        Save(
            "a.geojson",
            Map(("AA", 0, 1), ("be", 1.009, 1), ("Cc", 2.021, 1), ("Enclave", 2.4, 0.1), ("Spare", 5, 1))
        );
        var data = DataSets.Load(cases);
        Assert.Equal(
            [
                [1],
                [0],
                [3],
                [2],
            ],
            Enumerable.Range(0, 4).Select(data.Panel.Neighbours)
        );
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void A_location_without_a_shape_is_named_with_its_nearest_match()
    {
        var map = Save("m.geojson", Map(("Kandi", 0, 1), ("NuwaraEliya", 1, 1)));
        Convert(TwoPlaces, "--shapes", map).IsRefused("\"Kandy\" (did you mean \"Kandi\"?)");
        Convert(TwoPlaces, "--shapes", map, "--rename", "Kandi=Kandy").Succeeds();
        Convert(TwoPlaces, "--shapes", Save("m.geojson", Map(("Kandy", 400_000, 9)))).IsRefused("WGS 84");
        Convert(TwoPlaces, "--shapes", Save("m.geojson", "{\"features\": [{\"geometry\": {\"type\": 3}}]}"))
            .IsRefused("not a GeoJSON");
    }

    [Theory]
    [InlineData("from,to|kandy,NuwaraEliya")]
    [InlineData("Nuwara Eliya;Kandy|Kandy;Galle")]
    public void Borders_can_come_from_a_list(string table) =>
        Assert.Equal(
            [1],
            DataSets
                .Load(Save("a.csv", TwoPlaces), new ReadOptions { NeighboursFile = Save("n.csv", table) })
                .Panel.Neighbours(0)
        );

    [Fact]
    public void The_simulated_data_come_back_whole_and_labelled()
    {
        var made = DataSets.Load("simulated");
        var read = DataSets.Load(
            Save(
                "s.csv",
                Sandbox
                    .Dengue("data", "convert", "simulated", "--seed", "9", "--write-shapes", Box["s.geojson"])
                    .Succeeds()
                    .Output
            )
        );
        Assert.Equal(Box.Read("s.csv"), Sandbox.Dengue("data", "convert", Box["s.csv"]).Output);
        Assert.All(Enumerable.Range(0, 11), location =>
            Assert.Equal(made.Panel.Neighbours(location), read.Panel.Neighbours(location))
        );
        Assert.Equal((true, "simulated data"), (read.IsSimulated, read.Source));
        Assert.All(read.Shapes.Values, shape => Assert.True(shape.IsValid));
        Assert.Equal(
            made.Panel.Locations,
            GeoJson.Read("s", Box.Read("s.geojson")).Select(feature => feature.Labels["id"])
        );
    }

    private static string Days(int first, int count, Func<int, string> row) =>
        string.Join('|', Enumerable.Range(first, count).Select(row));

    /// <summary>Squares along the equator.</summary>
    private static string Map(params (string Name, double West, double Side)[] squares) =>
        System.Text.Json.JsonSerializer.Serialize(
            new
            {
                type = "FeatureCollection",
                features = squares.Select(square =>
                {
                    var (west, east, half) = (square.West, square.West + square.Side, square.Side / 2);
                    double[][][] coordinates =
                    [
                        [
                            [west, -half],
                            [east, -half],
                            [east, half],
                            [west, half],
                            [west, -half],
                        ],
                    ];
                    var properties = new { country = "Land", NAME_1 = square.Name };
                    return new
                    {
                        type = "Feature",
                        properties,
                        geometry = new { type = "Polygon", coordinates },
                    };
                }),
            }
        );
}
