using DengueEngine.Formats;
using DengueEngine.Reports;

namespace DengueEngine.Cli.Commands;

internal sealed class ScoreCommand : JobCommand
{
    private readonly Argument<string> data;
    private readonly Argument<string[]> forecasts = new("FORECASTS")
    {
        Description = "Files laid out as forecasts.csv or as a hubverse hub's, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> baseline;
    private readonly Option<string> target;

    public ScoreCommand()
        : base("score", "Score anyone's forecasts against the counts.")
    {
        data = TakeData();
        Add(forecasts);
        baseline = Take(CommonOptions.Baseline());
        target = Take(new Option<string>("--target") { Description = "The target to score, where hub files have several.", HelpName = "NAME" });
        TakeOut();
    }

    protected override void Execute(Job job)
    {
        var set = job.Load(job.Get(data));
        var reader = new ForecastReader(set.Panel, job.Get(target), skipOtherLocations: job.Parsed.GetValue<string>(CommonOptions.Locations) is not null);
        foreach (var file in job.Get(forecasts).SelectMany(ForecastReader.FilesAt))
        {
            reader.Read(file);
            job.Manifest.AddInput(file);
        }

        var scores = reader.Score();
        ScoreBoard.CheckBaseline(job.Get(baseline), [.. scores.Select(scored => scored.Model).Distinct()]);
        var report = job.Open(set.Name, $"Scores on {set.Name}").About(set);
        foreach (var warning in reader.Warnings)
        {
            job.Run.Say(warning);
            report.Warning(warning);
        }

        BacktestReport.Write(report, set.Panel, new ScoreBoard(scores, job.Get(baseline)), job.Run).WriteText(job.Output);
    }
}
