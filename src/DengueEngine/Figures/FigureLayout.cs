namespace DengueEngine.Figures;

/// <summary>The grid on which a figure is drawn, in CSS pixels, and the width at which it is printed.</summary>
internal sealed record FigureLayout(int Columns, int Width, double Millimetres)
{
    private const double LeastMillimetres = 50;
    private const double MostMillimetres = 500;

    /// <summary>At this scale a label of 12 pixels prints at 7 points, which journals accept.</summary>
    private const double PixelsPerMillimetre = 5;

    /// <summary>A chart with dates and an axis label is unreadable below this width.</summary>
    private const int NarrowestChart = 300;

    /// <summary>
    /// Charts narrower than this by design are the cells of a matrix, whose arrangement has a meaning.
    /// </summary>
    private const int WidestCell = 340;

    public int ChartWidth => Width / Columns;

    public static void Check(double? millimetres) =>
        Require.that(
            millimetres is null or (>= LeastMillimetres and <= MostMillimetres),
            $"A figure's width must be from {LeastMillimetres} to {MostMillimetres} millimetres."
        );

    /// <summary>
    /// The text keeps its printed size: charts get narrower, then fewer to a row. Only a matrix shrinks.
    /// </summary>
    public static FigureLayout Of(Figure figure, double? millimetres)
    {
        Check(millimetres);
        if (millimetres is not { } printed)
        {
            return new(figure.Columns, figure.Width, figure.Width / PixelsPerMillimetre);
        }

        var (width, designed) = ((int)(printed * PixelsPerMillimetre), figure.Width / figure.Columns);
        var columns = designed > WidestCell ? Math.Clamp(width / NarrowestChart, 1, figure.Columns) : figure.Columns;
        return new(columns, Math.Max(width, columns * Math.Min(designed, NarrowestChart)), printed);
    }
}
