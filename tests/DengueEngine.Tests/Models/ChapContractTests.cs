using System.Diagnostics;
using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

/// <summary>What CHAP promises its models, as <c>chap:FOLDER</c> keeps it.</summary>
public sealed class ChapContractTests : IDisposable
{
    /// <summary>Answers 5 for each future row.</summary>
    private const string Answer = "cut -d, -f2,3 {future_data} | sed '1s/$/,sample_0/; 2,$s/$/,5/' > {out_file}";

    private static readonly string Monthly = Case("chap-adapters/data.csv");

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [ProgramFact("python3")]
    public void Models_that_need_adapters_parents_past_rows_or_a_repeated_key_run()
    {
        foreach (var name in new[] { "adapters", "parent", "rows-for-gaps", "duplicate-key" })
        {
            Run(Case($"chap-{name}/data.csv"), Case($"chap-{name}/model")).Succeeds();
            Assert.Equal("5", box.Rows("out/forecasts.csv")[0]["value"]);
        }

        Run(Monthly, Case("chap-duplicate-key/model"), "--set", "lags=4").Succeeds();
    }

    [ProgramFact("python3")]
    public void Options_are_written_as_YAML_of_their_own_types()
    {
        string Config(params string[] settings) =>
            Run(Monthly, Case("chap-config/model"), [.. settings.SelectMany(one => new[] { "--set", one })]).Error;
        Assert.Contains("""user_option_values: {label: "a, b", code: "no", prior: {mean: 1, sd: 2}}""", Config());
        Assert.Contains(
            """{label: "x: \"y\"", code: "7", prior: {sd: 3}}""",
            Config("label=x: \"y\"", "code=7", "prior={sd: 3}")
        );
        Assert.Contains("covariates: [\"rainfall\"]", Config("additional_continuous_covariates=rainfall"));
        Assert.Contains("needs a \"wind\" column", Config("additional_continuous_covariates=rainfall,wind"));
        Assert.Contains("must be a YAML object", Config("prior={sd"));

        var model = Model("user_options: {rate: {type: number, default: 1e-5}, lags: {type: array, default: [1]}}");
        Run(Monthly, model, "--set", "lags=2,3").Succeeds();
        Assert.Contains("{rate: 1.0E-05, lags: [2, 3]}", box.Read("chap_config.yaml"));
        Run(Monthly, model, "--set", "rate=fast").IsRefused("must be a YAML number");
        Run(Monthly, model, "--set", "additional_continuous_covariates=rainfall").IsRefused("allow_free_");
    }

    [ProgramFact("sh")]
    public void Adapters_add_columns_and_the_future_has_all_but_the_cases()
    {
        var weeks = Enumerable
            .Range(0, 6)
            .Select(week => $"{Dates.iso(new DateOnly(2020, 11, 29).AddDays(7 * week))},05001,North,{week},90");
        var data = box.Write(
            "weeks.csv",
            string.Join('\n', ["time_period,location,parent,disease_cases,population", .. weeks])
        );

        // Like R, the model drops the zero before the code.
        var model = Model(
            "adapters: {Cases: disease_cases, E: population, week: week, month: month, ID_year: year}",
            $"{Answer}; sed -i.old s/,05001/,5001/ {{out_file}}"
        );
        Dengue(
                "backtest",
                data,
                "--models",
                $"chap:{model}",
                "--first-origin",
                "2020-12-27",
                "--horizon",
                "1",
                "--out",
                box["out"]
            )
            .Succeeds();
        Assert.EndsWith("\n4,2020-12-27/2021-01-02,05001,4,90,North,4,90,53,2020\n", box.Read("chap_history.csv"));
        Assert.Equal(
            ",time_period,location,population,parent,E,week,ID_year\n"
                + "0,2021-01-03/2021-01-09,05001,90,North,90,1,2021\n",
            box.Read("chap_future.csv")
        );
    }

    [ProgramFact("sh")]
    public void A_model_with_a_shortest_horizon_is_asked_for_it()
    {
        Run(Monthly, Model("min_prediction_length: 5"), "--horizon", "2").Succeeds();
        Assert.Equal(5, box.Rows("chap_future.csv").Count);
        Assert.Equal("2", box.Rows("out/forecasts.csv")[^1]["horizon"]);
    }

    [Theory]
    [InlineData("max_prediction_length: 2", "--horizon 2")]
    [InlineData("max_prediction_periods: 1", "--horizon 1")]
    [InlineData("requires_geo: true", "--shapes")]
    [InlineData("required_covariates: [population, 'gen:seasonality_cluster']", "gen:seasonality_cluster")]
    [InlineData("adapters: {heat: mean_temperature}", "\"mean_temperature\" column")]
    [InlineData("target: deaths", "the target deaths")]
    [InlineData("rest_api_url: somewhere", "rest_api_url")]
    public void What_cannot_be_honoured_is_refused_by_name(string line, string cause) =>
        Run(Monthly, Model(line)).IsRefused(cause);

    [ProgramFact("sh")]
    public void An_environment_is_linked_to_and_outlives_the_task()
    {
        box.Write("model/renv/library/answer.sh", "cut -d, -f2,3 $1 | sed '1s/$/,sample_0/; 2,$s/$/,5/' > $2");
        Run(Monthly, Model("", "sh renv/library/answer.sh {future_data} {out_file}")).Succeeds();
        Assert.True(File.Exists(box["model/renv/library/answer.sh"]));
    }

    [ProgramFact("sh")]
    public void A_terminated_run_leaves_neither_the_model_nor_the_case_data()
    {
        var model = $"chap:{Case("chap-terminate/model")}";
        var start = new ProcessStartInfo(
            Executable,
            ["backtest", Monthly, "--models", model, "--threads", "1", "--out", box["out"]]
        )
        {
            RedirectStandardError = true,
            Environment = { ["PIDFILE"] = box["pid"], ["TMPDIR"] = Directory.CreateDirectory(box["tmp"]).FullName },
        };
        using var dengue = Process.Start(start)!;
        while (new FileInfo(box["pid"]) is not { Exists: true, Length: > 0 })
        {
            Assert.False(dengue.WaitForExit(50));
        }

        static bool Kill(string arguments) =>
            OutsideProgram
                .Run(new ProcessStartInfo("sh", ["-c", $"kill {arguments}"]), TimeSpan.FromMinutes(1))
                .Succeeded;
        Assert.Single(Directory.GetDirectories(box["tmp"], "dengue-chap-*"));
        Assert.True(Kill($"-TERM {dengue.Id}"));
        dengue.WaitForExit();
        Assert.Equal(143, dengue.ExitCode);
        Assert.False(Kill($"-0 {box.Read("pid")}"));
        Assert.Empty(Directory.GetDirectories(box["tmp"], "dengue-chap-*"));
    }

    /// <summary>A model that leaves a copy of its inputs in the sandbox.</summary>
    private string Model(string more, string predict = Answer) =>
        Path.GetDirectoryName(
            box.Write(
                "model/MLproject",
                $"name: m\n{more}\nentry_points:\n  train:\n    command: 'true'\n  predict:\n    command: |\n"
                    + $"      cp {{historic_data}} {{future_data}} {{model_config}} '{box.Root}'; {predict}\n"
            )
        )!;

    private Outcome Run(string data, string model, params string[] more) =>
        Dengue([
            "backtest",
            data,
            "--models",
            $"chap:{model}",
            "--first-origin",
            "2022-03-01",
            "--every",
            "9",
            "--out",
            box["out"],
            .. more,
        ]);
}
