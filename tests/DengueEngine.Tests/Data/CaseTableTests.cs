namespace DengueEngine.Tests.Reading;

public sealed class CaseTableTests : ReadingTest
{
    private const string OpenDengueHeader =
        "adm_0_name,adm_1_name,adm_2_name,ISO_A0,"
        + "calendar_start_date,calendar_end_date,Year,dengue_total,S_res,T_res,UUID";

    [Theory]
    [InlineData("month,cases|2022-12,1|2023-01,2")]
    [InlineData("period,cases|202212,1|202301,2")]
    [InlineData("time_period,cases|Dec-22,1|Jan-23,2")]
    [InlineData("mes,casos|diciembre de 2022,1|01/2023,2")]
    [InlineData("Tahun,Bulan,Kes|2022,Disember,1|2023,Januari,2")]
    [InlineData("ano,mês,casos|2022.0,dez,1|2023.0,1,2")]
    [InlineData("date,cases|2022-12-31,1|2023-01-31,2")]
    [InlineData("from,to,cases|01/12/2022,31/12/2022,1|01/01/2023,31/01/2023,2")]
    [InlineData("Year,Jan,Feb,Nov,Dec,Total|2022,,,,1,1|2023,2,,,,2")]
    [InlineData("Month,2022,2023|January,,2|December,1,")]
    public void Months_are_read_in_every_form(string table) =>
        Assert.Equal("2022-12-01,town,1|2023-01-01,town,2", Body(Convert(table)));

    [Theory]
    [InlineData("week,cases|2020-W53,1|2021W1,2", "", "2020-12-28,town,1|2021-01-04,town,2")]
    [InlineData("week,cases|2020-W53,1|2021W1,2", "--weeks mmwr", "2020-12-27,town,1|2021-01-03,town,2")]
    [InlineData("SE,casos|202053,1|202101,2", "--weeks mmwr", "2020-12-27,town,1|2021-01-03,town,2")]
    [InlineData(
        "Año,Semana epidemiológica,Casos|2020,SE 52,1|2021,SE 1,2",
        "--weeks january",
        "2020-12-23,town,1|2021-01-01,town,2"
    )]
    [InlineData("Semana,2021,2022|52,1,|53,-,-|1,,2", "--weeks iso", "2021-12-27,town,1|2022-01-03,town,2")]
    [InlineData(
        "date,cases|2023-01-07,1|2023-01-15,2|2023-01-21,3",
        "",
        "2023-01-07,town,1|2023-01-14,town,2|2023-01-21,town,3"
    )]
    [InlineData(
        "date,cases|2023-01-07,NA|2023-01-14,-|2023-01-28,0",
        "",
        "2023-01-07,town,|2023-01-14,town,|2023-01-21,town,|2023-01-28,town,0"
    )]
    [InlineData(
        "date,North,South,Total|2023-01-07,1,2,3|2023-01-14,3,,3",
        "",
        "2023-01-07,North,1|2023-01-14,North,3|2023-01-07,South,2|2023-01-14,South,"
    )]
    [InlineData(
        ",2022,,2023,|State,W51,W52,W1,W2|A,1,2,3,4",
        "--weeks iso",
        "2022-12-19,A,1|2022-12-26,A,2|2023-01-02,A,3|2023-01-09,A,4"
    )]
    [InlineData(
        "date,municipio,cod_municipio,cases|2023-01-07,Lima,15,1|2023-01-07,Ica,11,2",
        "",
        "2023-01-07,11,2|2023-01-07,15,1"
    )]
    [InlineData(
        "date,municipio,cod_municipio,cases|2023-01-07,Lima,15,1|2023-01-07,Ica,11,2",
        "--locations lima",
        "2023-01-07,15,1"
    )]
    [InlineData(
        "date,state,city,cases|2023-01-07,X,A,1|2023-01-07,Y,A,2|2023-01-07,Y,B,4",
        "",
        "2023-01-07,A (X),1|2023-01-07,A (Y),2|2023-01-07,B,4"
    )]
    [InlineData("date,city,cases|2023-01-07,Ipira,1|2023-01-07,Ipirá,2", "", "2023-01-07,Ipira,1|2023-01-07,Ipirá,2")]
    [InlineData("date;cases;Temp (K);lluvia|2023-01-07;1.200;300,15;12,345", "", "2023-01-07,town,1200,12.345,27")]
    [InlineData("date,male,female,total|2023-01-07,1,2,3", "", "2023-01-07,town,3,2,1")]
    [InlineData(
        "Casos por Município e Semana|Período:2023|Município;Em branco;Semana 01;Semana 02;Semana 03;Total|"
            + "Aa;-;3;-;2;5|Fonte: Sinan|0; "
            + "0,0 é um dado igual a 0",
        "--weeks mmwr",
        "2023-01-01,Aa,3|2023-01-08,Aa,0|2023-01-15,Aa,2"
    )]
    public void Tables_are_read_as_meant(string table, string options, string expected) =>
        Assert.Equal(expected, Body(Convert(table, Words(options))));

