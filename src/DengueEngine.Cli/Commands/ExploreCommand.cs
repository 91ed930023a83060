using DengueEngine.Analysis;

namespace DengueEngine.Cli.Commands;

internal sealed class ExploreCommand : JobCommand
{
    private readonly Argument<string> data;
    private readonly DesignOptions design;
    private readonly Option<int?> maxLag;

    public ExploreCommand()
        : base("explore", "Look for trends, lagged climate effects, overdispersion and spatial pattern before choosing a model.")
    {
        data = TakeData();
        design = new DesignOptions(this);
        maxLag = Take(CommonOptions.Integer("--max-lag", "The longest lag to look at, in periods. [default: 30 weeks or 7 months]"));
        TakeOut();
    }

    protected override void Execute(Job job)
    {
        var set = job.Load(job.Get(data));
        var selection = design.Read(job, set.Panel);
        var longest = job.Get(maxLag) ?? set.Panel.Calendar.FromWeeks(Region.UsualLongestLag);
        Require.that(longest is >= 1 and <= 104, $"--max-lag must be from 1 to 104, not {longest}.");
        job.Manifest.Set("max_lag", longest);
        var exploration = new Exploration(set, selection, longest);
        exploration.Write(job.Run, job.Open(set.Name, $"Exploring {set.Name}").About(set)).WriteText(job.Output);
    }
}
