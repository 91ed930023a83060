using ScottPlot;

namespace DengueEngine.Figures;

/// <summary>The colours of every figure: Okabe and Ito's set, then Paul Tol's muted one, both safe for colour-blind readers.</summary>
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
    private static readonly Dictionary<string, Color> Models = new()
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
        ["pooled-ar"] = Indigo,
        ["boosted"] = Olive,
        ["ensemble"] = Blue,
    };

    /// <summary>The colour of the n-th series of a figure that does not show models.</summary>
    public static Color Series(int index) => Cycle[index % Cycle.Length];

    /// <summary>A model's colour, the same in every figure. An outside model's follows from its name.</summary>
    public static Color Model(string name) =>
        Models.TryGetValue(name, out var colour) ? colour : Series(name.Sum(letter => letter));
}
