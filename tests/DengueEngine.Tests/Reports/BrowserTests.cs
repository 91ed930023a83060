using Microsoft.Playwright;

namespace DengueEngine.Tests;

/// <summary>The pages in a real browser.</summary>
public class BrowserTests
{
    private const string Hostile = "<script>document.title='run'</script>";

    [ProgramFact("chromium")]
    public async Task Pages_ask_for_nothing_outside_their_folder_and_fit_a_phone_and_a_sheet_of_paper()
    {
        using var box = new Sandbox();
        var data = box.Write(
            "cases.csv",
            File.ReadAllText(box.Save(Examples.Panel()))
                .Replace(Examples.Panel().Locations[0], Hostile, StringComparison.Ordinal)
        );
        string[][] commands =
        [
            ["forecast", "simulated", "--quick"],
            ["forecast", data, "--quick"],
            ["backtest", data, "--models", "flat,arima"],
            ["reproduce", "seir", "penang", "--quick"],
        ];
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Conditions.Find("chromium"),
                Args = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"],
            }
        );
        foreach (var (index, command) in commands.Index())
        {
            Sandbox.Dengue([.. command, "--out", box[$"{index}"]]).Succeeds();
            await Inspect(await browser.NewPageAsync(), new Uri(box[$"{index}/"]).AbsoluteUri);
        }
    }

    private static async Task Inspect(IPage page, string folder)
    {
        List<string> requests = [],
            complaints = [];
        page.Request += (_, request) => requests.Add(request.Url);
        page.Console += (_, message) => complaints.Add(message.Text);
        await page.SetViewportSizeAsync(375, 700);
        await page.GotoAsync($"{folder}index.html");
        Assert.True(requests.Count > 1);
        Assert.All(requests, url => Assert.StartsWith(folder, url));
        Assert.Empty(complaints);
        Assert.Equal(0, await page.Locator("script").CountAsync());
        Assert.True(
            await page.EvaluateAsync<bool>("[...document.images].every(image => image.naturalWidth > 0 && image.alt)")
        );
        Assert.Equal(375, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        // On paper nothing can scroll, so every table must fit the width of A4 inside its margins.
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        await page.SetViewportSizeAsync(718, 1000);
        Assert.Equal(718, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }
}
