using System.Globalization;
using DengueEngine;
using DengueEngine.Benchmarks;
using DengueEngine.Core;
using DengueEngine.Reports;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var all = typeof(IBenchmark)
    .Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToDictionary(benchmark => benchmark.Name);
if (args.FirstOrDefault(name => !all.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine(Spelling.Unknown("benchmark", unknown, all.Keys).Message);
    return 2;
}

var failed = false;
using var bench = new Bench();
foreach (var name in args.Length > 0 ? args : [.. all.Keys])
{
    Console.WriteLine($"\n{name}: {all[name].Description}");
    try
    {
        foreach (Table table in all[name].Run(bench))
        {
            table.WriteText(Console.Out);
        }
    }
    catch (InputException error)
    {
        Console.WriteLine($"Not measured: {error.Message}");
        failed = true;
    }
}

return failed ? 1 : 0;
