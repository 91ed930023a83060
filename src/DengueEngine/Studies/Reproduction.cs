using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Studies;

/// <summary>One study with the data sets that it will run on, or with the reason why it cannot run.</summary>
internal sealed record Reproduction(Study Study, IReadOnlyList<DataSet> Data, string? Obstacle = null)
{
    /// <summary>The name that stands for each study's own choice from the catalogue.</summary>
    public const string Public = "public";

    /// <summary>
    /// Loads and checks a study's data. If it is optional, data that will not do are an obstacle, not an error.
    /// </summary>
    public static Reproduction Prepare(Study study, string data, Func<string, DataSet> load, bool optional)
    {
        Report.CheckName(study.Name);
        if (study is DatalessStudy)
        {
            return new Reproduction(study, []);
        }

        var loaded = data == Public ? study.PublicData(load) : [load(data)];
        try
        {
            return new Reproduction(study, [.. loaded.Select(study.Prepare)]);
        }
        catch (InputException error) when (optional)
        {
            return new Reproduction(study, [], error.Message);
        }
    }

    private string Name => Study.Name;

    public void Run(RunContext run, Report report)
    {
        run.Say($"Study {Name}");
        report.Section(Study.Title);
        if (Study.Citation.Length > 0)
        {
            report.Text($"After {Study.Citation}");
        }

        if (Obstacle is not null)
        {
            run.Say($"Left out: {Obstacle}");
            report.Warning($"Left out: {Obstacle}");
        }

        (Study as DatalessStudy)?.Run(report.In(Name));
        foreach (var (index, data) in Data.Index())
        {
            var panel = data.Panel;
            var places = panel.Locations.Count == 1 ? panel.Locations[0] : $"{panel.Locations.Count} locations";
            report.Heading(
                $"On {data.Name}: {places}, {panel.Periods} {panel.Calendar.Unit}s from "
                    + $"{Dates.iso(panel.Calendar.First)}"
            );
            var part = (index == 0 ? report.In(Name) : report.In(Name).In(Workflows.Job.FolderName(data.Name))).About(
                data
            );
            Study.Run(data, run, run.Quick ? part.Remarking("quick run") : part);
        }
    }
}
