using ScottPlot;

namespace DengueEngine.Figures;

/// <summary>
/// The colours of every figure: Okabe and Ito's set, then Paul Tol's muted one, both safe for colour-blind readers.
/// </summary>
internal static class Palette
{
    public static readonly Color Observed = Color.FromHex("#222222");
    public static readonly Color Grey = Color.FromHex("#8C8C8C");
    public static readonly Color Blue = Color.FromHex("#0072B2");
    public static readonly Color Vermilion = Color.FromHex("#D55E00");
    public static readonly Color Green = Color.FromHex("#009E73");
    public static readonly Color Orange = Color.FromHex("#E69F00");
    public static readonly Color Pink = Color.FromHex("#CC79A7");
    public static readonly Color Sky = Color.FromHex("#56B4E9");
    public static readonly Color Indigo = Color.FromHex("#332288");
    public static readonly Color Wine = Color.FromHex("#882255");
    public static readonly Color Olive = Color.FromHex("#999933");
    public static readonly Color Purple = Color.FromHex("#AA4499");
    public static readonly Color Forest = Color.FromHex("#117733");
    public static readonly Color Rose = Color.FromHex("#CC6677");
    public static readonly Color Teal = Color.FromHex("#44AA99");

    /// <summary>
    /// Steps of this share of the colour wheel keep any number of hues apart, once the safe ones run out.
    /// </summary>
    private const double GoldenTurn = 0.618034;

    private static readonly Color[] Cycle =
    [
        Blue,
        Vermilion,
        Green,
        Orange,
        Pink,
        Sky,
        Indigo,
        Wine,
        Olive,
        Purple,
        Forest,
        Rose,
        Teal,
    ];

    // There are more models than safe colours, so models of different studies share some.
    private static readonly Dictionary<string, Color> Usual = new()
    {
        ["flat"] = Grey,
        ["seasonal"] = Orange,
        ["arima"] = Green,
        ["arimax-sisir"] = Vermilion,
        ["mlr"] = Sky,
        ["lstm"] = Pink,
        ["mlr-lstm"] = Indigo,
        ["mlr-lstm-sisir"] = Wine,
        ["rainfall-sir"] = Teal,
        ["poisson"] = Olive,
        ["nb"] = Sky,
        ["nb-spatial"] = Rose,
        ["nb-dynamic"] = Forest,
        ["nb-spatial-dynamic"] = Purple,
        ["endemic-epidemic"] = Pink,
        ["network"] = Teal,
        ["pooled-ar"] = Indigo,
        ["boosted"] = Olive,
        ["ensemble"] = Blue,
    };

    /// <summary>The colour of the n-th series of a figure that does not show models.</summary>
    public static Color Series(int index) =>
        index < Cycle.Length
            ? Cycle[index]
            : Color.FromHSL((float)(index * GoldenTurn % 1), 0.6f, 0.3f + index % 3 * 0.14f);

    /// <summary>The colour of a model that is drawn alone, or beside the other models of its study.</summary>
    public static Color Model(string name) => Unused(name, []);

    /// <summary>A colour for each of any models, no two alike. As many as can keep their usual one.</summary>
    public static IReadOnlyDictionary<string, Color> Models(IEnumerable<string> names)
    {
        Dictionary<string, Color> colours = [];
        var all = names.Distinct().ToList();
        foreach (var name in all.Where(Usual.ContainsKey).DistinctBy(name => Usual[name]).Union(all))
        {
            colours[name] = Unused(name, colours.Values);
        }

        return colours;
    }

    /// <summary>A name's usual colour, or else the first that is not taken.</summary>
    public static Color Unused(string name, IReadOnlyCollection<Color> taken) =>
        Usual.TryGetValue(name, out var usual) && !taken.Contains(usual)
            ? usual
            : Enumerable.Range(0, int.MaxValue).Select(Series).First(colour => !taken.Contains(colour));
}
