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
}
