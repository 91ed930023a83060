using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

/// <summary>Our models as CHAP calls them.</summary>
public sealed class ChapServiceTests : IDisposable
{
    private readonly Sandbox box = new();
    private readonly string data;

    public ChapServiceTests() => data = box.Save(Examples.Panel());

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData("flat")]
    [InlineData("arima")]
    public void Chap_predict_answers_each_future_row_from_the_history_that_it_is_given(string model)
    {
        var place = Examples.Panel().Locations[1];
        var future = box.Write(
            "future.csv",
            $",time_period,location,rainfall\n0,2011-03-05/2011-03-11,{place},3\n1,2011-02-26/2011-03-04,{place},\n"
        );
        Dengue("chap", "train", box.Save(Examples.Panel(periods: 100), "train.csv"), box["model"], "--model", model)
            .Succeeds();
        double Median(string history)
        {
            Dengue("chap", "predict", box["model"], history, future, box["out.csv"]).Succeeds();
            var rows = box.Rows("out.csv");
            Assert.Equal(["2011-03-05/2011-03-11", "2011-02-26/2011-03-04"], rows.Select(row => row["time_period"]));
            return Sample.quantile(
                0.5,
                [.. Enumerable.Range(0, 500).Select(draw => Number(rows[1][$"sample_{draw}"]))]
            );
        }

        Assert.InRange(
            Median(box.Save(Examples.Panel().Change((_, _, count) => 100 * count), "more.csv")) / Median(data),
            50,
            200
        );
        Dengue("chap", "train", data, data, "--model", model).IsRefused("stays as it is");
        Dengue("chap", "predict", box["model"], data, future, data).IsRefused("stays as it is");
        Dengue("chap", "predict", box["model"], data, future, box.Root).IsRefused("stays as it is");
        Dengue("chap", "predict", data, data, future, box["out.csv"]).IsRefused("not written by dengue chap train");
        Dengue("chap", "predict", box["model"], data, data, box["out.csv"]).IsRefused("is not after the historic data");
    }

    [Fact]
    public void The_future_is_converted_as_the_history_is()
    {
        var (history, future) = (Case("chap-kelvin/history.csv"), Case("chap-kelvin/future.csv"));
        var celsius = Answer(history, Case("chap-kelvin/future-celsius.csv"));
        Assert.InRange(celsius.Max(), 10, 300);
        AssertSame(celsius, Answer(history, future));

        // Both files in °F and inches, under names that only --column explains.
        string Rewrite(string path, string name) =>
            box.Write(
                name,
                string.Join(
                    '\n',
                    File.ReadLines(path)
                        .Select(
                            (line, row) =>
                            {
                                var cells = line.Split(',');
                                (cells[2], cells[3]) =
                                    row == 0
                                        ? ("wet (inches)", "warm (F)")
                                        : (
                                            Cell.Text(Number(cells[2]) / 25.4),
                                            Cell.Text((Number(cells[3]) - 273.15) * 1.8 + 32)
                                        );
                                return string.Join(',', cells);
                            }
                        )
                )
            );
        string[] roles = ["--column", "rainfall=wet (inches)", "--column", "mean_temperature=warm (F)"];
        AssertSame(celsius, Answer(Rewrite(history, "history.csv"), Rewrite(future, "future.csv"), roles));

        string Without(string code) => box.Write("gap.csv", File.ReadAllText(future).Replace("300.65", code));
        AssertSame(Answer(history, Without("")), Answer(history, Without("-999")));
    }

    [Fact]
    public void A_location_without_counts_gets_a_warning()
    {
        var (history, future) = (Case("chap-no-counts/history.csv"), Case("chap-no-counts/future.csv"));
        const string Warning = "no count at all for \"dD4\"";
        Assert.Contains(Warning, Dengue("chap", "train", history, box["model"], "--model", "nb").Succeeds().Error);
        Assert.Contains(Warning, Dengue("chap", "predict", box["model"], history, future, box["out"]).Succeeds().Error);
    }

    private static void AssertSame(double[] medians, double[] others) =>
        Assert.Equal(medians, others, (one, other) => Math.Abs(one - other) <= 1 + 0.1 * one);

    /// <summary>The median of each row of the answer.</summary>
    private double[] Answer(string history, string future, params string[] reading)
    {
        Dengue(["chap", "train", history, box["model"], "--model", "nb", .. reading]).Succeeds();
        Dengue(["chap", "predict", box["model"], history, future, box["out.csv"], .. reading]).Succeeds();
        return [.. box.Rows("out.csv").Select(row => Sample.quantile(0.5, [.. row.Values.Skip(2).Select(Number)]))];
    }
}
