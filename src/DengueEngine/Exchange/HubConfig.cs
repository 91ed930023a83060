using System.Text.Json;
using System.Text.Json.Nodes;
using DengueEngine.Experiments;
using YamlDotNet.Serialization;

namespace DengueEngine.Exchange;

/// <summary>A hub's configuration and model metadata, by version 6 of the hubverse's schemas.</summary>
internal static class HubConfig
{
    private const string Admin = "hub-config/admin.json";
    private const string Tasks = "hub-config/tasks.json";
    private const string Schemas = "https://raw.githubusercontent.com/hubverse-org/schemas/main/v6.0.0";

    private static readonly JsonSerializerOptions Json = new() { WriteIndented = true, NewLine = "\n" };

    /// <summary>Describes a hub that takes exactly these forecasts. Its contact is left for its owner.</summary>
    public static void Write(
        ResultFolder folder,
        string hub,
        PeriodCalendar calendar,
        IReadOnlyList<IssuedForecast> forecasts
    )
    {
        void WriteJson(string name, object content) =>
            folder.WriteText($"{hub}/{name}", writer => writer.WriteLine(JsonSerializer.Serialize(content, Json)));
        var admin = new
        {
            schema_version = $"{Schemas}/admin-schema.json",
            name = "Dengue forecasts",
            maintainer = Hubverse.Team,
            contact = new { },
            repository = new { },
            file_format = (string[])["csv"],
            timezone = "Etc/UTC",
        };
        var round = new
        {
            round_id_from_variable = true,
            round_id = "reference_date",
            model_tasks = (object[])[ModelTask(calendar, forecasts)],
            submissions_due = new
            {
                relative_to = "reference_date",
                start = 0,
                end = 7,
            },
        };
        var tasks = new
        {
            schema_version = $"{Schemas}/tasks-schema.json",
            rounds = (object[])[round],
            derived_task_ids = (string[])["target_end_date"],
        };
        WriteJson(Admin, admin);
        WriteJson(Tasks, tasks);
        WriteJson("hub-config/model-metadata-schema.json", MetadataSchema());
    }

    /// <summary>What is known of a model. Its contributors and licence are left for the hub's owner.</summary>
    public static void WriteModel(ResultFolder folder, string file, string model, Panel panel)
    {
        string[] inputs =
        [
            "reported cases",
            .. panel.HasPopulation ? ["population"] : (string[])[],
            .. panel.Covariates,
        ];
        var metadata = new
        {
            team_name = Hubverse.Team,
            team_abbr = Hubverse.Team,
            model_name = model,
            model_abbr = Hubverse.Abbreviation(model),
            model_version = Product.Version,
            model_details = new
            {
                data_inputs = $"The model was given: {string.Join(", ", inputs)}.",
                methods = $"Run by DengueEngine {Product.Version}, with the settings in the run's manifest.json.",
            },
        };
        var yaml = new SerializerBuilder().WithQuotingNecessaryStrings(quoteYaml1_1Strings: true).WithNewLine("\n");
        folder.WriteText(file, writer => yaml.Build().Serialize(writer, metadata));
    }

    /// <summary>Where a hub keeps its models' output.</summary>
    public static string OutputFolder(string hub) =>
        Path.Combine(hub, $"{Read(hub, Admin)?["model_output_dir"] ?? "model-output"}");

    /// <summary>
    /// The unit of each target's horizons, and under "" those of all targets, from the hub that holds the file.
    /// Empty for a file outside a hub.
    /// </summary>
    public static ILookup<string, string> TimeUnits(string outputFile)
    {
        var hub = new FileInfo(outputFile).Directory;
        while (hub is not null && !File.Exists(Path.Combine(hub.FullName, Tasks)))
        {
            hub = hub.Parent;
        }

        static IEnumerable<JsonObject> Items(JsonObject? node, string key) =>
            (node?[key] as JsonArray)?.OfType<JsonObject>() ?? [];
        return (
            from round in Items(hub is null ? null : Read(hub.FullName, Tasks), "rounds")
            from task in Items(round, "model_tasks")
            from target in Items(task, "target_metadata")
            where target["time_unit"] is not null
            from name in new[] { $"{(target["target_keys"] as JsonObject)?[HubRows.Target]}", "" }
            select (Name: name, Unit: $"{target["time_unit"]}")
        ).ToLookup(target => target.Name, target => target.Unit);
    }

    private static JsonObject? Read(string hub, string file)
    {
        var path = Path.Combine(hub, file);
        try
        {
            return File.Exists(path) ? JsonNode.Parse(File.ReadAllText(path)) as JsonObject : null;
        }
        catch (JsonException error)
        {
            throw new InputException($"{path} is not valid JSON: {error.Message}", error);
        }
    }

    private static object ModelTask(PeriodCalendar calendar, IReadOnlyList<IssuedForecast> forecasts)
    {
        static object Optional<T>(IEnumerable<T> values) =>
            new { required = (object?)null, optional = values.Distinct().ToList() };
        string End(int period) => Dates.iso(calendar.End(period));
        var origins = forecasts.Select(issued => calendar.IndexOf(issued.Origin)).Distinct().Order().ToList();
        var horizons = Enumerable.Range(1, forecasts.Max(issued => issued.Forecast.Horizon));
        var target = new
        {
            target_id = Hubverse.Target,
            target_name = "Reported dengue cases",
            target_units = "count",
            target_keys = new { target = Hubverse.Target },
            target_type = "continuous",
            is_step_ahead = true,
            time_unit = calendar.Unit,
        };
        return new
        {
            task_ids = new
            {
                reference_date = Optional(origins.Select(End)),
                target = Optional([Hubverse.Target]),
                horizon = Optional(horizons),
                target_end_date = Optional(
                    origins.SelectMany(_ => horizons, (from, ahead) => from + ahead).Order().Select(End)
                ),
                location = Optional(forecasts.Select(issued => issued.Location)),
            },
            output_type = OutputTypes(forecasts),
            target_metadata = (object[])[target],
        };
    }

    private static Dictionary<string, object> OutputTypes(IReadOnlyList<IssuedForecast> forecasts)
    {
        var value = new { type = "double", minimum = 0 };
        Dictionary<string, object> types = new()
        {
            ["quantile"] = new
            {
                output_type_id = new { required = Forecast.Levels },
                is_required = true,
                value,
            },
        };
        var draws = forecasts.Select(issued => Math.Min(Hubverse.Samples, issued.Forecast.PathCount)).ToList();
        if (draws.Max() > 0)
        {
            var ids = new
            {
                type = "integer",
                min_samples_per_task = draws.Where(count => count > 0).Min(),
                max_samples_per_task = draws.Max(),
                compound_taskid_set = (string[])["reference_date", "target", "location"],
            };
            types["sample"] = new
            {
                output_type_id_params = ids,
                is_required = false,
                value,
            };
        }

        return types;
    }

    private static Dictionary<string, object> MetadataSchema()
    {
        var (name, abbreviation) = (
            new { type = "string" },
            new
            {
                type = "string",
                pattern = "^[a-zA-Z0-9_]+$",
                maxLength = Hubverse.LongestName,
            }
        );
        return new()
        {
            ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
            ["type"] = "object",
            ["properties"] = new
            {
                team_name = name,
                team_abbr = abbreviation,
                model_name = name,
                model_abbr = abbreviation,
            },
            ["required"] = (string[])["team_name", "team_abbr", "model_name", "model_abbr"],
        };
    }
}
