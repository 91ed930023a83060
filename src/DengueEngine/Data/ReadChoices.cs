namespace DengueEngine.Data;

/// <summary>The shape of a table of cases.</summary>
public enum TableLayout
{
    /// <summary>A row for each location and period, with a column of counts.</summary>
    Tidy,

    /// <summary>A column of counts for each period, year or location.</summary>
    Wide,

    /// <summary>A row for each case.</summary>
    LineList,
}

/// <summary>The order of the parts of a date such as 03/04/05.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year.</summary>
    Dmy,

    /// <summary>Month, day, year.</summary>
    Mdy,

    /// <summary>Year, month, day.</summary>
    Ymd,
}

/// <summary>The mark before a number's fraction. The other one groups thousands.</summary>
public enum DecimalMark
{
    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}

/// <summary>A standard for numbering the weeks of a year.</summary>
public enum WeekNumbering
{
    /// <summary>The epidemiological weeks of the CDC and PAHO: from Sunday, and week 1 holds 4 January.</summary>
    Mmwr,

    /// <summary>ISO 8601: from Monday, and week 1 holds 4 January.</summary>
    Iso,

    /// <summary>Exactly 52 weeks from each 1 January.</summary>
    January,
}

/// <summary>The length of a reporting period.</summary>
public enum ReportingPeriod
{
    /// <summary>Weeks.</summary>
    Week,

    /// <summary>Calendar months.</summary>
    Month,
}

/// <summary>What to do with several rows for one location and period.</summary>
public enum DuplicateRows
{
    /// <summary>Refuse the file, naming the lines.</summary>
    Refuse,

    /// <summary>Add their counts.</summary>
    Sum,

    /// <summary>Take the count as missing.</summary>
    Missing,

    /// <summary>Keep the first row.</summary>
    First,
}

/// <summary>What to do with a negative count.</summary>
public enum NegativeCounts
{
    /// <summary>Refuse the file, naming the lines.</summary>
    Refuse,

    /// <summary>Take the count as missing.</summary>
    Missing,
}

/// <summary>What a count covers.</summary>
public enum CountKind
{
    /// <summary>The new cases of its own period.</summary>
    New,

    /// <summary>All cases so far, or so far in the year.</summary>
    Cumulative,
}

/// <summary>What a dash stands for among counts.</summary>
public enum DashMeaning
{
    /// <summary>The count is not known.</summary>
    Missing,

    /// <summary>There was no case.</summary>
    Zero,
}

/// <summary>What it means that a location has no row for a period.</summary>
public enum AbsentRows
{
    /// <summary>The count is not known.</summary>
    Missing,

    /// <summary>There was no case.</summary>
    Zero,
}
