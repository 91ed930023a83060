using ScottPlot;
using SkiaSharp;

namespace DengueEngine.Figures;

/// <summary>Draws a figure: its charts, then the legend and the data's source in strips of their own, clear of the data.</summary>
internal sealed class FigureRenderer
{
    private const float PngScale = 1.6f;
    private const float Margin = 12;
    private const float LegendLine = 20;
    private const float SourceLine = 14;
    private const float Swatch = 22;

    private static readonly SKTypeface Face = SKTypeface.FromFamilyName(Typeface.Name);

    private readonly Figure figure;
    private readonly List<List<LegendEntry>> legend;
    private readonly List<List<string>> source;
    private readonly int chartsHeight;
    private readonly int height;

    public FigureRenderer(Figure figure, string credit)
    {
        this.figure = figure;
        foreach (var chart in figure.Charts)
        {
            chart.Finish(figure.Width / figure.Columns);
        }

        legend = Wrap(figure.Charts.SelectMany(chart => chart.Legend).DistinctBy(entry => entry.Label), EntryWidth);
        source = Wrap(credit.Split(' ', StringSplitOptions.RemoveEmptyEntries), word => TextWidth($"{word} ", 10));
        chartsHeight = (figure.Charts.Count + figure.Columns - 1) / figure.Columns * figure.ChartHeight;
        height = (int)(chartsHeight + legend.Count * LegendLine + source.Count * SourceLine + Margin);

        // ScottPlot draws a plot again whenever its axes moved, as they do the first time. That must not reach a file.
        using var nowhere = new SKNoDrawCanvas(figure.Width, height);
        Draw(nowhere);
    }

    public void WritePng(Stream stream)
    {
        using var surface = SKSurface.Create(new SKImageInfo((int)(figure.Width * PngScale), (int)(height * PngScale)));
        surface.Canvas.Scale(PngScale);
        Draw(surface.Canvas);
        using var pixels = surface.PeekPixels();
        pixels.Encode(stream, new SKPngEncoderOptions(SKPngEncoderFilterFlags.NoFilters, 6));
    }

    public void WriteSvg(Stream stream)
    {
        using var drawn = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(new SKRect(0, 0, figure.Width, height), drawn))
        {
            Draw(canvas);
        }

        stream.Write(
            System.Text.Encoding.UTF8.GetBytes(
                SvgText.Tidy(System.Text.Encoding.UTF8.GetString(drawn.ToArray()), figure.Width, height)
            )
        );
    }

    private void Draw(SKCanvas canvas)
    {
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, figure.Width, height, white);
        var width = figure.Width / figure.Columns;
        foreach (var (index, chart) in figure.Charts.Index())
        {
            var saved = canvas.Save();
            canvas.Translate(index % figure.Columns * width, index / figure.Columns * figure.ChartHeight);
            chart.Plot.RenderManager.ClearCanvasBeforeEachRender = false;
            chart.Plot.FigureBackground.Color = Colors.Transparent;
            chart.Plot.Render(canvas, new PixelRect(4, width - chart.RightPadding, figure.ChartHeight - 2, 4));
            canvas.RestoreToCount(saved);
        }

        var y = chartsHeight + 14f;
        foreach (var line in legend)
        {
            var x = (figure.Width - line.Sum(EntryWidth)) / 2 + 9;
            foreach (var entry in line)
            {
                DrawSwatch(canvas, entry, x, y - 4);
                DrawText(canvas, entry.Label, x + Swatch + 6, y, 12, Palette.Observed);
                x += EntryWidth(entry);
            }

            y += LegendLine;
        }

        foreach (var text in source.Select(words => string.Join(' ', words)))
        {
            DrawText(canvas, text, figure.Width - Margin - TextWidth(text, 10), y, 10, Color.FromHex("#666666"));
            y += SourceLine;
        }
    }

    private static void DrawSwatch(SKCanvas canvas, LegendEntry entry, float x, float y)
    {
        using var paint = new SKPaint { Color = entry.Colour.ToSKColor(), IsAntialias = true };
        switch (entry.Mark)
        {
            case Mark.Point:
                canvas.DrawCircle(x + Swatch / 2, y, 3.2f, paint);
                break;
            case Mark.Area:
                canvas.DrawRect(x, y - 6, Swatch, 12, paint);
                break;
            case Mark.Dashes:
                canvas.DrawRect(x, y - 1, 8, 2, paint);
                canvas.DrawRect(x + Swatch - 8, y - 1, 8, 2, paint);
                break;
            default:
                canvas.DrawRect(x, y - 1.2f, Swatch, 2.4f, paint);
                break;
        }
    }

    private static void DrawText(SKCanvas canvas, string text, float x, float y, float size, Color colour)
    {
        using var font = new SKFont(Face, size) { Subpixel = true };
        using var paint = new SKPaint { Color = colour.ToSKColor(), IsAntialias = true };
        canvas.DrawText(text, x, y, font, paint);
    }

    private static float TextWidth(string text, float size)
    {
        using var font = new SKFont(Face, size) { Subpixel = true };
        return font.MeasureText(text);
    }

    private static float EntryWidth(LegendEntry entry) => Swatch + 24 + TextWidth(entry.Label, 12);

    private List<List<T>> Wrap<T>(IEnumerable<T> items, Func<T, float> width)
    {
        List<List<T>> lines = [];
        foreach (var item in items)
        {
            if (lines.Count == 0 || lines[^1].Sum(width) + width(item) > figure.Width - 2 * Margin)
            {
                lines.Add([]);
            }

            lines[^1].Add(item);
        }

        return lines;
    }
}
