/// A simulated register: each case is reported after a gamma delay, whose mean differs by district, drifts, and
/// lengthens when the district has more cases than usual.
module internal DengueEngine.Core.LateReports

/// The districts' mean delays run from the first to the second, in weeks from the start of the week of onset.
let private quickest, slowest = 1.5, 3.0

let private delayShape = 2.5

/// The mean delay grows as this power of the cases over their usual number.
let private overload = 0.15

/// The standard deviation of the drift in the log of the mean delay.
let private drift = 0.1

/// The reports that have come in by the end of the panel's last period, each dated at the end of its own.
let simulate (final: Panel) (random: RandomStream) : Vintages =
    let reports (location: int) =
        let stream = random.Derive final.Locations[location]
        let cases = final.Cases location
        let usual = Array.average cases
        let own = quickest + (slowest - quickest) * stream.NextDouble()
        let wander = Climate.redNoise 0.97 cases.Length stream

        [| for onset in 0 .. cases.Length - 1 do
               let mean =
                   own
                   * exp (drift * wander[onset])
                   * ((cases[onset] + usual) / (2.0 * usual)) ** overload

               let arrivals =
                   Array.init (int cases[onset]) (fun _ ->
                       onset + int (stream.NextGamma(delayShape, delayShape / mean)))

               for period, count in Array.countBy id arrivals do
                   if period < cases.Length then
                       CaseReport(location, onset, final.Calendar.End period, float count) |]

    Vintages.FromReports(
        final.Calendar,
        final.Periods,
        final.Locations,
        Seq.collect reports (Seq.init final.Locations.Count id)
    )
