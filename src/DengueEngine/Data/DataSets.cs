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
    /// Loads a file, a catalogue name such as <c>sri-lanka</c>, or <c>simulated</c>. A pattern such as <c>mun*.csv</c>, a
    /// folder or a zip stands for its tables.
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
        var data = paths[0];
        var context = new ReadContext(options ?? new ReadOptions());
        var weather = context.Options.WeatherFiles.Select(path => TableFile.Read(path, context)).ToList();
        var (entry, files) = (PublicData.Find(data), RawFiles.Default.Telling(context.Options.Progress));
        var own =
            SimulatedData.Extents.ContainsKey(data) ? SimulatedData.Make(data)
            : entry is { IsExtract: false } ? PublicData.Load(entry, files)
            : null;
        Require.that(
            paths.Count == 1 || (own is null && entry is null),
            $"{data} is a whole data set, and cannot be read together with {Phrase.Quote(paths[^1])}."
        );
        var source = own is null && entry is null ? DataSource.Of(paths, context.Options) : DataSource.Named(data);
        var cases = own is null
            ? ReadCases(entry is null ? source.Files : [files.Fetch(entry.Files.Single())], weather, context)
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
        var set = Finish(source, own, Select(cases, context.Options.Locations), outlook, context);
        return earlier is null ? set : set.With(set.Panel, earlier, isCutByUser: false);
    }

    private static Cases ReadCases(IReadOnlyList<string> paths, List<RawTable> weather, ReadContext context)
    {
        if (paths is [var path] && !Path.Exists(path) && Path.GetFileNameWithoutExtension(path) == path)
        {
            string[] names = [.. SimulatedData.Extents.Keys, .. PublicData.Entries.Select(entry => entry.Name)];
            throw new InputException(
                $"{Phrase.Quote(path)}: there is no such file or data set.{Spelling.Suggest(path, names)} The data sets are: "
                    + $"{string.Join(", ", names)}."
            );
        }

        var tables = paths.SelectMany(file => TableFile.ReadAll(file, context)).ToList();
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

    /// <summary>Adds the map and the labels. <paramref name="own"/> is the data set of that name, or null for a file.</summary>
    private static DataSet Finish(DataSource source, DataSet? own, Cases cases, Panel? outlook, ReadContext context)
    {
        var (panel, shapes) = (cases.Panel, own?.LazyShapes ?? DataSet.NoShapes);
        var (name, entry) = (own?.Name ?? source.Name, source.Files.Count == 0 ? PublicData.Find(source.Name) : null);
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
            Warnings = [.. context.Warnings.Distinct()],
            Reading = [.. own?.Reading ?? entry?.About ?? [], .. context.Notes.Distinct()],
            Inputs = (own?.Inputs.AsEnumerable() ?? [])
                .Concat(context.Inputs)
                .DistinctBy(input => input.Key)
                .ToDictionary(),
        };
    }
}
