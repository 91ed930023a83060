using System.Security.Cryptography;
using DengueEngine.Data;
using DengueEngine.Data.Catalogue;

namespace DengueEngine.Tests.Reading;

public sealed class CatalogueTests : ReadingTest
{
    private static readonly byte[] Content = Utf8("a,b|1,2");
    private static readonly RawFile Pinned = new(
        "made/up.csv",
        Content.Length,
        System.Convert.ToHexStringLower(SHA256.HashData(Content)),
        ""
    );

    /// <summary>The sums and means are those of panels that a separate program made from the same raw files.</summary>
    [DataTheory]
    [InlineData("sri-lanka", 25, 990, 763469, 1900, 832318.7, 39.0425, 26.1059, 80.5059, 0.0474, 0.0075)]
    [InlineData("san-juan", 1, 1196, 46454, 0, 2358811.2, 33.5223, 26.0776, 78.4889)]
    [InlineData("iquitos", 1, 676, 5115, 0, 426525.3, 62.7783, 24.6942, 88.8636)]
    [InlineData("malaysia", 15, 271, 245518, 210, 1906412.5, -0.2052, -0.1768)]
    [InlineData("selangor", 1, 173, 95428, 14, 5869692.9, 38.6422, 28.0185, 80.3469)]
    [InlineData("vietnam", 63, 156, 1059077, 216, 1384838.7, 5.0523, 23.8516, 80.3456)]
    public void A_panel_agrees_with_another_programs(
        string name,
        int locations,
        int periods,
        double cases,
        int missing,
        double population,
        params double[] covariates
    )
    {
        var panel = PublicData.Load(PublicData.Find(name)!, new RawFiles(Box["home"], Conditions.Mirror)).Panel;
        double[] All(Func<int, double[]> series) => [.. Enumerable.Range(0, locations).SelectMany(series)];
        Assert.Equal((locations, periods), (panel.Locations.Count, panel.Periods));
        Assert.Equal(
            (cases, missing),
            (Sample.present(All(panel.Cases)).Sum(), TimeSeries.countMissing(All(panel.Cases)))
        );
        Assert.Equal(population, Sample.mean(All(panel.Population)), 0.1);
        Assert.Equal(
            covariates,
            panel.Covariates.Select(covariate => Sample.mean(All(location => panel.Covariate(covariate, location)))),
            (one, other) => Math.Abs(one - other) < 1e-3
        );
    }

    /// <summary>The sums are those of pandas on the raw files.</summary>
    [DataTheory]
    [InlineData("philippines", 126, 262, 1_149_512, 17)]
    [InlineData("brazil", 27, 804, 22_620_763, 0)]
    public void A_panel_of_counts_keeps_its_parents_in_the_cache(
        string name,
        int locations,
        int periods,
        double cases,
        int parents
    )
    {
        var (entry, files) = (PublicData.Find(name)!, new RawFiles(Box["home"], Conditions.Mirror));
        PublicData.Load(entry, files);
        var data = PanelCache.Read(PanelCache.PathOf(entry, files), entry)!;
        Assert.Equal(
            (locations, periods, cases, parents, false),
            (
                data.Panel.Locations.Count,
                data.Panel.Periods,
                Total(data.Panel),
                data.Parents.Values.Distinct().Count(),
                data.Panel.HasPopulation
            )
        );
    }

    [DataFact]
    public void An_extract_gives_any_one_country()
    {
        var where = new Dictionary<string, string> { ["adm_0_name"] = "Thailand", ["S_res"] = "Admin1" };
        var data = DataSets.Load("opendengue-searo", new ReadOptions { Where = where });
        Assert.Equal(
            (78, 360, 1_410_795, "OpenDengue V1.3"),
            (data.Panel.Locations.Count, data.Panel.Periods, Total(data.Panel), data.Source)
        );
    }

