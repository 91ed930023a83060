using System.Text;
using ScottPlot;
using SkiaSharp;

namespace DengueEngine.Figures;

/// <summary>Draws a figure: its charts, then the legend and the data's source in strips of their own.</summary>
internal sealed class FigureRenderer : IDisposable
{
    private const float ScreenScale = 1.6f;
    private const double PrintDotsPerInch = 300;
    private const double MillimetresPerInch = 25.4;
    private const double PointsPerInch = 72;

    /// <summary>The part of a chart's width that its y axis and margins take from a title.</summary>
    private const float AxisRoom = 70;
    private const float Margin = 12;
    private const float LegendLine = 20;
    private const float SourceLine = 14;
    private const float Swatch = 22;

    private readonly Figure figure;
    private readonly List<List<LegendEntry>> legend;
    private readonly List<List<string>> source;
    private readonly int chartsHeight;
    private readonly int height;
    private readonly FigureLayout layout;
    private readonly bool printed;
    private readonly SKPicture picture;

    /// <summary>The texts that are drawn as outlines, in part or whole.</summary>
    private readonly List<string> outlined;

    /// <summary>Draws the figure once for all formats: at its own size, or to print so many millimetres wide.</summary>
    public FigureRenderer(Figure figure, string credit, double? millimetres = null)
    {
        this.figure = figure;
        (layout, printed) = (FigureLayout.Of(figure, millimetres), millimetres is not null);
        foreach (var chart in figure.Charts)
        {
            chart.Finish(layout.ChartWidth);
        }

        var room = layout.Width - 2 * Margin;
        legend = Wrap(
            figure.Charts.SelectMany(chart => chart.Legend).DistinctBy(entry => entry.Label),
            EntryWidth,
            room
        );
        source = Wrap(
            credit.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            word => TextWidth($"{word} ", 10),
            room
        );
        chartsHeight = (figure.Charts.Count + layout.Columns - 1) / layout.Columns * figure.ChartHeight;
        height = (int)(chartsHeight + legend.Count * LegendLine + source.Count * SourceLine + Margin);

        var labels = figure
            .Charts.SelectMany(chart => new[] { chart.Plot.Axes.Title.Label, chart.Plot.Axes.Bottom.Label })
            .Select(label => (Style: label, label.Text))
            .ToList();
        if (layout.ChartWidth < figure.Width / figure.Columns)
        {
            labels.ForEach(label => label.Style.Text = Fold(label.Style));
        }

        // ScottPlot draws a plot again whenever its axes moved, as they do the first time. That must not reach a file.
        using var nowhere = new SKNoDrawCanvas(layout.Width, height);
        Draw(nowhere, []);

        // Only now do the axes have their ticks.
        List<ShapedLabels> shaped = [.. figure.Charts.Select(chart => new ShapedLabels(chart.Plot))];
        var texts = legend.SelectMany(line => line).Select(entry => entry.Label).Append(credit);
        outlined = [.. shaped.SelectMany(own => own.Texts).Concat(texts).Where(text => !Lettering.IsPlain(text))];
        using var recorder = new SKPictureRecorder();
        Draw(recorder.BeginRecording(new SKRect(0, 0, layout.Width, height)), shaped);
        picture = recorder.EndRecording();
        shaped.ForEach(own => own.Dispose());
        labels.ForEach(label => label.Style.Text = label.Text);
    }

    /// <summary>The endings of the files that <see cref="Write"/> makes.</summary>
    public static IReadOnlyList<string> Formats { get; } = ["png", "svg", "pdf"];

    private double InchesPerPixel => layout.Millimetres / MillimetresPerInch / layout.Width;

    public void Write(string format, Stream stream)
    {
        Action<Stream> write = format switch
        {
            "png" => WritePng,
            "svg" => WriteSvg,
            "pdf" => WritePdf,
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        write(stream);
    }

    public void Dispose() => picture.Dispose();

    private void WritePdf(Stream stream)
    {
        var scale = (float)(InchesPerPixel * PointsPerInch);
        using var document = SKDocument.CreatePdf(stream);
        var canvas = document.BeginPage(layout.Width * scale, height * scale);
        canvas.Scale(scale);
        picture.Playback(canvas);
        document.Close();
    }

    private void WritePng(Stream stream)
    {
        var scale = printed ? (float)(InchesPerPixel * PrintDotsPerInch) : ScreenScale;
        using var surface = SKSurface.Create(new SKImageInfo((int)(layout.Width * scale), (int)(height * scale)));
        surface.Canvas.Scale(scale);
        picture.Playback(surface.Canvas);
        using var pixels = surface.PeekPixels();
        pixels.Encode(stream, new SKPngEncoderOptions(SKPngEncoderFilterFlags.NoFilters, 6));
    }

    private void WriteSvg(Stream stream)
    {
        using var drawn = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(new SKRect(0, 0, layout.Width, height), drawn))
        {
            picture.Playback(canvas);
        }

        var svg = SvgText.Tidy(Encoding.UTF8.GetString(drawn.ToArray()), layout.Width, height);
        svg = SvgText.Described(svg, outlined);
        stream.Write(Encoding.UTF8.GetBytes(printed ? SvgText.Sized(svg, layout.Millimetres) : svg));
    }

    private void Draw(SKCanvas canvas, List<ShapedLabels> shaped)
    {
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, layout.Width, height, white);
        var width = layout.ChartWidth;
        foreach (var (index, chart) in figure.Charts.Index())
        {
            var saved = canvas.Save();
            canvas.Translate(index % layout.Columns * width, index / layout.Columns * figure.ChartHeight);
            chart.Plot.RenderManager.ClearCanvasBeforeEachRender = false;
            chart.Plot.FigureBackground.Color = Colors.Transparent;
            chart.Plot.Render(canvas, new PixelRect(4, width - chart.RightPadding, figure.ChartHeight - 2, 4));
            shaped.ElementAtOrDefault(index)?.Draw(canvas);
            canvas.RestoreToCount(saved);
        }

        var y = chartsHeight + 14f;
        foreach (var line in legend)
        {
            var x = (layout.Width - line.Sum(EntryWidth)) / 2 + 9;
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
            DrawText(canvas, text, layout.Width - Margin - TextWidth(text, 10), y, 10, Color.FromHex("#666666"));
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

    private static void DrawText(SKCanvas canvas, string text, float x, float y, float size, Color colour) =>
        new Lettering(size).Draw(canvas, text, x, y, colour.ToSKColor());

    private static float TextWidth(string text, float size) => new Lettering(size).Width(text);

    private static float EntryWidth(LegendEntry entry) => Swatch + 24 + TextWidth(entry.Label, 12);

    /// <summary>A title or an axis's label, on as many lines as a narrowed chart needs.</summary>
    private string Fold(LabelStyle label)
    {
        var lettering = new Lettering(label.FontSize, label.Bold);
        var lines = Wrap(label.Text.Split(' '), word => lettering.Width($"{word} "), layout.ChartWidth - AxisRoom);
        return string.Join('\n', lines.Select(words => string.Join(' ', words)));
    }

    private static List<List<T>> Wrap<T>(IEnumerable<T> items, Func<T, float> width, float room)
    {
        List<List<T>> lines = [];
        foreach (var item in items)
        {
            if (lines.Count == 0 || lines[^1].Sum(width) + width(item) > room)
            {
                lines.Add([]);
            }

            lines[^1].Add(item);
        }

        return lines;
    }
}
