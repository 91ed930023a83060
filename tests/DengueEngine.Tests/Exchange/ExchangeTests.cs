using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

/// <summary>Forecasts that go out to hubs and CHAP, and that come in to be scored.</summary>
public sealed class ExchangeTests : IDisposable
{
    private readonly Sandbox box = new();
    private readonly string data;

    public ExchangeTests() => data = box.Save(Examples.Panel());

    public void Dispose() => box.Dispose();

    [Fact]
    public void Our_own_files_and_our_hub_export_score_as_the_backtest_did()
    {
        Dengue(
                "backtest",
                data,
                "--models",
                "flat,arima",
                "--first-origin",
                "2010-01-02",
                "--every",
                "26",
                "--hubverse",
                "--out",
                box["run"]
            )
            .Succeeds();
        Dengue("score", data, box["run/forecasts.csv"], "--out", box["own"]).Succeeds();
        Dengue("score", data, box["run/hub"], "--out", box["hub"]).Succeeds();
        double Score(string folder, string model, string column) =>
            Number(
                box.Rows($"{folder}/scores.csv").First(row => row["model"].EndsWith(model, StringComparison.Ordinal))[
                    column
                ]
            );
        foreach (var (folder, model) in new[] { ("own", "flat"), ("own", "arima"), ("hub", "flat"), ("hub", "arima") })
        {
            Assert.Equal(Score("run", model, "wis"), Score(folder, model, "wis"), 1e-3);
        }

        Assert.InRange(Score("hub", "arima", "crps") / Score("run", "arima", "crps"), 0.9, 1.1);
        var rows = box.Rows("run/hub/model-output/DengueEngine-arima/2010-01-08-DengueEngine-arima.csv");
        Assert.All(rows, row =>
            Assert.Equal(
                Dates.iso(new DateOnly(2010, 1, 8).AddDays(7 * (int)Number(row["horizon"]))),
                row["target_end_date"]
            )
        );
        var draws = rows.Where(row => row["output_type"] == "sample").GroupBy(row => row["output_type_id"]).ToList();
        Assert.Equal(300, draws.Count);
        Assert.All(draws, draw =>
            Assert.Equal((12, 1), (draw.Count(), draw.DistinctBy(row => row["location"]).Count()))
        );
        Assert.Equal("2007-01-12", box.Rows("run/hub/target-data/time-series.csv")[0]["target_end_date"]);
    }

    [Fact]
    public void A_hub_file_of_samples_at_horizon_zero_is_scored_and_what_is_left_out_is_named()
    {
        var observed = Examples.Panel().CasesAt(0, 0);
        var outcome = Dengue(
            "score",
            data,
            Hub(
                $"a,0,2007-01-12,PLACE,sample,1,{observed + 2}\na,0,2007-01-12,PLACE,mean,,5\na,1,2030-01-04,PLACE,sample,1,5"
            ),
            "--out",
            box["out"]
        );
        Assert.Contains("Left out 1 row(s) of output type \"mean\"", outcome.Succeeds().Error);
        Assert.Contains("Left out 1 forecast(s) whose target has no count", outcome.Error);
        var row = box.Rows("out/scores.csv")[0];
        Assert.Equal(("team-model", "2", "2"), (row["model"], row["wis"], row["crps"]));
    }

    [Theory]
    [InlineData("a,1,2007-01-12,PLACE,quantile,0.5,3", "no quantile at 0.01")]
    [InlineData("a,1,2007-01-12,PLACE,quantile,0.5,3\na,1,2007-01-12,PLACE,quantile,0.5,4", "line 3")]
    [InlineData("a,1,2007-01-12,PLACE,sample,1,-3", "negative")]
    [InlineData("a,1,2007-01-10,PLACE,sample,1,3", "neither the first nor the last day")]
    [InlineData("a,1,2007-01-12,PLACEx,sample,1,3", "Did you mean")]
    [InlineData("a,1,2007-01-12,PLACE,sample,1,3\nb,1,2007-01-12,PLACE,sample,1,3", "--target")]
    public void A_faulty_hub_file_is_refused(string rows, string cause) =>
        Dengue("score", data, Hub(rows), "--out", box["out"]).IsRefused(cause);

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

    private string Hub(string rows) =>
        box.Write(
            "2007-01-12-team-model.csv",
            $"target,horizon,target_end_date,location,output_type,output_type_id,value\n{rows.Replace("PLACE", Examples.Panel().Locations[0], StringComparison.Ordinal)}\n"
        );
}
