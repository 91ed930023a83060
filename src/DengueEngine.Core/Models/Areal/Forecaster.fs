namespace DengueEngine.Core

open System
open System.Collections.Generic

/// The posterior predictive distribution of models A to E.
module internal ArealPrediction =

    [<Literal>]
    let private LeastPaths = 1000

    /// A column's standardised values over the horizon, as [location][step]. A lag that reaches back to the origin
    /// reads the history.
    let private ahead (history: Panel) (future: Future) (column: DesignColumn) : float[][] =
        Design.covariate history column.Term.Covariate
        |> Array.mapi (fun location past ->
            let series =
                TimeSeries.interpolate (Array.append past (future.Covariate(column.Term.Covariate, location)))

            Array.init future.Horizon (fun step ->
                (series[past.Length + step - column.Term.Lag] - column.Centre) / column.Spread))

    /// One forecast for each location, from a fit that ends where the history does. The population stays as it last
    /// was.
    let forecast (fit: ArealFit) (history: Panel) (future: Future) (random: RandomStream) : Forecast[] =
        let design = fit.Design
        let draws = fit.Kept
        let columns = design.Columns |> Array.map (ahead history future)

        let path (location: int) (draw: ArealDraw) =
            let logExposure =
                design.LogExposure[design.LogExposure.Length - design.Locations + location]

            let counts = Array.zeroCreate future.Horizon
            let mutable logRate = draw.LastLogRates[location]

            for step in 0 .. future.Horizon - 1 do
                logRate <-
                    draw.Alpha * logRate
                    + draw.Intercept
                    + draw.Effects[location]
                    + draw.Noise * random.NextNormal()

                for j in 0 .. columns.Length - 1 do
                    logRate <- logRate + draw.Slopes[j] * columns[j].[location].[step]

                // No place has more cases than e^23, ten billion.
                counts[step] <- random.NextNegativeBinomial(exp (min 23.0 (logExposure + logRate)), draw.Size)

            counts

        Array.init design.Locations (fun location ->
            Array.init (max LeastPaths draws.Length) (fun index -> path location draws[index % draws.Length])
            |> Forecast.FromPaths)

/// One of models A to E, fitted afresh to the whole history. Without terms it takes those of the paper.
[<Sealed>]
type internal ArealForecaster(model: ArealModel, terms: Term[] option, sampler: Func<NutsSettings>) =
    inherit Forecaster()

    let termsFor (history: Panel) =
        terms |> Option.defaultWith (fun () -> Term.ofPaper history)

    /// A forecast needs less precision than a published estimate, so only gross failures are noted.
    let doubts (fit: ArealFit) =
        [ if
              fit.Parameters
              |> Array.exists (fun summary -> summary.Rhat > 1.1 || Double.IsNaN summary.Rhat)
          then
              "The sampler's chains disagree (R-hat above 1.1): raise warmup and draws."
          if
              (fit.Chains |> Array.averageBy (fun chain -> float chain.Divergences)) > 0.01 * float fit.Draws[0].Length
          then
              "Over 1% of the sampler's draws diverged: raise target_acceptance." ]

    override _.Name = model.Name

    override _.MinimumHistory calendar =
        calendar.FromWeeks 24.0
        + (terms |> Option.fold (fun _ -> Term.longestLag) (calendar.FromWeeks 28.0))

    override _.Check history =
        ArealFitting.check model history
        Needs.covariates model.Name (termsFor history |> Seq.map _.Covariate) history

    override _.Predict(history, future, random) =
        let chosen = termsFor history
        let design = Design.build history chosen (Term.longestLag chosen)

        let fallback (location: int) =
            Flat.fallback "The fitted periods hold no case" (history.Cases location) future.Horizon

        if Array.sum (Sample.present design.Cases) = 0.0 then
            Array.init design.Locations fallback
        else
            let fit =
                ArealFitting.run model design (sampler.Invoke()) false random (Action ignore)

            let notes = [ yield! ArealFitting.notes model design; yield! doubts fit ]

            ArealPrediction.forecast fit history future (random.Derive "paths")
            |> Array.mapi (fun location forecast ->
                [ yield! notes
                  if TimeSeries.lastPresent (design.Window.Cases location) < 0 then
                      "The location has no count in the fitted periods, so its forecast rests on the other locations." ]
                |> forecast.WithNotes)
            :> IReadOnlyList<Forecast>
