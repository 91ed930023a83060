using System.Diagnostics;
using System.Globalization;
using DengueEngine.Data;
using DengueEngine.Data.Tables;

namespace DengueEngine.Tests.Reading;

/// <summary>Properties over seeded random input. A failure names the seed.</summary>
public sealed class ReadingPropertyTests : ReadingTest
{
    private const string Foreign =
        "TARİH;DISTRICT;CASES;RAINFALL|13.01.2023;İzmir;1.200;0,5|20.01.2023;İzmir;3;12,25|13.01.2023;Iğdır;4;7|"
        + "20.01.2023;Iğdır;5;-";
    private const string ForeignTidy =
        "2023-01-13,Iğdır,4,7|2023-01-20,Iğdır,5,|2023-01-13,İzmir,1200,0.5|2023-01-20,İzmir,3,12.25";

    private static readonly string[] Names =
    [
        "Colombo",
        "São Paulo",
        "=1+1",
        "'=quoted",
        "-x",
        "<script>",
        "../x",
        "A, B",
        "semi;colon",
        "say \"hi\"",
        "007",
        "NA",
        "กรุงเทพ",
        "@home",
        "May",
        "#1",
    ];

    [Fact]
    public void What_is_written_is_read_back_the_same() => Assert.All(Enumerable.Range(0, 150), seed =>
        {
            var panel = RandomPanel(new RandomStream(seed));
            using var text = new StringWriter();
            TidyWriter.Write(panel, text);
            using var again = new StringWriter();
            var read = DataSets.Load(Box.Write("p.csv", text.ToString())).Panel;
            TidyWriter.Write(read, again);
            Assert.Equal(text.ToString(), again.ToString());
            Assert.Equal(panel.Locations, read.Locations);
            Assert.Equal(panel.Cases(0), read.Cases(0));
        });

    [Fact]
    public void Every_calendar_runs_through_every_new_year() => Assert.All(Enumerable.Range(1990, 51), year =>
        {
            var newYear = new DateOnly(year, 1, 1);
            var calendars = Enumerable
                .Range(0, 7)
                .Select(day => new PeriodCalendar(PeriodKind.Week, newYear.AddDays(day)))
                .Append(new PeriodCalendar(PeriodKind.Month, newYear))
                .Append(new PeriodCalendar(PeriodKind.WeekOfYear, newYear));
            foreach (var calendar in calendars.Select(calendar => calendar.From(-3)))
            {
                Check(calendar, "date", period => Dates.iso(calendar.Start(period)));
                Check(calendar, "date", period => TidyWriter.ChapPeriod(calendar, period));
                if (calendar.Kind == PeriodKind.WeekOfYear)
                {
                    Check(
                        calendar,
                        "year,week",
                        period => period < 3 ? $"{year - 1},{50 + period}" : $"{year},{period - 2}",
                        WeekNumbering.January
                    );
                }
                else if (calendar is { Kind: PeriodKind.Week, First.DayOfWeek: DayOfWeek.Monday })
                {
                    Check(calendar, "week", period =>
                        $"{ISOWeek.GetYear(calendar.Start(period))}-W{ISOWeek.GetWeekOfYear(calendar.Start(period)):00}"
                    );
                }
                else if (calendar is { Kind: PeriodKind.Week, First.DayOfWeek: DayOfWeek.Sunday })
                {
                    // An MMWR week belongs to the year of its Wednesday.
                    Check(
                        calendar,
                        "year,week",
                        period =>
                            calendar.Start(period).AddDays(3) is var day ? $"{day.Year},{(day.DayOfYear + 6) / 7}" : "",
                        WeekNumbering.Mmwr
                    );
                }
            }
        });

    [Fact]
    public async Task Mangled_input_is_read_or_refused_but_never_a_fault_or_a_hang()
    {
        const string Long =
            "date,district,cases,population,rain|2023-01-01,A,1,900,0.5|2023-01-08,A,2,900,1|"
            + "2023-01-01,B,3,800,2|2023-01-08,B,4,800,";
        string[] tables =
        [
            Long,
            Foreign,
            "2022|Negeri,Minggu 1,Minggu 2,Minggu 3|A,1,2,3|B,4,5,6|2023|Negeri,Minggu 1,Minggu 2,Minggu 3|A,1,2,3",
            "year,month,A,B|2022,12,1,2|2023,1,3,4",
            "id,onset,age|1,2023-01-02,3|2,2023-01-03,4|3,2023-01-19,5",
            "YEAR,DOY,T2M|2023,1,27|2023,2,28|2023,3,-999",
            "district,2020,2024|A,10,20|B,30,40",
            "start,end,cases|1/13/2023,1/19/2023,1|1/20/2023,1/26/2023,2",
        ];
        byte[][] samples = [.. tables.Select(Utf8), Xlsx(("a", Long)), Gzip(Utf8(Long)), Zip(("a.csv", Utf8(Long)))];
        var clean = Save("clean.csv", Long);
        await Task.Run(() => Assert.All(Enumerable.Range(0, 2500), seed =>
                {
                    var random = new RandomStream(seed);
                    var path = Save("mangled.csv", Mangle(samples[random.Next(samples.Length)], random));
                    var options = new ReadOptions
                    {
                        Weeks = WeekNumbering.Mmwr,
                        SkipIncomplete = seed % 2 == 0,
                        Duplicates = (DuplicateRows)random.Next(4),
                        Absent = (AbsentRows)random.Next(2),
                    };
                    var error = Record.Exception(() =>
                        (seed % 7) switch
                        {
                            0 => DataSets.Load(clean, options with { WeatherFiles = [path] }),
                            1 => DataSets.Load(clean, options with { PopulationFile = path }),
                            2 => DataSets.Load(
                                clean,
                                seed % 2 == 0
                                    ? options with
                                    {
                                        NeighboursFile = path,
                                    }
                                    : options with
                                    {
                                        ShapesFile = path,
                                    }
                            ),
                            _ => DataSets.Load(path, options),
                        }
                    );
                    Assert.True(error is null or InputException, $"Seed {seed}: {error}");
                }))
            .WaitAsync(TimeSpan.FromMinutes(5));
    }

