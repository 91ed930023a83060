using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Studies;

/// <summary>One study with the data sets that it will run on, or with the reason why it cannot run.</summary>
internal sealed record Reproduction(string Name, Study Study, IReadOnlyList<DataSet> Data, string? Obstacle = null)
{
    /// <summary>The name that stands for each study's own choice from the catalogue.</summary>
    public const string Public = "public";

    /// <summary>Loads and checks a study's data. If it is optional, data that will not do are an obstacle, not an error.</summary>
    public static Reproduction Prepare(Settings settings, string data, Func<string, DataSet> load, bool optional)
    {
        var created = StudyRegistry.Create(settings);
        if (created is not DataStudy study)
        {
            return new Reproduction(settings.Owner, created, []);
        }

        var loaded = data == Public ? study.PublicData(load) : [load(data)];
        try
        {
            return new Reproduction(settings.Owner, study, [.. loaded.Select(study.Prepare)]);
        }
        catch (InputException error) when (optional)
        {
            return new Reproduction(settings.Owner, study, [], error.Message);
        }
    }

    public void Run(RunContext run, Report report)
    {
        run.Say($"Study {Name}");
        report.Section(Study.Title);
        report.Text($"After {Study.Citation}");
        if (Obstacle is not null)
        {
            run.Say($"Left out: {Obstacle}");
            report.Warning($"Left out: {Obstacle}");
        }

        switch (Study)
        {
            case DatalessStudy dataless:
                dataless.Run(report.In(Name));
                break;
            case DataStudy study:
                RunOnEach(study, run, report);
                break;
        }
    }

    private void RunOnEach(DataStudy study, RunContext run, Report report)
    {
        foreach (var (index, data) in Data.Index())
        {
            var panel = data.Panel;
            var places = panel.Locations.Count == 1 ? panel.Locations[0] : $"{panel.Locations.Count} locations";
            report.Heading(
                $"On {data.Name}: {places}, {panel.Periods} {panel.Calendar.Unit}s from {Dates.iso(panel.Calendar.First)}"
            );
            var part = (index == 0 ? report.In(Name) : report.In(Name).In(data.Name)).About(data);
            study.Run(data, run, run.Quick ? part.Remarking("quick run") : part);
        }
    }
}
