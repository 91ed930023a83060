using System.Collections.ObjectModel;

namespace DengueEngine.Exchange;

/// <summary>Which of other people's forecasts to score, and how.</summary>
internal sealed record ScoreOptions
{
    /// <summary>The value that a row must have in each of these columns, such as target or age_group.</summary>
    public IReadOnlyDictionary<string, string> Task { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The quantile levels to score on; when empty, those that all forecasts share.</summary>
    public IReadOnlyList<double> Levels { get; init; } = [];

    /// <summary>The horizon of a forecast's first week in Mosqlimate's layout, which names no origin.</summary>
    public int FirstHorizon { get; init; } = 1;

    /// <summary>Whether a location that the counts lack is passed over, or an error.</summary>
    public bool SkipOtherLocations { get; init; }
}

/// <summary>What the user should know about a scoring: what was assumed, and how much was left out.</summary>
internal sealed class ScoreNotes
{
    private readonly List<string> said = [];
    private readonly SortedDictionary<string, int> leftOut = new(StringComparer.Ordinal);

    public IEnumerable<string> All =>
        said.Distinct().Concat(leftOut.Select(reason => $"Left out {reason.Value} {reason.Key}."));

    public void Say(string note) => said.Add(note);

    public void LeaveOut(string what, int count = 1)
    {
        if (count > 0)
        {
            leftOut[what] = leftOut.GetValueOrDefault(what) + count;
        }
    }
}
