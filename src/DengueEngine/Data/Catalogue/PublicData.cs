using DengueEngine.Data.Maps;
using NetTopologySuite.Geometries;

namespace DengueEngine.Data.Catalogue;

/// <summary>
/// A public panel. Source is the short credit for a figure's corner, and a prefix picks raw files by the start of their
/// names.
/// </summary>
internal sealed record CatalogueEntry(
    string Name,
    string Extent,
    string Source,
    string Credit,
    string Faults,
    string[] Prefixes,
    Func<RawFiles, Recipes.Result>? Build
)
{
    public bool HasPopulation { get; init; } = true;

    /// <summary>Whether it is one raw file of many panels, which has no recipe and is read by the options.</summary>
    public bool IsExtract => Build is null;

    public IEnumerable<RawFile> Files =>
        RawFiles.All.Where(file => Prefixes.Any(prefix => file.Name.StartsWith(prefix, StringComparison.Ordinal)));

    public string[] About => [$"Credit: {Credit}", $"Known faults: {Faults}"];

    public DataSet Label(
        Panel panel,
        Lazy<IReadOnlyDictionary<string, Geometry>> shapes,
        IReadOnlyDictionary<string, string>? parents = null,
        Lazy<Dictionary<string, string>>? labels = null
    ) =>
        new(Name, panel, Source)
        {
            Parents = parents ?? new Dictionary<string, string>(),
            LazyShapes = shapes,
            Labels = labels ?? new(() => []),
            Inputs = Files.ToDictionary(file => file.Name, file => file.Sha256),
            Reading = About,
        };
}

/// <summary>
/// The catalogue. The engine ships no one else's data: it fetches the raw files and builds each panel from them.
/// </summary>
internal static class PublicData
{
    private const string Nino = "Niño indices: NOAA Climate Prediction Center.";
    private const string OpenDengue =
        "OpenDengue (Clarke et al. 2024): CC BY 4.0 by its site, and CC BY-SA 4.0 by its metadata.";
    private const string MalaysianCases = "Cases: data.gov.my, by way of DataKind SG (an MIT-licensed repository).";
    private const string MalaysianFaults =
        "14 weeks are missing, among them the incomplete week of 2014-03-30, which is masked.";