    [Theory]
    [InlineData("date,cases|01/02/2023,1|01/03/2023,2", "line 2", "--dates dmy", "2023-02-01,town,1|2023-03-01,town,2")]
    [InlineData(
        "date,cases|23-01-14,1|23-01-21,2",
        "year may come first",
        "--dates ymd",
        "2023-01-14,town,1|2023-01-21,town,2"
    )]
    [InlineData(
        "year,week,cases|2023,1,1|2023,2,2",
        "standards differ",
        "--weeks iso",
        "2023-01-02,town,1|2023-01-09,town,2"
    )]
    [InlineData(
        "period,cases|202301,1|202302,2",
        "a week or a month",
        "--period month",
        "2023-01-01,town,1|2023-02-01,town,2"
    )]
    [InlineData("date,cases|2023-01-07,1.234", "thousands", "--decimal comma", "2023-01-07,town,1234")]
    [InlineData("date;cases;rain|2023-01-07;1;1,234", "thousands", "--decimal comma", "2023-01-07,town,1,1.234")]
    [InlineData("date,cases|2023-01-07,1|2023-01-07,2", "lines 2 and 3", "--duplicates sum", "2023-01-07,town,3")]
    [InlineData(
        "date,cases|2023-01-07,1|2023-01-07,2|2023-01-14,4",
        "duplicate",
        "--duplicates missing",
        "2023-01-07,town,|2023-01-14,town,4"
    )]
    [InlineData("date,cases|2023-01-07,1|2023-01-07,2", "duplicate", "--duplicates first", "2023-01-07,town,1")]
    [InlineData(
        "date,disease,cases|2023-01-07,zika,1|2023-01-07,Dengue,2",
        "\"disease\"",
        "--where disease=dengue",
        "2023-01-07,town,2"
    )]
    [InlineData(
        "date,cases|2023-01-07,1|2023-01-14,-2",
        "line 3",
        "--negatives missing",
        "2023-01-07,town,1|2023-01-14,town,"
    )]
    [InlineData(
        "date,cases|2023-01-07,1|2023-01-14,<5",
        "line 3",
        "--missing <5",
        "2023-01-07,town,1|2023-01-14,town,"
    )]
    [InlineData("date,place,cases|2023-01-07,A,1|,A,2", "line 3", "--skip-incomplete", "2023-01-07,A,1")]
    [InlineData("date,place,cases|2023-01-07,A,1|2023-01-07,,2", "line 3", "--skip-incomplete", "2023-01-07,A,1")]
    [InlineData(
        "date,place,sick|2023-01-07,A,1|2023-01-14,A,2",
        "no column of cases",
        "--column cases=sick",
        "2023-01-07,A,1|2023-01-14,A,2"
    )]
    [InlineData(
        "date,suspected,confirmed|2023-01-07,2,1",
        "several columns",
        "--column cases=confirmed",
        "2023-01-07,town,1,2"
    )]
    [InlineData(
        "date,cases|2023-01-07,1|2023-01-14,2|2023-01-23,3",
        "2023-01-23 is a Monday",
        "--week-start saturday",
        "2023-01-07,town,1|2023-01-14,town,2|2023-01-21,town,3"
    )]
    public void An_ambiguous_table_is_refused_with_the_option_that_settles_it(
        string table,
        string cause,
        string options,
        string expected
    )
    {
        Convert(table).IsRefused(cause, Words(options)[0]);
        Assert.Equal(expected, Body(Convert(table, Words(options))));
    }

    [Theory]
    [InlineData("date,cases|2023-01-07,1|2023-02-30,2", "", "line 3")]
    [InlineData("date,cases|13/01/2023,1|01/20/2023,2|27/01/2023,2", "", "line 3")]
    [InlineData("year,week,cases|2014,52,1|2015,1,1|2015,53,2", "--weeks mmwr", "2015 has no week 53")]
    [InlineData("date,cases|2020-01-01,1|2021-01-01,2|2022-01-01,3|2023-01-01,3", "", "one figure a year")]
    [InlineData(
        "start,end,cases|2023-01-01,2023-01-07,1|2023-01-08,2023-01-14,1|2023-02-01,2023-02-28,9",
        "",
        "line 4"
    )]
    [InlineData("date,cases|2023-01-07,1|2023-01-14,2", "--period month", "do not fit")]
    [InlineData("date,cases|2023-01-07,1", "--column cases=kases", "Did you mean \"cases\"")]
    [InlineData("date,cases|2023-01-07,1", "--column count2=cases", "role")]
    [InlineData("date,cases|2023-01-07,1", "--weeks epi", "mmwr")]
    [InlineData("week,cases|1,1|2,2", "", "no year")]
    public void A_faulty_table_is_refused_with_its_cause(string table, string options, string cause) =>
        Convert(table, Words(options)).IsRefused(cause);

