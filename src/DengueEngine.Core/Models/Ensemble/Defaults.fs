namespace DengueEngine.Core

open System.Collections.Generic

/// What the pooled models believe before they have seen a history.
type internal Defaults =
    {
        /// A predictor's coefficient, as multiples of the three terms of Defaults.leadTerms. Other names have 0.
        Regression: IReadOnlyDictionary<string, float[]>
        /// Calibration's parameters, for leads of up to 13 weeks and for those of 26 weeks or more.
        Near: float[]
        Far: float[]
    }

module internal Defaults =

    /// A coefficient is a smooth function of the lead: a constant, a rise over the first quarter, and one after it.
    let leadTerms (weeks: float) : float[] =
        [| 1.0
           1.0 - exp (-(min weeks 13.0) / 13.0)
           1.0 - exp (-(max 0.0 (weeks - 13.0)) / 20.0) |]

    /// Fitted on public panels, outside the windows that are scored. The benchmark "defaults" prints them.
    let standard: Defaults =
        let regression =
            [ "season", [| 0.62; 0.17; 0.18 |]
              "sparse_season", [| -0.15; -0.12; -0.22 |]
              "jump", [| 0.05; 0.04; -0.09 |]
              "late_returns", [| 0.47; 0.13; 0.08 |]
              "steady_growth", [| 0.57; 0.23; -0.11 |]
              "slow_growth", [| -0.13; -0.20; -0.20 |]
              "sparse_jump", [| -0.32; -0.10; 0.11 |]
              "sparse_growth", [| -0.35; -0.12; 0.08 |]
              "sparse_slow_growth", [| -0.12; 0.05; 0.22 |]
              "noisy_growth", [| -0.28; -0.14; 0.11 |]
              "growth_elsewhere", [| 0.30; 0.07; -0.08 |]
              "above_year", [| 0.01; -0.29; -0.09 |]
              "above_usual", [| 0.03; -0.40; -0.12 |]
              "far_above_usual", [| -0.16; -0.10; -0.13 |]
              "outbreak_in_year", [| -0.10; -0.07; -0.03 |]
              "depletion", [| -0.10; -0.05; -0.04 |]
              "wet_3", [| 0.19; 0.01; -0.26 |]
              "wet_12", [| -0.22; -0.37; 0.41 |]
              "unusually_wet_3", [| 0.16; 0.08; -0.21 |]
              "unusually_wet_12", [| -0.14; -0.25; -0.06 |] ]

        let _, near, far =
            Array.unzip3
                [| "spread", -0.65, -0.66
                   "spread_lead", 0.05, 0.04
                   "spread_usual_error", 0.86, 0.62
                   "spread_unrest", 0.22, 0.02
                   "spread_unrest_lead", -0.28, 0.02
                   "spread_few", 0.56, 0.63
                   "spread_excess", 0.14, 0.18
                   "spread_growth", -0.10, -0.15
                   "spread_change", 0.33, 0.31
                   "skew", -0.08, -0.25
                   "skew_none", -0.02, -0.01
                   "skew_rise", 0.22, -0.03
                   "skew_growth", 0.10, 0.12
                   "shift", 0.00, 0.00
                   "shift_none", -0.44, -0.44
                   "lower_tail", 0.16, 0.10
                   "upper_tail", 0.05, 0.25 |]

        { Regression = readOnlyDict regression
          Near = near
          Far = far }
