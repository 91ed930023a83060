using Deedle;
using DengueEngine.Data.Catalogue;
using DengueEngine.Data.Maps;
using DengueEngine.Data.Reading;
using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;

namespace DengueEngine.Data;

/// <summary>The one way in for data.</summary>
public static class DataSets
{
    /// <summary>
    /// Loads a file, a catalogue name such as <c>sri-lanka</c>, or <c>simulated</c>. A pattern such as <c>mun*.csv</c>,
    /// a folder or a zip stands for its tables.
    /// </summary>
    /// <exception cref="InputException">A file is missing, faulty, ambiguous or beyond the limits.</exception>
    public static DataSet Load(string data, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        return LoadAll([data], options);
    }

    /// <summary>Loads several files, patterns or folders as one data set, such as a file for each year.</summary>
    /// <exception cref="InputException">A file is missing, faulty, ambiguous or beyond the limits.</exception>
    public static DataSet LoadAll(IReadOnlyList<string> paths, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        Require.that(paths.Count > 0, "Name at least one file.");
        return Read(paths, frame: null, new ReadContext(options ?? new ReadOptions()));
    }

    /// <summary>
    /// Reads a data frame as it would a file with those columns. Row keys that are dates or names count as a first
    /// column. Messages count the header as line 1.
    /// </summary>
    /// <param name="frame">The cases, in any layout that a file may have.</param>
    /// <param name="name">The name that results and figures carry.</param>
    /// <param name="options">How to read it, and any files of weather, population or shapes to join to it.</param>
    /// <exception cref="InputException">The frame is faulty, ambiguous or beyond the limits.</exception>
    public static DataSet Load<TRow>(Frame<TRow, string> frame, string name, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(frame);
        options ??= new ReadOptions();
        options = options with { DecimalMark = options.DecimalMark ?? DecimalMark.Point };
        return Read([name], frame.ToTable(), new ReadContext(options));
    }

    private static DataSet Read(IReadOnlyList<string> paths, Table? frame, ReadContext context)
    {
        var data = paths[0];
        var weather = context.Options.WeatherFiles.Select(path => TableFile.Read(path, context)).ToList();
        var (entry, files) = (
            frame is null ? PublicData.Find(data) : null,
            RawFiles.Default.Telling(context.Options.Progress)
        );
        var own =
            frame is null && SimulatedData.Extents.ContainsKey(data) ? SimulatedData.Make(data)
            : entry is { IsExtract: false } ? PublicData.Load(entry, files)
            : null;
        Require.that(
            paths.Count == 1 || (own is null && entry is null),
            $"{data} is a whole data set, and cannot be read together with {Phrase.Quote(paths[^1])}. "
                + "To rank models across several data sets, use dengue compare."
        );
        var source =
            own is null && entry is null && frame is null
                ? DataSource.Of(paths, context.Options)
                : DataSource.Named(data);
        var cases = own is null
            ? ReadCases(
                frame is not null
                    ? [TableFile.Read(frame, data, context)]
                    : ReadFiles(entry is null ? source.Files : [files.Fetch(entry.Files.Single())], context),
                weather,
                context
            )
            : new Cases(own.Panel, []) { Parents = own.Parents, Vintages = own.Vintages };

        if (
            own is not null
            && context.Options.Period is { } period
            && (period == ReportingPeriod.Month) != own.Panel.Calendar.IsMonthly
        )
        {
            context.Warn(
                own.Name,
                $"its counts are by the {own.Panel.Calendar.Unit}, and --period does not change that."
            );
        }

        (Panel? outlook, Panel? earlier) = (null, null);
        if (context.Options.PopulationFile is { } population)
        {
            cases = cases with { Panel = PopulationJoin.Apply(cases, TableFile.Read(population, context), context) };
        }

        if (weather.Count > 0)
        {
            (var joined, outlook, earlier) = WeatherJoin.Apply(cases, weather, context);
            cases = cases with { Panel = joined };
        }

        if (context.Options.NeighboursFile is { } neighbours)
        {
            cases = cases with
            {
                Panel = cases.Panel.WithNeighbours(NeighbourList.Read(neighbours, cases.Index, context)),
            };
        }

        if (context.Options.AsOf is { } date)
        {
            (cases, outlook) = (cases.AsOf(date, source.Label, context), null);
        }

        context.CheckNamedColumns();
        var set = Finish(source, own, entry, Select(cases, context.Options.Locations), outlook, context);
        return earlier is null ? set : set.With(set.Panel, earlier, isCutByUser: false);
    }

    private static List<RawTable> ReadFiles(IReadOnlyList<string> paths, ReadContext context)
    {
        if (paths is [var path] && !Path.Exists(path) && Path.GetFileNameWithoutExtension(path) == path)
        {
            string[] names = [.. SimulatedData.Extents.Keys, .. PublicData.Entries.Select(entry => entry.Name)];
            throw new InputException(
                $"{Phrase.Quote(path)}: there is no such file or data set.{Spelling.Suggest(path, names)} The "
                    + "data sets are: "
                    + $"{string.Join(", ", names)}."
            );
        }

        return TableFile.ReadAll(paths, context);
    }

    private static Cases ReadCases(List<RawTable> tables, List<RawTable> weather, ReadContext context)
    {
        if (context.Options.PopulationFile is null)
        {
            context.CheckNamedColumns();
        }

        return CaseTable.Read(tables.Select(table => BorrowedDates.Join(table, weather, context)), context);
    }

    private static Cases Select(Cases cases, IReadOnlyList<string> names)
    {
        if (names.Count == 0)
        {
            return cases;
        }

        var index = cases.Index;
        var positions = names.Select(name =>
            index.Find(name) is >= 0 and var found ? found : throw Spelling.Unknown("location", name, index.Names)
        );
        return cases with { Panel = cases.Panel.Select([.. positions.Distinct()]) };
    }

    /// <summary>
    /// Adds the map and the labels. <paramref name="own"/> is the data set of that name, or null for a file.
    /// </summary>
    private static DataSet Finish(
        DataSource source,
        DataSet? own,
        CatalogueEntry? entry,
        Cases cases,
        Panel? outlook,
        ReadContext context
    )
    {
        var (panel, shapes) = (cases.Panel, own?.LazyShapes ?? DataSet.NoShapes);
        var name = own?.Name ?? source.Name;
        var beside = source.Files is [var first, ..]
            ? Path.Combine(Path.GetDirectoryName(first) ?? "", $"{name}.geojson")
            : null;
        if ((context.Options.ShapesFile ?? (File.Exists(beside) ? beside : null)) is { } map)
        {
            shapes = new(ShapeJoin.Read(map, cases.Index, required: context.Options.ShapesFile is not null, context));
            panel = context.Options.NeighboursFile is null ? ShapeJoin.WithBorders(panel, shapes.Value) : panel;
        }

        var simulated = SimulatedData.Made(panel);
        return new DataSet(name, panel, simulated ? SimulatedData.Source : own?.Source ?? entry?.Source ?? source.Label)
        {
            IsSimulated = simulated,
            LazyShapes = shapes,
            Outlook = outlook,
            Vintages = cases.Vintages?.Select(panel.Locations),
            Basis = cases.Basis,
            Parents = cases.Parents,
            Labels = own?.Labels ?? new(cases.Labels),
            Warnings = [.. context.Warnings.Distinct()],
            Reading = [.. own?.Reading ?? entry?.About ?? [], .. context.Notes.Distinct()],
            Inputs = (own?.Inputs.AsEnumerable() ?? [])
                .Concat(context.Inputs)
                .DistinctBy(input => input.Key)
                .ToDictionary(),
        };
    }
}
