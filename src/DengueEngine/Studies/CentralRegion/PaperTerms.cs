using DengueEngine.Data.Text;

namespace DengueEngine.Studies.CentralRegion;

/// <summary>The terms of the paper's equation 1, found under the names that its own sources give them.</summary>
internal static class PaperTerms
{
    /// <summary>The covariates that the reader has no role for, each with its spellings.</summary>
    private static readonly (string Name, string[] Spellings)[] Indices =
    [
        ("ozone", ["ozon", "o3"]),
        ("omega", ["omega", "verticalvelocity"]),
        ("nino12", ["nino12"]),
        ("nino4", ["nino4"]),
    ];

    private static readonly string[] Capitals = ["kualalumpur", "wpkl", "kl", "colombo", "simulateda"];

    /// <summary>
    /// The panel with each of the paper's indices under its usual name too, where just one column spells it.
    /// </summary>
    public static Panel WithIndices(Panel panel) =>
        Indices.Aggregate(panel, (sofar, index) =>
            !panel.HasCovariate(index.Name) && Candidates(panel, index.Name) is [var column]
                ? sofar.WithCovariate(index.Name, Each(panel, place => panel.Covariate(column, place)))
                : sofar
        );

    /// <summary>
    /// The panel with the capital's term: for the named location, else as it is, else for a usual capital.
    /// </summary>
    public static Panel WithCapital(Panel panel, string named)
    {
        var place =
            named.Length > 0 ? new NameIndex(panel.Locations).Find(named)
            : panel.HasCovariate(TermModule.Capital) ? -1
            : panel.Locations.ToList().FindIndex(location => PaperPlace.Spells(location, Capitals));
        return place >= 0
                ? panel.WithCovariate(
                    TermModule.Capital,
                    Each(panel, other => [.. Enumerable.Repeat(other == place ? 1.0 : 0, panel.Periods)])
                )
            : named.Length > 0 ? throw Spelling.Unknown("capital", named, panel.Locations)
            : panel;
    }

    /// <summary>Adds each of the paper's terms as used or lacked, and any other that is fitted as assumed.</summary>
    public static void List(Panel panel, Design design, PaperInputs inputs)
    {
        var fitted = Array.ConvertAll(design.Columns, column => column.Term);
        var papers = TermModule.published(panel.Calendar);
        foreach (var term in papers)
        {
            inputs.UsedOrLacked(
                term.Name,
                fitted.Contains(term) ? Source(panel, term.Covariate) : null,
                Obstacle(panel, term, design)
            );
        }

        foreach (var term in fitted.Except(papers))
        {
            inputs.Assumed(term.Name, "From the covariates setting.");
        }
    }

    private static string Source(Panel panel, string covariate)
    {
        var marked = panel.Locations.Where((_, place) => panel.Covariate(covariate, place).Max() > 0);
        return covariate == TermModule.Capital
            ? $"1 for {string.Join(", ", marked)}."
            : $"From the column {(Candidates(panel, covariate) is [var spelt] ? spelt : covariate)}.";
    }

    private static string Obstacle(Panel panel, Term term, Design design) =>
        design.Dropped.Contains(term) ? "It has no values, or does not vary, in the fitted periods."
        : panel.HasCovariate(term.Covariate) ? "The covariates setting leaves it out."
        : term.Covariate == TermModule.Capital ? "No location is a usual capital. Name one with the capital setting."
        : Candidates(panel, term.Covariate) is [_, _, ..] several
            ? $"{string.Join(" and ", several)} could each be it. Name one in the covariates setting."
        : "The data have no such column.";

    private static List<string> Candidates(Panel panel, string name) =>
        [
            .. from index in Indices
            where index.Name == name
            from column in panel.Covariates
            where column != name && PaperPlace.Spells(column, index.Spellings)
            select column,
        ];

    private static double[][] Each(Panel panel, Func<int, double[]> series) =>
        [.. Enumerable.Range(0, panel.Locations.Count).Select(series)];
}
