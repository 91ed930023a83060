using System.Diagnostics;
using DengueEngine.Data;
using DengueEngine.Data.Maps;
using DengueEngine.Exchange;
using DengueEngine.Experiments;

namespace DengueEngine.Models.Outside;

/// <summary>
/// A program that speaks CHAP's model contract. Each task trains and predicts in a fresh copy of its folder. Its
/// commands get fixed file names and nothing else, so no path or name of the user's ever reaches a shell.
/// </summary>
internal sealed class ChapModel(MlProject project, Settings settings, TimeSpan limit, Func<DataSet?> source)
    : Forecaster
{
    private const string History = "chap_history.csv";
    private const string FutureData = "chap_future.csv";
    private const string Output = "chap_predictions.csv";
    private const string Config = "chap_config.yaml";
    private const string Polygons = "chap_polygons.geojson";

    private static readonly (string Parameter, string File)[] Arguments =
    [
        ("{train_data}", History),
        ("{historic_data}", History),
        ("{future_data}", FutureData),
        ("{out_file}", Output),
        ("{model}", "chap_model"),
        ("{model_config}", Config),
        ("{polygons}", Polygons),
    ];

    private readonly string options = string.Join(
        ", ",
        project.Options.Select(option => $"{option.Name}: {settings.Text(option.Name, option.Default)}")
    );

    public override string Name => project.Name;

    /// <summary>The entry for the model in a folder. <paramref name="source"/> gives the run's data, for their shapes.</summary>
    public static ModelEntry Entry(string folder, TimeSpan limit, Func<DataSet?> source)
    {
        var project = new MlProject(folder);
        return new ModelEntry(project.Name, $"A CHAP model in {folder}.", settings => new ChapModel(
            project,
            settings,
            limit,
            source
        ))
        {
            Files = project.Files(),
        };
    }

    public override void Check(Panel history)
    {
        var unit = history.Calendar.Unit;
        Require.that(
            project.PeriodType is "any" || project.PeriodType == unit,
            $"{Name} needs data by {project.PeriodType}, and these are by {unit}."
        );
        Needs.covariates(
            Name,
            project.RequiredCovariates.Where(name =>
                name != "disease_cases" && !(name == "population" && history.HasPopulation)
            ),
            history
        );
    }

    public override IReadOnlyList<Forecast> Predict(Panel history, Future future, RandomStream random)
    {
        var work = Directory.CreateTempSubdirectory("dengue-chap-").FullName;
        try
        {
            project.CopyTo(work);
            WriteInputs(work, history, future);
            var seed = random.Next();
            Call("train", project.Train, work, seed);
            Call("predict", project.Predict, work, seed);
            Require.that(File.Exists(Path.Combine(work, Output)), "predict wrote no output file.");
            return ChapFiles.ReadSamples(Path.Combine(work, Output), history.Locations, future);
        }
        finally
        {
            Directory.Delete(work, recursive: true);
        }
    }

    private void WriteInputs(string work, Panel history, Future future)
    {
        ChapFiles.WriteInput(Path.Combine(work, History), history, withCases: true);
        ChapFiles.WriteInput(Path.Combine(work, FutureData), ChapFiles.AsPanel(history, future), withCases: false);
        File.WriteAllText(
            Path.Combine(work, Config),
            $"user_option_values: {{{options}}}\nadditional_continuous_covariates: []\n"
        );
        if (
            (project.Train + project.Predict).Contains("{polygons}", StringComparison.Ordinal)
            && source() is { Shapes.Count: > 0 } data
        )
        {
            using var stream = File.Create(Path.Combine(work, Polygons));
            GeoJson.Write(data, stream);
        }
    }

    private void Call(string step, string command, string work, int seed)
    {
        var line = Arguments.Aggregate(command, (text, argument) =>
            text.Replace(argument.Parameter, argument.File, StringComparison.Ordinal)
        );
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo("cmd.exe", $"/s /c \"{line}\"")
            : new ProcessStartInfo("/bin/sh", ["-c", line]);
        start.WorkingDirectory = work;
        start.Environment["DENGUE_SEED"] = Cell.Text(seed);
        var result = OutsideProgram.Run(start, limit);
        if (!result.Succeeded)
        {
            var said = result.Error.Length > 0 ? result.Error : result.Output;
            throw result.ExitCode is { } code
                ? new InvalidOperationException(
                    $"{step} ended with exit code {code}: {said[Math.Max(0, said.Length - 1500)..]}"
                )
                : TimeLimit.Exceeded(step, limit);
        }
    }
}
