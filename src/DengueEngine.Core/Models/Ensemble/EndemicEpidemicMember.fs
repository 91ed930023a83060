namespace DengueEngine.Core

open System

/// The endemic-epidemic model's mean, refitted each year. The neighbours keep their ratio to the location's own count.
[<Sealed>]
type internal EndemicEpidemicMember() =
    inherit Member()

    let weekly, monthly = FitCache<AdditiveCounts.Fit>(), FitCache<AdditiveCounts.Fit>()

    override _.Share _ = 0.15

    override _.Learn training =
        let panel, calendar = training.Signals, training.Calendar
        let teachers = training.Sites |> Array.map _.Location
        let cache = if calendar.IsMonthly then monthly else weekly

        let fits =
            training.Renewed(
                training.Year,
                fun periods ->
                    cache.Get(
                        EndemicEpidemic.rows panel teachers periods,
                        (fun rows -> EndemicEpidemic.fit calendar rows)
                    )
            )

        PointForecast(fun site origin lead ->
            let fit = fits.Invoke origin
            let sources = EndemicEpidemic.sources panel site.Location origin
            let ratio = (sources[3] + sources[0]) / (sources[1] + sources[0])
            let mutable mean = 0.0

            for step in 1..lead do
                let rates =
                    EndemicEpidemic.rates fit (EndemicEpidemic.seasons calendar site.Signals.Cycle origin step)

                mean <- min 1e12 (EndemicEpidemic.mean rates sources)
                EndemicEpidemic.advance calendar sources mean
                sources[3] <- max 0.0 (ratio * (sources[1] + sources[0]) - sources[0])

            // The other members forecast a median, which lies below a skewed count's mean.
            Double.LogP1 mean - 0.6 * site.UsualError(origin, lead) ** 2.0)
