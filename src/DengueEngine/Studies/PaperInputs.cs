using DengueEngine.Reports;

namespace DengueEngine.Studies;

/// <summary>What a run had of its paper's places, weeks, terms and values, and what stood in for the rest.</summary>
internal sealed class PaperInputs
{
    private readonly List<(string Item, string Status, string Detail)> rows = [];

    /// <summary>The run has this as the paper does.</summary>
    public PaperInputs Used(string item, string detail) => Add(item, "used", detail);

    /// <summary>The run has something in its place, or the paper does not say.</summary>
    public PaperInputs Assumed(string item, string detail) => Add(item, "assumed", detail);

    /// <summary>The run goes without it.</summary>
    public PaperInputs Lacked(string item, string detail) => Add(item, "lacked", detail);

    public PaperInputs UsedIf(bool asInPaper, string item, string detail) =>
        asInPaper ? Used(item, detail) : Assumed(item, detail);

    /// <summary>Used, as the detail says; or, where that is null, lacked for the given reason.</summary>
    public PaperInputs UsedOrLacked(string item, string? detail, string reason) =>
        detail is null ? Lacked(item, reason) : Used(item, detail);

    /// <summary>The dates of a run of periods, numbered from 0.</summary>
    public static string Span(PeriodCalendar calendar, int first, int last) =>
        $"{Dates.iso(calendar.Start(first))} to {Dates.iso(calendar.End(last))}";

    public void Write(Report report) =>
        report.Table(
            "paper-inputs",
            "What of the paper this run used, assumed and lacked.",
            Table
                .Of(rows)
                .With("item", row => row.Item)
                .With("status", row => row.Status)
                .With("detail", row => row.Detail)
        );

    private PaperInputs Add(string item, string status, string detail)
    {
        rows.Add((item, status, detail));
        return this;
    }
}
