using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Studies;

/// <summary>One paper's analysis. Its constructor reads every setting, so that a wrong one is refused before any work.</summary>
internal abstract class Study
{
    public abstract string Title { get; }

    public abstract string Citation { get; }
}

/// <summary>A study that solves its model and reads no data.</summary>
internal abstract class DatalessStudy : Study
{
    public abstract void Run(Report report);
}

/// <summary>A study that is repeated on each of its data sets.</summary>
internal abstract class DataStudy : Study
{
    /// <summary>The catalogue's data for the study, cut to its places and years. Any after the first go into subfolders.</summary>
    public abstract IReadOnlyList<DataSet> PublicData(Func<string, DataSet> load);

    /// <summary>
    /// Takes what the study needs from simulated data, a user's file or its public data.
    /// Raises InputException, naming the cause, when they will not do.
    /// </summary>
    public abstract DataSet Prepare(DataSet data);

    /// <summary>Computes the paper's tables and figures from prepared data.</summary>
    public abstract void Run(DataSet data, RunContext run, Report report);
}
