using DengueEngine.Data.Text;
using DengueEngine.Experiments;

namespace DengueEngine.Workflows;

/// <summary>What a user must be told when the last counts are not taken as they stand.</summary>
internal static class NowcastNotices
{
    /// <summary>A sentence or two for each finding; none for finished data.</summary>
    public static IEnumerable<string> Of(Nowcast nowcast)
    {
        var (reported, completed) = (nowcast.Reported, nowcast.Completed);
        var (unit, last) = (reported.Calendar.Unit, reported.Periods - 1);
        var empty = last - completed.LastCounted;
        var overrule = nowcast.IsJudged ? " If they are final, forecast with --reporting-lag 0." : "";
        string Last(int periods) => periods == 1 ? $"last {unit}" : $"last {periods} {unit}s";

        var zeros = Locations(nowcast)
            .Where(location => reported.CasesAt(location, last) == 0 && double.IsNaN(completed.CasesAt(location, last)))
            .ToList();
        if (nowcast.IsJudged && empty > 0)
        {
            yield return $"The data hold only zeros in the {Last(empty)}, too suddenly to be real. "
                + $"They are taken as not yet reported.{overrule}";
        }
        else if (nowcast.IsJudged && zeros.Count > 0)
        {
            yield return $"The counts of {Phrase.List(zeros, location => reported.Locations[location], 8)} end in "
                + $"zeros, too suddenly to be real. They are taken as not yet reported.{overrule}";
        }

        if (nowcast.Unfinished > empty)
        {
            var estimated = Locations(nowcast)
                .Select(nowcast.Counts)
                .Where(counts => counts?.Horizon > empty)
                .Sum(counts => counts.Quantile(0.5)[^(empty + 1)]);
            var held = Sample.present([.. Locations(nowcast).Select(at => reported.CasesAt(at, last - empty))]).Sum();
            var periods = nowcast.Unfinished - empty;
            var (which, are) = (Last(periods) + (empty > 0 ? " with counts" : ""), periods == 1 ? "is" : "are");
            yield return (
                nowcast.IsJudged
                    ? $"The {which} {are} judged unfinished, from how steeply the counts fall."
                    : $"The {which} {are} still being reported, as the earlier revisions show."
            )
                + $" The {unit} of {Dates.iso(reported.Calendar.Start(last - empty))} has {held:0} cases so far, and "
                + $"should come to about {estimated:0}. Estimates stand in for the unfinished counts.{overrule}";
        }

        var faulty = Locations(nowcast)
            .Where(location => reported.CasesAt(location, last) >= 0 && double.IsNaN(completed.CasesAt(location, last)))
            .ToList();
        if (!nowcast.IsJudged && faulty.Count > 0)
        {
            yield return "The latest snapshot has lost many cases that the one before it had, for "
                + $"{Phrase.List(faulty, location => reported.Locations[location], 8)}. The earlier one is used there.";
        }
    }

    public static void Describe(Nowcast? nowcast, Manifest manifest)
    {
        manifest.Set(
            "delays",
            nowcast is null ? "none"
                : nowcast.IsJudged ? "judged"
                : "learnt"
        );
        manifest.Set("unfinished_periods", nowcast?.Unfinished ?? 0);
    }

    private static IEnumerable<int> Locations(Nowcast nowcast) => Enumerable.Range(0, nowcast.Reported.Locations.Count);
}
