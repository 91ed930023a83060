using Deedle;
using DengueEngine.Data;

namespace DengueEngine.Tests;

public class FrameInputTests
{
    [Fact]
    public void A_panel_comes_back_whole_from_its_frame()
    {
        var panel = Examples.Panel().Change((_, period, count) => period == 5 ? double.NaN : count);
        var data = DataSets.Load(panel.ToFrame(), "mine");
        Assert.Equal(("mine", true), (data.Name, data.IsSimulated));
        Assert.Equal(panel.ToFrame().ToTable().Rows, data.Panel.ToFrame().ToTable().Rows);
    }

    [Fact]
    public void A_wide_frame_indexed_by_date_is_read_as_a_file_would_be()
    {
        var frame = Frame.FromRowKeys(
            Enumerable.Range(0, 8).Select(week => new DateTime(2024, 1, 7).AddDays(7 * week))
        );
        frame.AddColumn("North", Enumerable.Range(1, 8).Select(count => count % 3));
        frame.AddColumn("South", Enumerable.Repeat(4.0, 8));
        var data = DataSets.Load(frame, "sri-lanka", new ReadOptions { Layout = TableLayout.Wide });
        Assert.Equal(["North", "South"], data.Panel.Locations);
        Assert.Equal([1, 2, 0, 1, 2, 0, 1, 2], data.Panel.Cases(0));
        Assert.Equal((new DateOnly(2024, 1, 7), "sri-lanka"), (data.Panel.Calendar.First, data.Source));
    }

    [Theory]
    [InlineData(3, -2, "negative")]
    [InlineData(2, 9, "--duplicates")]
    public void A_frame_gets_the_checks_of_a_file(int lastWeek, int lastCount, string cause)
    {
        var frame = Table
            .Of([(Week: 0, Cases: 5), (Week: 1, Cases: 3), (Week: 2, Cases: 4), (Week: lastWeek, Cases: lastCount)])
            .With("date", row => new DateOnly(2024, 1, 7).AddDays(7 * row.Week))
            .With("cases", row => row.Cases)
            .ToFrame();
        var message = Assert.Throws<InputException>(() => DataSets.Load(frame, "mine")).Message;
        Assert.Contains("mine", message);
        Assert.Contains(cause, message);
    }
}
