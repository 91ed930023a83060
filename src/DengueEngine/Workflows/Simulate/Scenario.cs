using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>
/// Where a scenario starts, its weekly biting rates without and with the shift in the weather, and what the user should
/// know of them.
/// </summary>
internal sealed record Course(SiSir.State Start, double[] Usual, double[] Shifted, IReadOnlyList<string> Notes)
{
    public static Course Constant(SiSir.State start, double bitingRate, int weeks)
    {
        double[] rates = [.. Enumerable.Repeat(bitingRate, weeks)];
        return new Course(start, rates, rates, []);
    }
}

/// <summary>
/// The SI-SIR model, run once under a plan and once with no action. The course is made for a number of weeks.
/// </summary>
internal sealed class Scenario(
    SiSir.Parameters parameters,
    ScenarioPlan plan,
    Func<int, Course> course,
    ScenarioSeries? series
)
{
    public const int MostWeeks = 5200;

    public ScenarioResult Run(OdeMethod method, double step, double until)
    {
        Require.that(
            until is > 0 and <= MostWeeks,
            $"A scenario must end after week 0 and by week {MostWeeks}, not at {Cell.Text(until)}."
        );
        var (start, usual, shifted, notes) = course((int)Math.Ceiling(until));
        var late = plan
            .Actions.Where(action => action.Week >= until)
            .Select(action => $"{action.Name} in week {action.Week} comes too late for this run: raise --until.");
        return new ScenarioResult(
            plan,
            series,
            Intervention.solve(parameters, plan.Control, start, shifted, method, step, until),
            Intervention.solve(parameters, Intervention.none, start, usual, method, step, until),
            [.. notes, .. late]
        );
    }
}

internal sealed record ScenarioResult(
    ScenarioPlan Plan,
    ScenarioSeries? Series,
    Trajectory Action,
    Trajectory NoAction,
    IReadOnlyList<string> Notes
)
{
    public const int InfectedHumans = 3;

    /// <summary>
    /// Where a state holds the cases so far. A fitted H_I stands for a weekly count, so there they are its sum.
    /// </summary>
    public int Cases => Series is null ? Intervention.Slot.Infections : Intervention.Slot.InfectedWeeks;

    /// <summary>The compartments under the plan, then the running totals beside those of no action.</summary>
    public Table Trajectory()
    {
        var table = Table.Of(Enumerable.Range(0, Action.Times.Length)).With("t", row => Action.Times[row]);
        foreach (var (slot, name) in PaperSystems.SiSir.Compartments.Index())
        {
            table.With(name, row => Action.States[row][slot]);
        }

        table
            .With("w_s", row => Action.States[row][Intervention.Slot.Carriers])
            .With("w_i", row => Action.States[row][Intervention.Slot.InfectedCarriers])
            .With("h_i_no_action", row => NoAction.States[row][InfectedHumans])
            .With("cases", row => Action.States[row][Cases])
            .With("cases_no_action", row => NoAction.States[row][Cases])
            .With("cases_averted", row => NoAction.States[row][Cases] - Action.States[row][Cases]);
        return Series is null
            ? table
            : table.With("time_period", row => Series.Calendar.Start((int)(Action.Times[row] + 1e-9)));
    }

    public Table Summary() =>
        Table
            .Of([(With: Action.States[^1][Cases], Without: NoAction.States[^1][Cases])])
            .With("weeks", _ => Action.Times[^1])
            .With("cases", end => end.With)
            .With("cases_no_action", end => end.Without)
            .With("cases_averted", end => end.Without - end.With)
            .With("percent_averted", end => 100 * (end.Without - end.With) / end.Without)
            .With("peak_h_i", _ => Action.Component(InfectedHumans).Max())
            .With("peak_h_i_no_action", _ => NoAction.Component(InfectedHumans).Max());

    /// <summary>The notes, then the outcome.</summary>
    public IEnumerable<string> Sentences()
    {
        var (with, without) = (Action.States[^1][Cases], NoAction.States[^1][Cases]);
        var label = Series is { Data.IsSimulated: true } ? " (simulated data)" : "";
        List<string> sentences =
        [
            .. Notes,
            Plan.Acts
                ? $"Cases averted in {Cell.Text(Action.Times[^1])} weeks{label}: "
                    + $"{Math.Round(without - with) + 0.0:0}, from {without:0} with no action to {with:0}."
                : $"Cases in {Cell.Text(Action.Times[^1])} weeks with no action{label}: {without:0}.",
        ];
        var infected = Action.Component(InfectedHumans);
        var stillGrowing = Series is null && infected[^1] > infected[^2];
        if (with < without && (stillGrowing || infected[^1] > NoAction.States[^1][InfectedHumans] + 1))
        {
            sentences.Add(
                "The epidemic is not over at the end, so some of those cases may only be put off: raise "
                    + "--until to see how many."
            );
        }

        if (Series is not null && Plan.Acts)
        {
            sentences.Add(
                "Hardly anything in this model draws cases back to their usual level, so it probably overstates "
                    + "effects beyond a few months."
            );
        }

        return sentences;
    }
}