    [Theory]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    [InlineData("th-TH")]
    public void The_callers_culture_makes_no_difference(string culture)
    {
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            Assert.Equal(ForeignTidy, Body(Convert(Foreign)));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("tr_TR.UTF-8", "Pacific/Kiritimati")]
    [InlineData("de_DE.UTF-8", "America/Sao_Paulo")]
    public void The_systems_locale_and_time_zone_make_no_difference(string locale, string zone)
    {
        var weather = Save("w.csv", "TIME,HUMIDITY|2023-01-13T23:30:00-11:00,80.5|2023-01-20T00:30:00+14:00,70");
        string[] args = ["data", "convert", Save("a.csv", Foreign), "--weather", weather];
        var start = new ProcessStartInfo(Sandbox.Executable, args)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
        };
        (start.Environment["LC_ALL"], start.Environment["TZ"]) = (locale, zone);
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEnd();
        Assert.Equal(Sandbox.Dengue(args).Output, output);
        Assert.Contains("2023-01-13,İzmir,1200,0.5,80.5", output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_column_keeps_more_values_than_it_shares()
    {
        var values = Enumerable.Range(0, 200_000).Select(value => $"{value % 150_000}.123456789é").ToList();
        Assert.Equal(values, TextCells.Of(values).Map(entry => entry));
    }

    private static Panel RandomPanel(RandomStream random)
    {
        var kind = (PeriodKind)random.Next(3);
        var calendar = new PeriodCalendar(kind, new DateOnly(random.Next(1990, 2040), 1, 1)).From(random.Next(60));
        var names = Names.OrderBy(_ => random.Next()).Take(random.Next(1, 5)).Order(StringComparer.Ordinal).ToList();
        var periods = random.Next(2, 70);
        double[][] Series(Func<double> value) =>
            [
                .. names.Select(_ =>
                    Enumerable
                        .Range(0, periods)
                        .Select(t => t > 0 && random.Next(8) == 0 ? double.NaN : value())
                        .ToArray()
                ),
            ];
        var panel = new Panel(calendar, names, Series(() => random.NextPoisson(Math.Exp(8 * random.NextDouble()))));
        panel = random.Next(2) == 0 ? panel : panel.WithPopulation(Series(() => random.Next(1, 9_000_000)));
        string[] covariates = ["rainfall", "nino34", "deaths"];
        return covariates
            .Take(random.Next(4))
            .Aggregate(panel, (built, name) =>
            {
                var digits = random.Next(6);
                return built.WithCovariate(name, Series(() => Math.Round(20 * random.NextNormal(), digits)));
            });
    }

    private static byte[] Mangle(byte[] sample, RandomStream random)
    {
        string[] pieces =
        [
            "\"",
            ",",
            ";",
            "\n",
            "\r",
            "\t",
            "\0",
            "-",
            "/",
            ":",
            ".",
            "1e999",
            "9999",
            "0000",
            "99999999999",
            "53",
            "W",
            "Total",
            "NA",
            "\ufeff",
            "\ufffe",
            "٣",
            "date",
            "cases",
            "#",
            "(",
            " ",
        ];
        var bytes = sample.ToList();
        for (var changes = random.Next(1, 5); changes > 0 && bytes.Count > 0; changes--)
        {
            var at = random.Next(bytes.Count);
            var length = random.Next(Math.Min(25, bytes.Count - at) + 1);
            Action[] ways =
            [
                () => bytes[at] = (byte)random.Next(256),
                () => bytes[at] = (byte)('0' + random.Next(10)),
                () => bytes.RemoveRange(at, length),
                () => bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length)),
                () => bytes.InsertRange(at, Utf8(pieces[random.Next(pieces.Length)])),
                () => bytes.RemoveRange(at, random.Next(4) == 0 ? bytes.Count - at : 1),
            ];
            ways[random.Next(ways.Length)]();
        }

        return [.. bytes];
    }

    private void Check(PeriodCalendar calendar, string header, Func<int, string> label, WeekNumbering? weeks = null)
    {
        var rows = string.Join('|', Enumerable.Range(0, 6).Select(period => $"{label(period)},{period}"));
        var panel = DataSets.Load(Save("c.csv", $"{header},cases|{rows}"), new ReadOptions { Weeks = weeks }).Panel;
        Assert.Equal((calendar.Kind, calendar.First), (panel.Calendar.Kind, panel.Calendar.First));
        Assert.Equal([0, 1, 2, 3, 4, 5], panel.Cases(0));
    }
}
