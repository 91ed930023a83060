namespace DengueEngine.Core

open System
open System.Numerics.Tensors

/// For each lead, one ridge regression over all locations, whose coefficients are drawn towards the defaults.
/// Running sums give its fit at every quarter of the history for the price of one.
[<Sealed>]
type internal PooledRegression(penalty: float) =
    inherit Member()

    /// Old errors lose weight by a factor of e in so many years.
    static let memory = 4.0

    /// The corrections to the default coefficients after 0, 1, 2 and so on quarters.
    let corrections (training: Training) (lead: int) =
        let quarter = training.Year / 4
        let weeks = WeekSpans.ofPeriods training.Calendar lead
        let freedoms = training.Sites[0].Freedoms
        let none = Array.zeroCreate freedoms.Length
        let equations = NormalEquations freedoms.Length

        // Errors overlap in time and move together in space, so there are far fewer independent ones than rows.
        let strength =
            penalty
            * (float training.Year / 52.0) ** 0.7
            * sqrt (float training.Sites.Length * weeks / 6.0)

        let mutable weights = 1.0
        let mutable rows = 1.0
        let result = Array.create (training.Signals.History.Periods / quarter + 1) none

        for k in 1 .. result.Length - 1 do
            equations.Discount(exp (-0.25 / memory))

            for example in training.Examples([| lead |], (k - 1) * quarter, k * quarter) do
                let error = example.Observed - example.Site.ByDefault(example.Origin, lead)

                let scale =
                    example.Site.Signals.Noise[example.Origin] + 0.15 + 0.015 * min weeks 26.0
                // Huber's weights bring the fit near the median. The first year knows no season, so it counts less.
                let weight = 1.0 / max scale (abs error / 0.7)

                let trusted =
                    if example.Origin < training.Year then
                        0.3 * weight
                    else
                        weight

                equations.Add(example.Site.Row(example.Origin, lead), trusted, trusted * error)
                weights <- weights + weight
                rows <- rows + 1.0

            let scaled = strength * weights / rows
            result[k] <- equations.Solve(freedoms |> Array.map (fun freedom -> scaled / (freedom * freedom)), none)

        result

    override _.Share _ = 0.42

    override _.Learn training =
        let fits = Array.init training.Year (fun k -> lazy (corrections training (k + 1)))

        PointForecast(fun site origin lead ->
            let correction =
                fits[min lead training.Year - 1].Value[(origin + 1) / (training.Year / 4)]

            site.ByDefault(origin, lead)
            + TensorPrimitives.Dot(ReadOnlySpan correction, ReadOnlySpan(site.Row(origin, lead))))