    public static IReadOnlyList<CatalogueEntry> Entries { get; } =
    [
        new(
            "sri-lanka",
            "25 districts, 990 weeks from 2007-01-06, with shapes; rain, temperature, humidity, Niño 1+2 and 4",
            "Epidemiology Unit, Sri Lanka; Open-Meteo; NOAA; OCHA",
            "Cases: Epidemiology Unit, Ministry of Health, transcribed by T. Talagala (denguedatahub, GPL-3). "
                + "Weather: Open-Meteo (CC BY 4.0). "
                + $"Census: Department of Census and Statistics (no terms stated). Shapes: OCHA (CC BY-IGO). {Nino}",
            "2021-07-17 to 2022-12-30 is masked, as large counts seem to have lost a digit. "
                + "Other years hold 53% to 103% of the official totals, "
                + "and a few zeros are probably missing returns. The weather has a step in 2017, "
                + "probably a change of weather model.",
            ["sri-lanka/", "enso/"],
            Recipes.SriLanka
        ),
        ForecastingProject("san-juan", "San Juan", "1,196 weeks from 1990-04-30", "san_juan", "sj"),
        ForecastingProject("iquitos", "Iquitos", "676 weeks from 2000-07-01", "iquitos", "iq"),
        new(
            "malaysia",
            "15 states, 271 weeks from 2010-02-21, with shapes; Niño 1+2 and 4",
            "data.gov.my; Department of Statistics Malaysia; NOAA",
            $"{MalaysianCases} Census and shapes: Department of Statistics Malaysia (its open data licence). {Nino}",
            $"{MalaysianFaults} Kuala Lumpur and Putrajaya are one unit. The map has islands and two main parts.",
            ["malaysia/weekly-dengue", "malaysia/census", "malaysia/administrative", "enso/"],
            Recipes.Malaysia
        ),
        new(
            "selangor",
            "173 weeks from 2012-01-01; rain, temperature, humidity",
            "data.gov.my; weather probably MetMalaysia",
            $"{MalaysianCases} Census: Department of Statistics Malaysia (its open data licence). "
                + "Weather: two research repositories, probably from MetMalaysia (no terms stated).",
            $"{MalaysianFaults} Rain is that of one gauge, at KLIA.",
            ["malaysia/weekly-dengue", "malaysia/census", "malaysia/Rain", "malaysia/selangor"],
            Recipes.Selangor
        ),
        new(
            "vietnam",
            "63 provinces, 156 months from 1998-01, with shapes; rain (mm a day), temperature, humidity",
            "OpenDengue, ERA5-Land and WorldPop, by way of DHIS2",
            "DHIS2 climate-health-data, from OpenDengue (CC BY 4.0), ERA5-Land and WorldPop.",
            "Rain is in mm a day, not a month's sum. Provinces go by their ISO 3166-2 codes.",
            ["vietnam/"],
            Recipes.Vietnam
        ),
        new(
            "brazil",
            "27 states, 804 weeks from 2010-01-03",
            "Ministry of Health, Brazil (SINAN); Infodengue-Mosqlimate",
            "Ministry of Health (SINAN), by way of Infodengue-Mosqlimate and Imperial College's entry to its sprint "
                + "(a GPL-3 repository).",
            "The last four weeks are unfinished.",
            ["brazil/DengueCases"],
            Recipes.Brazil
        )
        {
            HasPopulation = false,
        },
        new(
            "brazil-municipalities",
            "5,482 municipalities in 27 states and one location for the rest, 613 weeks from 2013-12-29",
            "Ministry of Health, Brazil (SINAN, DATASUS TabNet)",
            "Ministry of Health (SINAN), as exported from DATASUS TabNet for PreviDengue (an MIT-licensed repository).",
            "Cases go by place of infection, which is unknown for three in ten: those are \"000000 Ignorado ou "
                + "exterior\". "
                + "2021 and 2022 go by place of notification instead, so every town has a step there. A year's file "
                + "holds its notifications, so its last weeks include some cases of the year before. "
                + "The last weeks of 2025 are unfinished.",
            ["tabnet/"],
            Recipes.BrazilianMunicipalities
        )
        {
            HasPopulation = false,
        },
        new(
            "colombia",
            "1,063 municipalities in 33 departments, 678 weeks from 2006-12-31",
            "Ministry of Health, Colombia; OpenDengue",
            $"Ministry of Health, by way of {OpenDengue}",
            "The source omits zeros, so a week without a report is taken as zero.",
            ["opendengue/colombia"],
            Recipes.Colombia
        )
        {
            HasPopulation = false,
        },
        new(
            "philippines",
            "126 provinces and cities in 17 regions, 262 weeks from 2016-01-10",
            "Department of Health, Philippines",
            "Department of Health, by way of T. Talagala's denguedatahub (GPL-3).",
            "The week of 2019-01-06 is missing everywhere, and three weeks in November for some regions. "
                + "Davao Occidental starts in 2017.",
            ["philippines/"],
            Recipes.Philippines
        )
        {
            HasPopulation = false,
        },
        Extract("SEARO", "South-East Asia", "Thailand has a step in 2003. Indonesia has 46 names for 38 provinces."),
        Extract("WPRO", "the Western Pacific", "Taiwan's districts omit zeros, which are put back."),
    ];

    public static CatalogueEntry? Find(string name) => Entries.FirstOrDefault(entry => entry.Name == name);

    /// <summary>
    /// The cached panel, built first if need be. Processes that build at once write the same bytes, each atomically.
    /// </summary>
    public static DataSet Load(CatalogueEntry entry, RawFiles? files = null)
    {
        files ??= RawFiles.Default;
        var path = PanelCache.PathOf(entry, files);
        return PanelCache.Read(path, entry) ?? Build(entry, files, path);
    }

    private static DataSet Build(CatalogueEntry entry, RawFiles files, string path)
    {
        var (panel, shapes, parents, labels) = entry.Build!(files);
        var data = entry.Label(ShapeJoin.WithBorders(panel, shapes), new(shapes), parents, new(labels ?? []));
        try
        {
            PanelCache.Write(path, entry, data);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return data; // A cache that cannot be written, such as a shared one, costs only time.
        }

        return PanelCache.Read(path, entry) ?? data;
    }

    private static CatalogueEntry Extract(string office, string region, string faults) =>
        new(
            $"opendengue-{office.ToLowerInvariant()}",
            $"the countries of {region}, by week or month; choose one with --where adm_0_name=NAME",
            "OpenDengue V1.3",
            $"Ministries of health and WHO, by way of {OpenDengue}",
            faults,
            [$"opendengue/Temporal_extract_{office}"],
            Build: null
        );

    private static CatalogueEntry ForecastingProject(
        string name,
        string city,
        string extent,
        string prefix,
        string code
    ) =>
        new(
            name,
            $"{extent}; rain, temperature, humidity",
            "Dengue Forecasting Project 2015; NOAA",
            "Dengue Forecasting Project 2015: Puerto Rico Department of Health, CDC, NAMRU-6 and UC Davis (CC BY 4.0). "
                + "Weather: NOAA, as joined for DrivenData's DengAI (no terms stated).",
            "Each year has 52 weeks from 1 January, so its last has 8 or 9 days. A few weeks have no weather.",
            [$"noaa/{prefix}", "noaa/dengue_features"],
            files => Recipes.ForecastingProject(files, city, prefix, code)
        );
}