    [Theory]
    [InlineData("date,cases|2023-01-07,1|2023-01-15,2|2023-01-21,3", "2023-01-15")]
    [InlineData("date,cases|2023-01-07,1|2023-01-21,3", "--absent zero")]
    [InlineData("date,place,cases|2023-01-07,A,1|2023-01-07,Total,1", "\"Total\"")]
    [InlineData("date,place,cases|2023-01-07,A,1|Figures are provisional", "line 3")]
    [InlineData(
        "week,date,cases|1,2023-01-07,1|2,2023-01-14,1|3,2023-10-21,1",
        "\"week\" disagrees with \"date\", which was taken: line 4"
    )]
    [InlineData("date,North,South,Total cases|2023-01-07,4,2,6", "--layout wide")]
    [InlineData("week,cases|2023-W01,1", "ISO 8601")]
    [InlineData("date,cases|2023-01-07,1.5", "whole numbers")]
    [InlineData("date,cases,wind|2023-01-07,1,2|2023-01-14,1,3|2023-01-21,1,calm", "\"calm\" on line 4")]
    public void Nothing_is_assumed_or_dropped_in_silence(string table, string warning) =>
        Assert.Contains(warning, Convert(table).Succeeds().Error, StringComparison.Ordinal);

    [Fact]
    public void Blocks_for_years_are_stacked_without_their_totals()
    {
        const string Header = "NEGERI,Minggu 1,Minggu 2,Minggu 3,Minggu 4,Minggu 5";
        var rows = Sandbox.Parse(
            Convert(
                    $"2021|{Header}|A,1,2,3,4,10|B,1,1,1,1,4|C,0,2,0,2,4|LAND,2,5,4,7,18|2022|{Header}|"
                        + "A,5,na,5,5,15|B,1,1,1,1,4|C,2,2,2,2,8|LAND,8,3,8,8,27",
                    "--weeks",
                    "mmwr"
                )
                .Succeeds()
                .Output
        );
        Assert.Equal(["A", "B", "C"], rows.Select(row => row["location"]).Distinct());
        Assert.Equal(
            45,
            rows.Where(row => row["disease_cases"] != "").Sum(row => Sandbox.Number(row["disease_cases"]))
        );
        Assert.Equal(
            "5",
            rows.Single(row => row["location"] == "A" && row["time_period"] == "2022-01-02")["disease_cases"]
        );
    }

    [Fact]
    public void Days_are_counted_up_and_a_partial_period_is_missing()
    {
        var table =
            "date,cases,rain,temp|"
            + string.Join('|', Enumerable.Range(1, 31).Select(day => $"2023-01-{day:00},{day},2,{day}"));
        Assert.Equal(
            "2022-12-26,town,,,|2023-01-02,town,35,14,5|2023-01-09,town,84,14,12|2023-01-16,town,133,14,19|"
                + "2023-01-23,town,182,14,26|2023-01-30,town,,,",
            Body(Convert(table, "--weeks", "iso"))
        );
        Assert.Equal("2023-01-01,town,496,62,16", Body(Convert(table, "--period", "month")));
    }

    [Fact]
    public void A_line_list_is_counted_up_with_zeros_between()
    {
        const string List =
            "id,fecha_inicio,fecha_nacimiento,edad,distrito|1,2023-01-02,1990-01-01,33,A|"
            + "2,2023-01-02,2001-05-05,21,A|3,2023-01-07,1980-02-02,42,B|4,2023-01-17,2010-03-03,12,A";
        Assert.Equal(
            "2023-01-01,A,2|2023-01-08,A,0|2023-01-15,A,1|2023-01-01,B,1|2023-01-08,B,0|2023-01-15,B,0",
            Body(Convert(List))
        );
        Assert.Equal("2023-01-01,A,3|2023-01-01,B,1", Body(Convert(List, "--period", "month")));
        Convert(List.Replace("inicio,fecha_nacimiento", "consulta,fecha_muestra", StringComparison.Ordinal))
            .IsRefused("--column date=NAME");
    }