    [DataFact]
    public void Eleven_districts_of_Sri_Lanka_have_19_borders()
    {
        string[] districts =
        [
            "Colombo",
            "Galle",
            "Gampaha",
            "Kalutara",
            "Kandy",
            "Kegalle",
            "Kurunegala",
            "Matale",
            "Matara",
            "Puttalam",
            "Ratnapura",
        ];
        var data = DataSets.Load("sri-lanka", new ReadOptions { Locations = districts });
        Assert.Equal(2 * 19, Enumerable.Range(0, 11).Sum(location => data.Panel.Neighbours(location).Length));
        Assert.All(districts, district => Assert.True(data.Shapes[district].Area > 0));
    }

    [DataFact]
    public void Real_files_are_read_as_they_are()
    {
        List<Dictionary<string, string>> Rows(params string[] args) =>
            Sandbox.Parse(Sandbox.Dengue(["data", "convert", .. args]).Succeeds().Output);
        var colombo = Rows(
            Save("cases.csv", "date,cases|2007-01-06,43|2007-01-13,38"),
            "--weather",
            Raw("sri-lanka/weather/Colombo.csv")
        )[0];
        Assert.Equal(
            DataSets.Load("sri-lanka", new ReadOptions { Locations = ["Colombo"] }).Panel.Covariate("rainfall", 0)[0],
            Sandbox.Number(colombo["rainfall"]),
            1e-6
        );
        Assert.Equal(1196, Rows(Raw("noaa/san_juan_testing_data.csv")).Count);
        Assert.Equal(
            1456,
            Rows(Raw("noaa/dengue_labels_train.csv"), "--weather", Raw("noaa/dengue_features_train.csv"))
                .Count(row => row["disease_cases"] != "")
        );
        Sandbox
            .Dengue("data", "convert", Raw("sri-lanka/srilanka_weekly_data.csv"))
            .IsRefused("2025-12-29 is a Monday", "--week-start saturday");
    }

    [DataFact]
    public void The_cache_is_shared_mended_and_enough_without_a_mirror()
    {
        var (entry, files) = (PublicData.Find("iquitos")!, new RawFiles(Box["home"], Conditions.Mirror));
        var built = ParallelEnumerable
            .Range(0, 4)
            .WithDegreeOfParallelism(4)
            .Select(_ => PublicData.Load(entry, files).Panel.Fingerprint())
            .Distinct()
            .Single();
        var (path, offline) = (PanelCache.PathOf(entry, files), new RawFiles(Box["home"], Box["nowhere"]));
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^100]);
        Assert.Null(PanelCache.Read(path, entry));
        Assert.Equal(built, PublicData.Load(entry, offline).Panel.Fingerprint());
        Directory.Delete(Box["home/raw"], recursive: true);
        Assert.Equal(built, PublicData.Load(entry, offline).Panel.Fingerprint());
    }

    [Fact]
    public void A_file_with_another_hash_is_refused_and_not_kept()
    {
        var files = new RawFiles(Box["home"], Box["mirror"]);
        Assert.Contains(
            "has no made/up.csv",
            Assert.Throws<InputException>(() => files.Fetch(Pinned)).Message,
            StringComparison.Ordinal
        );
        Box.Write("mirror/made/up.csv", "a,b\n1,3");
        Assert.Contains(
            "SHA-256",
            Assert.Throws<InputException>(() => files.Fetch(Pinned)).Message,
            StringComparison.Ordinal
        );
        Assert.False(Directory.Exists(Box["home"]));

        Box.Write("mirror/made/up.csv", "a,b\n1,2");
        File.WriteAllText(files.Fetch(Pinned), "damaged");
        Assert.Equal(Content, File.ReadAllBytes(files.Fetch(Pinned)));
    }

    [Fact]
    public void The_list_gives_every_name_with_its_credit()
    {
        var list = Sandbox.Dengue("data", "list").Succeeds().Output;
        Assert.All(PublicData.Entries, entry => Assert.Contains(entry.Credit, list, StringComparison.Ordinal));
        Sandbox.Dengue("data", "fetch", "sanjuan").IsRefused("Did you mean \"san-juan\"");
    }
}
