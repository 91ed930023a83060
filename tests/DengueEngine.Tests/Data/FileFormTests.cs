using System.Text;
using DengueEngine.Data;
using DengueEngine.Data.Files;

namespace DengueEngine.Tests.Reading;

public sealed class FileFormTests : ReadingTest
{
    private const string Clean =
        "time_period,location,disease_cases|2023-01-01,São José,5|2023-01-08,São José,1234|2023-01-15,São José,7";
    private const string Expected = "2023-01-01,São José,5|2023-01-08,São José,1234|2023-01-15,São José,7";

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\r\n")]
    public void Encodings_and_line_endings_make_no_difference(string name, bool mark, string ending)
    {
        var encoding = Encoding.GetEncoding(name);
        var outcome = Convert([
            .. mark ? encoding.GetPreamble() : [],
            .. encoding.GetBytes(Clean.Replace("|", ending, StringComparison.Ordinal)),
        ]);
        Assert.Equal(Expected, Body(outcome));
        Assert.Equal(name == "latin1", outcome.Error.Contains("--encoding", StringComparison.Ordinal));
    }

    [Fact]
    public void Another_scripts_code_page_must_be_named()
    {
        var thai = CodePagesEncodingProvider
            .Instance.GetEncoding(874)!
            .GetBytes("date,province,cases\n2023-01-01,เชียงใหม่,5");
        Convert(thai).IsRefused("--encoding");
        Assert.Equal("2023-01-01,เชียงใหม่,5", Body(Convert(thai, "--encoding", "windows-874")));
        Convert([.. Utf8(Clean), 0xE9]).IsRefused("damaged byte");
    }

    [Theory]
    [InlineData("Fecha;Municipio;Casos|01/01/2023;São José;5|08/01/2023;São José;1.234|15/01/2023;São José;7")]
    [InlineData(
        "sep=;|Data;Município;Casos prováveis|1 de janeiro de 2023;São José;5,0|8 de janeiro de 2023;São José;1 "
            + "234|15-jan-23;São José;7"
    )]
    [InlineData(
        "TARIKH\tDAERAH\tJUMLAH KES|15 Januari 2023\tSão José\t7|1 Januari 2023\t São José \t5|"
            + "8 Januari 2023\tSão  José\t1234"
    )]
    [InlineData(
        "Dengue cases by week, 2023||,,|Week start , District , "
            + "Cases|1/1/2023,São José,5||1/8/2023,São José,\"1,234\"|1/15/2023,São José,7||Source: Ministry, "
            + "2023|* provisional"
    )]
    [InlineData(
        ",time_period,location,disease_cases|0,2023-01-01/2023-01-07,São José,5.0|1,2023-01-08/2023-01-14,São "
            + "José,1234.0|2,2023-01-15/2023-01-21,São José,7.0"
    )]
    [InlineData(
        "Date,Province,Cases|#date,#adm1+name,#affected|2023-01-01 00:00:00,São José,5|"
            + "2023-01-08T00:00:00Z,São José,1234|20230115,São José,7"
    )]
    [InlineData(
        "year,month,day,city,cases|-,-,day,name,people|\"2,023\",1,1,São José,５|2.023,1,8,São José,1234|"
            + "2023.0,1,15,São José,7"
    )]
    [InlineData("date,city,cases|,,-|2023-01-01,São José,5|2023-01-08,São José,1234|2023-01-15,São José,7")]
    [InlineData(
        "week_ending,city,cases|2023-01-07,São José,5|2023-01-14,São José,1234|2023-01-21,São José,7|Total,,1246"
    )]
    [InlineData(
        "year,week,date,city,cases,comment|2022,52,2023-01-01,São José,5,\"late,|but complete\"|2023,1,2023-01-08,São "
            + "José,1234,|2023,2,2023-01-15,São José,7,"
    )]
    [InlineData("date,city,cases|44927,São José,5|44934,São José,1234|date,city,cases|44941,SÃO JOSÉ,7")]
    [InlineData("ano,mes,dia,ciudad,casos|2023,ene,1,São José,5|2023,ene,8,São José,1234|2023,ene,15,Sao Jose,7")]
    [InlineData("Municipio,2023-01-01,2023-01-08,2023-01-15,Total|São José,5,1234,7,1246|Total,5,1234,7,1246")]
    [InlineData(
        "Datum,Ort,Anzahl|01.01.2023,São José,5|08.01.2023,São José,1234|15.01.2023,São José,7",
        "--column cases=anzahl --column location=Ort"
    )]
    public void An_ordinary_variant_gives_the_clean_output(string table, string options = "") =>
        Assert.Equal(Expected, Body(Convert(table, Words(options))));

    [Fact]
    public void Workbooks_and_archives_give_the_clean_output()
    {
        var book = Xlsx(("About", "Made up for a test"), ("Data", $"Dengue||{Clean}"));
        var old = File.ReadAllBytes(
            Path.Combine(Sandbox.Repository, "tests", "DengueEngine.Tests", "Data", "cases.xls")
        );
        byte[][] forms =
        [
            book,
            old,
            Gzip(Utf8(Clean)),
            Gzip(book),
            Zip(("cases.xls", old)),
            Zip(("a.csv.gz", Gzip(Utf8(Clean)))),
            Zip(("../cases.csv", Utf8(Clean)), ("README.md", Utf8("Words")), ("__MACOSX/._cases.csv", [0])),
        ];
        Assert.All(forms, form => Assert.Equal(Expected, Body(Convert(form))));
    }

