namespace DengueEngine.Core

open System.Collections.Generic

/// What the pooled models believe before they have seen a history.
type internal Defaults =
    {
        /// A predictor's coefficient, as multiples of the three terms of Defaults.leadTerms. It is 0 for any other name.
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

    /// Fitted on public panels, outside the windows on which the models are scored. The benchmark "defaults" prints them.
    let standard: Defaults =
        let regression =
            [ "season", [| 0.62; 0.17; 0.19 |]
              "sparse_season", [| -0.13; -0.10; -0.23 |]
              "jump", [| 0.05; 0.03; -0.09 |]
              "late_returns", [| 0.51; 0.17; 0.14 |]
              "steady_growth", [| 0.55; 0.22; -0.13 |]
              "slow_growth", [| -0.11; -0.19; -0.19 |]
              "sparse_jump", [| -0.30; -0.09; 0.11 |]
              "sparse_growth", [| -0.33; -0.13; 0.08 |]
              "sparse_slow_growth", [| -0.19; -0.02; 0.15 |]
              "noisy_growth", [| -0.25; -0.12; 0.12 |]
              "growth_elsewhere", [| 0.29; 0.06; -0.10 |]
              "above_year", [| -0.01; -0.32; -0.10 |]
              "above_usual", [| 0.03; -0.31; -0.10 |]
              "far_above_usual", [| -0.14; -0.49; -0.22 |]
              "outbreak_in_year", [| -0.07; -0.21; 0.02 |]
              "depletion", [| -0.12; -0.18; -0.07 |]
              "wet_3", [| 0.20; 0.02; -0.26 |]
              "wet_12", [| -0.22; -0.38; 0.42 |]
              "unusually_wet_3", [| 0.16; 0.07; -0.22 |]
              "unusually_wet_12", [| -0.13; -0.25; -0.04 |] ]

        let _, near, far =
            Array.unzip3
                [| "spread", -0.66, -0.78
                   "spread_lead", 0.05, 0.13
                   "spread_usual_error", 0.85, 0.46
                   "spread_unrest", 0.22, 0.07
                   "spread_unrest_lead", -0.28, 0.03
                   "spread_few", 0.55, 0.54
                   "spread_excess", 0.15, 0.24
                   "spread_growth", -0.12, -0.15
                   "spread_change", 0.33, 0.37
                   "spread_none", 0.20, 0.10
                   "spread_rise", -0.03, 0.02
                   "skew", -0.07, -0.03
                   "skew_none", -0.07, -0.02
                   "skew_rise", 0.06, -0.01
                   "skew_growth", 0.12, 0.15
                   "skew_excess", 0.11, -0.10
                   "shift", -0.10, -0.20
                   "shift_none", -0.52, -0.27
                   "shift_excess", -0.08, -0.31
                   "shift_rise", 0.06, 0.03
                   "lower_tail", 0.17, 0.32
                   "upper_tail", 0.04, 0.09 |]

        { Regression = readOnlyDict regression
          Near = near
          Far = far }
