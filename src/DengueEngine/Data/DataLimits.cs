namespace DengueEngine.Data;

/// <summary>The largest input that is read. Anything beyond is refused before it is held in memory.</summary>
internal static class DataLimits
{
    /// <summary>A text file, as it is or unpacked.</summary>
    public const long Bytes = 4L << 30;

    /// <summary>
    /// What must be in memory whole: a workbook unpacked, an inner archive, a map, or a pipe's content.
    /// </summary>
    public const int BytesInMemory = 512 << 20;

    public const int ArchiveDepth = 2;
    public const int ArchiveMembers = 10_000;
    public const int LineBytes = 1 << 20;
    public const int Rows = 50_000_000;
    public const int Columns = 20_000;
    public const int Covariates = 1_000;
    public const int Locations = 50_000;

    /// <summary>Rows times columns of a table, and locations times periods times columns of a panel.</summary>
    public const long Cells = 400_000_000;

    /// <summary>Locations times periods.</summary>
    public const int Counts = 50_000_000;

    /// <summary>A count of cases, or a population.</summary>
    public const long People = 10_000_000_000;

    public const int FirstYear = 1900;
    public const int LastYear = 2100;

    public static void Check(long amount, long limit, string file, string what)
    {
        if (amount > limit)
        {
            throw new InputException($"{file} is beyond the limit of {limit} {what}.");
        }
    }
}
