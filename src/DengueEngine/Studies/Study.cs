using System.Text.Json;
using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Studies;

/// <summary>
/// One paper's analysis. Its constructor reads every setting, so that a wrong one is refused before any work.
/// In a plug-in, the constructor's optional parameters are its settings.
/// </summary>
public abstract class Study
{
    /// <summary>
    /// The name in commands and of its folder. By default the class's: <c>LagStudy</c> is <c>lag</c>.
    /// </summary>
    public virtual string Name =>
        JsonNamingPolicy.KebabCaseLower.ConvertName(GetType().Name).Replace("-study", "", StringComparison.Ordinal);

    /// <summary>The heading of its part of the page.</summary>
    public abstract string Title { get; }

    /// <summary>The paper that it follows, if any.</summary>
    public virtual string Citation => "";

    /// <summary>The catalogue's data for <c>--data public</c>, cut to its places and years. It runs on each.</summary>
    /// <param name="load">Loads a data set by its name in the catalogue.</param>
    public virtual IReadOnlyList<DataSet> PublicData(Func<string, DataSet> load) =>
        throw new InputException($"The study {Name} names no public data. Give it a file or a data set with --data.");

    /// <summary>Takes what the study needs from simulated data, a user's file or its public data.</summary>
    /// <exception cref="InputException">The data will not do. The message names the cause.</exception>
    public virtual DataSet Prepare(DataSet data) => data;

    /// <summary>Computes the tables and figures from prepared data. The report already credits those data.</summary>
    public abstract void Run(DataSet data, RunContext run, Report report);
}

/// <summary>A study that solves its model and reads no data.</summary>
internal abstract class DatalessStudy : Study
{
    public abstract void Run(Report report);

    public sealed override void Run(DataSet data, RunContext run, Report report) => Run(report);
}
