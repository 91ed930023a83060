/// One season's posterior of the rainfall coefficient and the error variance (Chathurangika et al., equation 8).
module internal DengueEngine.Core.SeasonPosterior

open System
open DengueEngine.Core.RainfallSir

type Options =
    {
        Parameters: Parameters
        /// The coefficient's prior is uniform from 0 to this.
        MostCoefficient: float
        Draws: int
        BurnIn: float
    }

/// A season's data. The arrays have a value for each week's step from the starting state.
type Problem =
    {
        Start: State
        /// Lagged rain during the step, in metres.
        Rain: float[]
        /// The infected share of the population after the step; NaN where there is no count.
        Observed: float[]
        /// The prior guess of the error variance, worth one observation.
        PriorVariance: float
    }

/// The squared errors of equation 4, summed over the weeks with a count. It allocates nothing.
let sumOfSquares (stepper: Stepper) (problem: Problem) (coefficient: float) : float =
    let mutable state = problem.Start
    let mutable total = 0.0

    for week in 0 .. problem.Rain.Length - 1 do
        state <- stepper.Week(coefficient * problem.Rain[week], state)
        let error = state.Infected - problem.Observed[week]

        if not (Double.IsNaN problem.Observed[week]) then
            total <- total + error * error

    total

/// Draws of the coefficient, as parameter 0, and of the variance. The chain starts at the best of a ladder of
/// coefficients: from the last season's, a short chain can spend its whole burn-in on the way.
let sample (options: Options) (problem: Problem) (random: RandomStream) : DramResult =
    let stepper = Stepper options.Parameters

    let start =
        Array.init 40 (fun rung -> options.MostCoefficient * 0.8 ** float (rung + 1))
        |> Array.minBy (sumOfSquares stepper problem)

    let settings =
        DramSettings(
            Draws = options.Draws,
            BurnIn = options.BurnIn,
            Lower = [| 0.0 |],
            Upper = [| options.MostCoefficient |],
            Scales = [| 0.2 * start + 0.005 * options.MostCoefficient |],
            AdaptEvery = 50
        )

    Dram.SampleRegression(
        (fun position -> sumOfSquares stepper problem position[0]),
        (Sample.present problem.Observed).Length,
        problem.PriorVariance,
        1.0,
        [| start |],
        settings,
        random
    )