    [Fact]
    public void Several_tables_in_one_file_need_a_choice()
    {
        const string Other = "date,cases|2020-01-01,1";
        foreach (var file in new[] { Xlsx(("a", Other), ("b", Clean)), Zip(("a", Utf8(Other)), ("b", Utf8(Clean))) })
        {
            Convert(file).IsRefused("--sheet", "\"a\", \"b\"");
            Assert.Equal(Expected, Body(Convert(file, "--sheet", "b")));
        }
    }

    [Fact]
    public void Sheets_named_after_years_are_read_in_turn() =>
        Assert.Equal(
            "2022-12-25,A,1|2023-01-01,A,2",
            Body(
                Convert(
                    Xlsx(("2022", "week,state,cases|52,A,1"), ("2023", "week,cases,state|1,2,A")),
                    "--weeks",
                    "mmwr"
                )
            )
        );

    [Fact]
    public void A_merged_year_belongs_to_each_row_and_a_merged_count_is_not_repeated_in_silence()
    {
        var year = Convert(Xlsx(("a", "year,month,cases|2023,1,3|,2,4#A2:A3")));
        Assert.Equal("2023-01-01,town,3|2023-02-01,town,4", Body(year));
        Assert.DoesNotContain("merged", year.Error);
        Assert.Contains(
            "such as 3 in row 2",
            Convert(Xlsx(("a", "year,month,cases|2023,1,3|2023,2,#C2:C3"))).Succeeds().Error
        );
    }

    [Fact]
    public void A_percentage_is_not_a_count() =>
        Convert("date,cases|2023-01-01,4|2023-01-08,3%").IsRefused("line 3", "percentage");

    [Fact]
    public void A_number_cell_is_never_ambiguous() =>
        Assert.Equal("2023-01-01,town,3,1.234", Body(Convert(Xlsx(("a", "date,cases,rain|2023-01-01,3,1.234")))));

    [Fact]
    public void A_missing_or_empty_file_is_refused()
    {
        Sandbox.Dengue("data", "convert", Box["absent.csv"]).IsRefused("absent.csv", "no such file");
        Sandbox.Dengue("data", "convert", Box.Root).IsRefused("folder");
        Sandbox.Dengue("data", "convert", "srilanka").IsRefused("Did you mean \"sri-lanka\"");
        Convert("").IsRefused("town.csv is empty");
        Convert("\ufeff| |,,|").IsRefused("town.csv is empty");
        Convert("time_period,location,disease_cases|").IsRefused("no rows");
        Convert("2023-01-01,A,5|2023-01-08,A,6").IsRefused("no header");
        Convert("<!DOCTYPE html><html>").IsRefused("web page");
    }

    [Fact]
    public void A_damaged_file_is_refused_rather_than_read_short()
    {
        var rows = string.Join(
            '|',
            Enumerable.Range(0, 3000).Select(week => $"{Dates.iso(new DateOnly(1990, 1, 1).AddDays(7 * week))},{week}")
        );
        Convert(Gzip(Utf8($"date,cases|{rows}"))[..^2000]).IsRefused("damaged");
        Convert("date,place,cases|2023-01-01,\"A,1|2023-01-08,A,2|2023-01-15,A,3")
            .IsRefused("line 2", "quotation mark");
        Convert("date,place,cases|2023-01-01,A,1|2023-01-08,A,1,234").IsRefused("line 3", "4 cells");
    }

    [Fact]
    public void Input_beyond_a_limit_is_refused()
    {
        Convert(Gzip(Gzip(Gzip(Utf8(Clean))))).IsRefused("limit of 2 archives");
        Convert(Gzip(Utf8(new string('x', 1 << 20)), times: 3)).IsRefused("limit", "bytes in a line");
        Convert(Gzip(Utf8(new string('|', 1 << 20)), times: 50)).IsRefused($"limit of {DataLimits.Rows} rows");
        Convert($"date{new string(',', DataLimits.Columns)}cases|2023-01-01").IsRefused("limit", "columns");
        Convert("date,cases|2023-01-01,1|9023-01-08,1").IsRefused("line 3", "1900 to 2100");
        Convert("date,cases|2023-01-01,1e300").IsRefused("line 2", "limit");
        var sparse = string.Join(
            '|',
            Enumerable.Range(0, 6000).Select(place => $"{(place % 2 == 0 ? "1900-01-01" : "2100-01-04")},p{place},1")
        );
        Convert($"date,location,cases|{sparse}|1900-01-08,p0,1").IsRefused("limit", "locations times periods");
    }

    [Fact]
    public void A_delimited_file_gives_rows_with_their_lines()
    {
        using var file = DelimitedFile.Open(
            Save("f.csv.gz", Gzip(Utf8("Model;target;value||'=a;2023-01;1,5|b;2023-01-08/2023-01-14;x")))
        );
        Assert.True(file.Read());
        Assert.Equal(
            (3, "=a", new DateOnly(2023, 1, 1), 1.5),
            (file.Line, file[file.Column("model")], file.Date(1), file.Number(2))
        );
        Assert.True(file.Read());
        Assert.Equal(new DateOnly(2023, 1, 8), file.Date(1));
        Assert.Contains(
            "line 4",
            Assert.Throws<InputException>(() => file.Number(2)).Message,
            StringComparison.Ordinal
        );
        Assert.False(file.Read());
    }
}
