namespace DengueEngine.Figures;

/// <summary>One or more charts in a grid, with one legend beneath them. Sizes are in CSS pixels.</summary>
internal sealed class Figure(int columns = 1, int chartHeight = 340, int width = 900)
{
    private readonly List<Chart> charts = [];

    public int Columns => columns;

    public int ChartHeight => chartHeight;

    public int Width => width;

    public IReadOnlyList<Chart> Charts => charts;

    /// <summary>Adds a chart in the next free cell, row by row.</summary>
    public Chart Add(string title, string xLabel, string yLabel)
    {
        charts.Add(new Chart(title, xLabel, yLabel));
        return charts[^1];
    }
}
