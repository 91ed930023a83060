using System.Xml.Linq;
using DengueEngine.Figures;

namespace DengueEngine.Tests;

public class LetteringTests
{
    private const string ChiangMai = "เชียงใหม่";

    /// <summary>A private-use letter, which no font has.</summary>
    private const string Unknown = "\U0010FFF0";

    [ThaiFact]
    public void A_thai_name_is_inked_in_titles_ticks_and_legends()
    {
        using var box = new Sandbox();
        byte[] Draw(int place, string name)
        {
            string At(int which) => which == place ? name : "plain";
            var figure = new Figure(chartHeight: 200, width: 400);
            var chart = figure.Add($"In {At(0)}", "", "");
            chart.Points([0, 1], [0, 0], Palette.Grey, At(1)).Categories([At(2)], vertical: true);
            figure.Save(box["figure.png"]);
            figure.Save(box["figure.svg"]);
            Assert.EndsWith(
                name,
                XDocument.Load(box["figure.svg"]).Root!.Elements().Last().Value,
                StringComparison.Ordinal
            );
            return File.ReadAllBytes(box["figure.png"]);
        }

        // The same letters in another order give the same picture if they are boxes, or not drawn.
        Assert.All([0, 1, 2], place => Assert.NotEqual(Draw(place, ChiangMai), Draw(place, "ใหม่เชียง")));

        // Shaped, the vowel and the tone mark stand over their consonants and take no room. Boxes would.
        var lettering = new Lettering(12);
        Assert.Equal(lettering.Width("เชยงใหม"), lettering.Width(ChiangMai), 0.01);
    }

    [Fact]
    public void A_name_that_no_font_has_gets_a_warning()
    {
        using var box = new Sandbox();
        var data = box.Write(
            "cases.csv",
            File.ReadAllText(box.Save(Examples.Panel(1, 30)))
                .Replace(Examples.Panel().Locations[0], $"A{Unknown}", StringComparison.Ordinal)
        );
        var said = Sandbox.Dengue("forecast", data, "--model", "flat", "--out", box["out"]).Succeeds().Error;
        Assert.Contains($"has all the letters of A{Unknown}", said);
        Assert.Contains("No font", box.Read("out/index.html"));
    }

    [Fact]
    public void A_long_name_is_cut_between_letters() =>
        Assert.Equal(
            string.Concat(Enumerable.Repeat("ชี", 11)) + "…" + string.Concat(Enumerable.Repeat("ชี", 16)),
            Ticks.Shorten(string.Concat(Enumerable.Repeat("ชี", 30)))
        );

    private sealed class ThaiFactAttribute : FactAttribute
    {
        public ThaiFactAttribute() => Skip = Lettering.CanSet(ChiangMai) ? null : "Needs a Thai font.";
    }
}
