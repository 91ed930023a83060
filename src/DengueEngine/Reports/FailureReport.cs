using DengueEngine.Experiments;

namespace DengueEngine.Reports;

/// <summary>Tells the user which tasks failed: on the terminal, on the page and in failures.csv.</summary>
internal static class FailureReport
{
    public static void Write(RunContext run, Report? report)
    {
        if (run.Failures.IsEmpty)
        {
            report?.Folder.Retract("failures.csv");
            return;
        }

        foreach (var model in run.Failures.GroupBy(failure => failure.Model))
        {
            run.Say($"{model.Key}: {model.Count()} failed task(s). The first: {model.First().Error}");
        }

        report?.Page.Banner(
            $"{run.Failures.Count} task(s) failed and are missing from these results. They are listed at the end."
        );
        report?.Section("Failed tasks");
        report?.Table(
            "failures",
            "Tasks that gave no result.",
            new Table("model", "origin", "location", "error").AddRange(
                run.Failures.Select(failure =>
                    new object?[] { failure.Model, failure.Origin, failure.Location, failure.Error }
                )
            )
        );
    }
}
