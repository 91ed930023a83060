using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Studies;

/// <summary>One paper's analysis. Its constructor reads every setting, so that a wrong one is refused before any work.</summary>
internal abstract class Study
{
    public abstract string Title { get; }

    public abstract string Citation { get; }

    /// <summary>False for a study that is all in <see cref="RunWithoutData"/>.</summary>
    public virtual bool NeedsData => true;

    /// <summary>The catalogue's data for the study, cut to its places and years. Any after the first go into subfolders.</summary>
    public abstract IReadOnlyList<DataSet> PublicData(Func<string, DataSet> load);

    /// <summary>
    /// Takes what the study needs from simulated data, a user's file or its public data.
    /// Raises InputException, naming the cause, when they will not do.
    /// </summary>
    public abstract DataSet Prepare(DataSet data);

    /// <summary>Computes the paper's tables and figures from prepared data.</summary>
    public abstract void Run(DataSet data, RunContext run, Report report);

    /// <summary>Computes the results that need no data.</summary>
    public virtual void RunWithoutData(Report report)
    {
    }

    /// <summary>The location with the most cases, for a study of one series.</summary>
    public static DataSet Busiest(DataSet data) =>
        data.With(data.Panel.Select([Enumerable.Range(0, data.Panel.Locations.Count).MaxBy(location => Sample.present(data.Panel.Cases(location)).Sum())]));
}
