using DengueEngine.Reports;

namespace DengueEngine.Benchmarks;

/// <summary>One measurement. Every class that implements this is found and run.</summary>
internal interface IBenchmark
{
    string Name { get; }

    /// <summary>What is measured, and against what.</summary>
    string Description { get; }

    IEnumerable<Table> Run(Bench bench);
}
