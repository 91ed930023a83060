using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Distance;

namespace DengueEngine.Data.Maps;

/// <summary>Which outlines border on which.</summary>
internal static class Borders
{
    /// <summary>About a kilometre, in degrees. Simplified outlines leave slivers between true neighbours.</summary>
    private const double Tolerance = 0.01;

    /// <summary>
    /// For each outline, the positions of the later ones within the tolerance. A null outline has no neighbour.
    /// </summary>
    public static int[][] Find(IReadOnlyList<Geometry?> outlines)
    {
        var index = new STRtree<int>();
        var edges = new IndexedFacetDistance?[outlines.Count];
        foreach (var (position, outline) in outlines.Index().Where(entry => entry.Item is { IsEmpty: false }))
        {
            index.Insert(outline!.EnvelopeInternal, position);
            edges[position] = new IndexedFacetDistance(outline);
        }

        return
        [
            .. outlines.Select(
                (outline, here) =>
                    edges[here] is not { } near
                        ? []
                        : index
                            .Query(Around(outline!))
                            .Where(there =>
                                there > here
                                && (near.Distance(outlines[there]) <= Tolerance || Nest(outline!, outlines[there]!))
                            )
                            .ToArray()
            ),
        ];
    }

    private static Envelope Around(Geometry outline)
    {
        var box = outline.EnvelopeInternal.Copy();
        box.ExpandBy(Tolerance);
        return box;
    }

    /// <summary>
    /// An enclave that was drawn on top of its surroundings, without a hole, is near none of their edges.
    /// </summary>
    private static bool Nest(Geometry one, Geometry other) =>
        SimplePointInAreaLocator.IsContained(one.Coordinate, other)
        || SimplePointInAreaLocator.IsContained(other.Coordinate, one);
}
