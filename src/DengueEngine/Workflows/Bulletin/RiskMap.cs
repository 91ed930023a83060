using DengueEngine.Figures;
using DengueEngine.Reports;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Simplify;

namespace DengueEngine.Workflows;

/// <summary>The locations on a map: for the page, with alerts, names and links, and as a figure's files.</summary>
internal sealed class RiskMap(Situation situation, Words words)
{
    // The longer side and the margin of the picture, in half pixels, and the size of a name's letters.
    private const int Size = 1100;
    private const int Margin = 110;
    private const int LetterHeight = 24;
    private const int LetterWidth = 13;
    private const int MostNames = 70;

    private readonly List<(LocationRisk Risk, Geometry Shape)> places =
    [
        .. from risk in situation.Risks
        where situation.Request.Data.Shapes.GetValueOrDefault(risk.Name) is { IsEmpty: false }
        select (risk, situation.Request.Data.Shapes[risk.Name]),
    ];

    public bool CanBeDrawn => situation.Risks.Count > 1 && places.Count > 0;

    /// <summary>The chance of an outbreak, or the highest median where no location has a threshold.</summary>
    public Figure Figure()
    {
        double Value(LocationRisk risk) => situation.HasThresholds ? 100 * risk.Chance : risk.Medians.Max();
        var scale = situation.HasThresholds
            ? new ColourScale(words["map.chance"], 0, 100)
            : new ColourScale(words["map.median"], 0, situation.Risks.Max(Value));
        var figure = new Figure(chartHeight: 420, width: 460);
        var inOrder = places.OrderBy(place => place.Risk.Location);
        figure.Add("", "", "").Map(inOrder.Select(place => (place.Risk.Name, place.Shape, Value(place.Risk))), scale);
        return figure;
    }

    public Markup Inline(Func<LocationRisk, string> address)
    {
        var extent = places.Aggregate(new Envelope(), (box, place) => box.ExpandedBy(place.Shape.EnvelopeInternal));
        var squeeze = ColourCharts.Squeeze(extent);
        var scale = Size / Math.Max(1e-9, Math.Max(extent.Width * squeeze, extent.Height));
        (int X, int Y) Pixel(Coordinate point) =>
            (
                Margin + (int)((point.X - extent.MinX) * squeeze * scale),
                LetterHeight + (int)((extent.MaxY - point.Y) * scale)
            );
        string Ring(Polygon part)
        {
            var kept = DouglasPeuckerLineSimplifier.Simplify(part.ExteriorRing.Coordinates, 1 / scale);
            return $"M{string.Join(' ', kept.Select(Pixel).Select(point => $"{point.X} {point.Y}"))}z";
        }

        // The largest go first, so that an enclave is drawn over the hole in its neighbour.
        var shapes = places
            .OrderByDescending(place => place.Shape.EnvelopeInternal.Area)
            .Select(
                Markup (place) =>
                    $"<a href=\"{address(place.Risk)}\"><title>{place.Risk.Label}: "
                    + $"{words[$"status.{RiskTable.Status(place.Risk)}"]}</title>"
                    + $"<path class=\"{RiskTable.Status(place.Risk)}\" "
                    + $"d=\"{string.Concat(Parts(place.Shape).Select(Ring))}\"/></a>"
            );
        var (right, bottom) = Pixel(new Coordinate(extent.MaxX, extent.MinY));
        var (width, height) = (right + Margin, bottom + LetterHeight);
        var key = RiskTable
            .Statuses.Intersect(places.Select(place => RiskTable.Status(place.Risk)))
            .Select(Markup (status) => $"{RiskTable.Badge(status, words)} ");
        return $"""
            <figure class="map"><svg viewBox="0 0 {width} {height}" width="{width / 2}" height="{height / 2}">
            {shapes}<g class="names">{Names(Pixel)}</g></svg>
            <figcaption><p>{key}</p>{words["map.caption"]}</figcaption></figure>
            """;
    }

    private static IEnumerable<Polygon> Parts(Geometry shape) => PolygonExtracter.GetPolygons(shape).Cast<Polygon>();

    /// <summary>Names go down the ranking, each where it covers none before it.</summary>
    private IEnumerable<Markup> Names(Func<Coordinate, (int X, int Y)> pixel)
    {
        List<Envelope> taken = [];
        foreach (var (risk, shape) in places.TakeWhile(_ => taken.Count < MostNames))
        {
            var (x, y) = pixel((Parts(shape).MaxBy(part => part.Area) ?? shape).Centroid.Coordinate);
            var name = Ticks.Shorten(risk.Label);
            var reach = LetterWidth * name.Length / 2;
            var room = new Envelope(x - reach, x + reach, y - LetterHeight, y);
            if (!taken.Exists(room.Intersects))
            {
                taken.Add(room);
                yield return $"<text x=\"{x}\" y=\"{y + LetterHeight / 3}\">{name}</text>";
            }
        }
    }
}
