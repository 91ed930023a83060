using DengueEngine.Experiments;

namespace DengueEngine.Reports;

/// <summary>
/// Tells the user which tasks failed: on the terminal, on the page, in failures.csv and in failures.log.
/// </summary>
internal static class FailureReport
{
    private const string Stacks = "failures.log";

    public static void Write(RunContext run, Report? report)
    {
        if (run.Failures.IsEmpty)
        {
            report?.Folder.Retract("failures.csv");
            report?.Folder.Retract(Stacks);
            return;
        }

        foreach (var model in run.Failures.GroupBy(failure => failure.Model))
        {
            // A shard has no folder to write into, so its own log gets the stack.
            var first = model.First();
            var cause = report is null ? first.Exception?.ToString() : null;
            run.Say($"{model.Key}: {model.Count()} failed task(s). The first: {cause ?? first.Error}");
        }

        if (report is null)
        {
            return;
        }

        report.Page.Banner(
            $"{run.Failures.Count} task(s) failed and are missing from these results. They are listed at the end."
        );
        report.Section("Failed tasks");
        report.Table(
            "failures",
            "Tasks that gave no result.",
            Table
                .Of(run.Failures)
                .With("model", failure => failure.Model)
                .With("origin", failure => failure.Origin)
                .With("location", failure => failure.Location)
                .With("error", failure => failure.Error)
                .With("exception", failure => failure.Exception?.GetType().FullName)
        );
        report.File(Stacks, "Each distinct exception with its stack, for the model's author:", writer =>
        {
            foreach (
                var (fault, tasks) in run.Failures.CountBy(one =>
                    $"{one.Model}: {one.Exception?.ToString() ?? one.Error}"
                )
            )
            {
                writer.WriteLine($"{tasks} task(s) of {fault}\n");
            }
        });
    }
}
