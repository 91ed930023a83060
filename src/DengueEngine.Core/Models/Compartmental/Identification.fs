/// Which parameters the data do not pin down.
module internal DengueEngine.Core.Identification

open System
open MathNet.Numerics.Statistics

/// A posterior that is at least this share as wide as its prior has learnt little.
[<Literal>]
let private Unlearnt = 0.75

/// Two parameters that are correlated beyond this are known only together.
[<Literal>]
let private Entangled = 0.95

/// A posterior's median is at odds with the prior when the prior has less than this beyond it.
[<Literal>]
let private Tail = 0.001

/// One parameter's posterior against its prior, on the prior's link scale.
type Finding =
    {
        Parameter: string
        Prior: Prior
        /// The width of the posterior's central 68%, as a share of the prior's.
        Width: float
        /// The parameter with which it is most correlated; null when there is no other.
        Partner: string
        Correlation: float
        Conflicts: bool
    }

let assess (names: string[]) (priors: Prior[]) (draws: float[][]) : Finding[] =
    let lines =
        Array.map2 (fun (prior: Prior) (values: float[]) -> [| for x in values -> prior.Link.ToLine x |]) priors draws

    priors
    |> Array.mapi (fun k prior ->
        let width (quantile: float -> float) =
            prior.Link.ToLine(quantile 0.841) - prior.Link.ToLine(quantile 0.159)

        let ascending = Sample.sorted draws[k]

        let posterior (level: float) =
            SortedArrayStatistics.Quantile(ascending, level)

        let partner, correlation =
            [ for other in 0 .. names.Length - 1 do
                  if other <> k then
                      names[other], Correlation.Pearson(lines[k], lines[other]) ]
            |> List.sortByDescending (snd >> abs)
            |> List.tryHead
            |> Option.defaultValue (null, nan)

        { Parameter = names[k]
          Prior = prior
          Width = width posterior / width prior.Quantile
          Partner = partner
          Correlation = correlation
          Conflicts =
            posterior 0.5 < prior.Quantile Tail
            || posterior 0.5 > prior.Quantile(1.0 - Tail) })

let warnings (findings: Finding[]) : string[] =
    let pair (finding: Finding) =
        List.sort [ finding.Parameter; finding.Partner ]

    [| for finding in findings do
           if finding.Conflicts then
               $"The data push {finding.Parameter} far into the tail of its prior, {finding.Prior}. "
               + "Check that prior, and whether the system suits these data."
           elif finding.Width >= Unlearnt then
               $"The data do not identify {finding.Parameter}: its posterior is "
               + $"{int (100.0 * finding.Width)}%% as wide as its prior, so the estimate rests on the prior."
       for finding in
           findings
           |> Array.filter (fun one -> abs one.Correlation > Entangled)
           |> Array.distinctBy pair do
           $"The data identify {finding.Parameter} and {finding.Partner} only together "
           + FormattableString.Invariant $"(correlation {finding.Correlation:F3}). "
           + "Fix one, or give it a firmer prior." |]

/// The warning of a second peak, told by the parameter in which it lies furthest from the first.
let rival (problem: SystemProblem) (peak: float[]) (other: float[]) : string =
    let furthest =
        List.maxBy (fun k -> abs (other[k] - peak[k])) [ 0 .. problem.Coordinates.Count - 1 ]

    let index = fst problem.Equations.Uncertain[furthest]

    let value (position: float[]) =
        (problem.Coordinates.Parameters position).[index].ToString("G3", Globalization.CultureInfo.InvariantCulture)

    $"The posterior has a second peak, with {problem.Equations.Parameters[index]} near {value other} rather than "
    + $"{value peak}, which the chains may have missed. Narrow that prior to the one that you mean."