    [Fact]
    public void OpenDengue_is_read_at_one_grain()
    {
        const string Extract =
            OpenDengueHeader
            + "|LAND,NORTH,NA,LND,2019-01-13,2019-01-19,2019,2,Admin1,Week,u|"
            + "LAND,NA,NA,LND,2019-01-01,2019-01-31,2019,90,Admin0,Month,u"
            + "|LAND,NORTH,NA,LND,2019-01-06,2019-01-12,2019,1,Admin1,Week,u|"
            + "LAND,NA,NA,LND,2019-01-01,2019-12-31,2019,900,Admin0,Year,u";
        Convert(Extract).IsRefused("mixes grains", "--where S_res=admin1");
        Assert.Equal("2019-01-06,NORTH,1|2019-01-13,NORTH,2", Body(Convert(Extract, "--where", "S_res=admin1")));
        Assert.Equal("2019-01-01,LAND,90", Body(Convert(Extract, "--period", "month")));
    }

    [Fact]
    public void Names_stay_text_in_tables_pages_and_file_names()
    {
        string[] names = ["<script>alert(1)</script>", "=1+1", "../x"];
        var rows = names.SelectMany(
            (name, place) =>
                Enumerable
                    .Range(0, 120)
                    .Select(week =>
                        $"{Dates.iso(new DateOnly(2020, 1, 5).AddDays(7 * week))},{name},"
                        + $"{(week * (place + 3) % 17) + 1}"
                    )
        );
        var tidy = Convert($"time_period,location,disease_cases|{string.Join('|', rows)}").Succeeds().Output;
        Assert.Equal(
            ["../x", "<script>alert(1)</script>", "'=1+1"],
            Sandbox.Parse(tidy).Select(row => row["location"]).Distinct()
        );
        Assert.Equal(tidy, Convert(tidy).Output);

        Sandbox
            .Dengue(
                "backtest",
                Box["town.csv"],
                "--models",
                "flat",
                "--every",
                "20",
                "--threads",
                "1",
                "--out",
                Box["out/deep"]
            )
            .Succeeds();
        var written = Directory.GetFiles(Box["out"], "*", SearchOption.AllDirectories);
        Assert.Equal(written.Length, Directory.GetFiles(Box["out/deep"], "*", SearchOption.AllDirectories).Length);
        Assert.All(written.Where(path => Path.GetExtension(path) is ".html" or ".svg"), path =>
            Assert.DoesNotContain("<script>alert", File.ReadAllText(path), StringComparison.Ordinal)
        );
        Assert.All(written.Where(path => Path.GetExtension(path) is ".csv"), path =>
            Assert.DoesNotMatch("(?m)(^|,)\"?=1", File.ReadAllText(path))
        );
    }

    [Theory]
    [InlineData(4000, 1000, 1000, 2000)]
    [InlineData(4000, 2000, 1000, 1000)]
    [InlineData(1000, 1000, 1000, 1000)]
    public void Added_rows_give_one_population_in_any_order(int expected, params int[] sizes) =>
        Assert.Equal(
            $"2023-01-01,town,6,{expected}",
            Body(
                Convert(
                    $"date,cases,population|{string.Join('|', sizes.Select(size => $"2023-01-01,2,{size}"))}",
                    "--duplicates",
                    "sum"
                )
            )
        );

    [Fact]
    public void Days_without_a_row_leave_the_population_known() =>
        Assert.Equal(
            "2023-01-01,town,10,500",
            Body(
                Convert(
                    "date,cases,population|2023-01-01,1,500|2023-01-02,2,500|2023-01-04,3,500|2023-01-07,4,500",
                    "--absent",
                    "zero"
                )
            )
        );

    [Fact]
    public void A_period_that_a_named_data_set_cannot_have_gives_a_warning() =>
        Assert.Contains(
            "--period does not change",
            Sandbox.Dengue("data", "convert", "simulated", "--period", "month").Succeeds().Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void Check_says_what_was_understood_and_what_looks_wrong()
    {
        string[] counts =
        [
            "50",
            "52",
            "48",
            "900",
            "51",
            "47",
            "55",
            "0",
            "49",
            "53",
            "",
            "",
            "44",
            "61",
            "61",
            "61",
            "58",
        ];
        var rows = counts.Select(
            (count, week) => $"{Dates.iso(new DateOnly(2023, 1, 7).AddDays(7 * week))};Kandy;{count}"
        );
        var report = Sandbox
            .Dengue("data", "check", Save("a.csv", $"Tarikh;Daerah;Kes|{string.Join('|', rows)}"))
            .Succeeds()
            .Output;
        string[] parts =
        [
            "weekly, from Saturday",
            "17 weeks, 2023-01-07 to 2023-04-29",
            "\"Kes\" gives the cases",
            "2023-03-18 to 2023-03-25 (2 weeks): missing",
            "2023-01-28: 900 beside",
            "2023-02-25: 0 beside",
            "(3 weeks): 61 each time",
            "flat: yes",
            "seasonal: no. The history is too short",
        ];
        Assert.All(parts, part => Assert.Contains(part, report, StringComparison.Ordinal));
    }
}
