/// The order search of Hyndman and Khandakar (2008): differences by KPSS, then stepwise by AICc, on exact likelihoods.
module internal DengueEngine.Core.AutoArima

open System.Collections.Generic
open DengueEngine.Core.Arima

[<Literal>]
let private HighestOrder = 5

/// Deviances this close do not change which order wins.
[<Literal>]
let private Rough = 3e-3

/// Whether every root of 1 - c1 B - c2 B² - … has a modulus above 1.01, by the Schur-Cohn recursion.
let private clearOfUnitCircle (coefficients: float[]) : bool =
    let mutable c =
        coefficients |> Array.mapi (fun i value -> value * pown 1.01 (i + 1))

    while c.Length > 0 && abs (Array.last c) < 1.0 do
        let partial = Array.last c
        let rest = c[.. c.Length - 2]
        c <- Array.map2 (fun a b -> (a + partial * b) / (1.0 - partial * partial)) rest (Array.rev rest)

    c.Length = 0

/// A model that is almost non-stationary or non-invertible forecasts badly, and is never chosen.
let private criterion (fit: Fit) : float =
    if
        clearOfUnitCircle (ar fit)
        && clearOfUnitCircle (Array.map (~-) (ma fit))
        && aicc fit < infinity
    then
        aicc fit
    else
        infinity

/// Another order's starting point from a fitted one: partial autocorrelations are dropped, or added as zeros.
let private shapeFrom (parent: Fit) (order: Order) : float[] =
    let resize (length: int) (part: float[]) =
        Array.init length (fun i -> if i < part.Length then part[i] else 0.0)

    Array.append (resize order.P parent.Shape[.. parent.Order.P - 1]) (resize order.Q parent.Shape[parent.Order.P ..])

let private neighbours (mayHaveConstant: bool) (order: Order) : Order list =
    [ for p, q in [ -1, 0; 0, -1; 1, 0; 0, 1; -1, -1; -1, 1; 1, -1; 1, 1 ] do
          { order with
              P = order.P + p
              Q = order.Q + q }
      if mayHaveConstant then
          { order with
              Constant = not order.Constant } ]

/// The best model, or None when the series is constant or too short for any. A drift is tried only where allowed.
let search (allowDrift: bool) (response: float[]) (regressors: float[][]) : Fit option =
    let detrended =
        LeastSquares.fitComplete (Array.append [| Array.create response.Length 1.0 |] regressors) response

    let d = Stationarity.differencesNeeded detrended.Residuals
    let problem = Problem(response, regressors, d)
    let constant = d = 0 || d = 1 && allowDrift
    let highest = min HighestOrder (problem.Count / 3)
    let tried = HashSet<Order>()

    let isNew (order: Order) =
        min order.P order.Q >= 0 && max order.P order.Q <= highest && tried.Add order

    let afresh (order: Order) =
        problem.Fit(order, Array.zeroCreate (order.P + order.Q), Rough)

    let improve (best: Fit) =
        neighbours constant best.Order
        |> Seq.filter isNew
        |> Seq.map (fun order -> problem.Fit(order, shapeFrom best order, Rough))
        |> Seq.tryFind (fun fit -> criterion fit < criterion best)
        |> Option.map (fun better -> better, better)

    if not (Sample.varies response) || problem.Count < regressors.Length + 5 then
        None
    else
        let first =
            [ for p, q, c in [ 2, 2, constant; 0, 0, constant; 1, 0, constant; 0, 1, constant; 0, 0, false ] ->
                  { P = p; D = d; Q = q; Constant = c } ]
            |> List.filter isNew
            |> List.map afresh
            |> List.minBy criterion

        let best = List.last (first :: List.unfold improve first)

        [ problem.Fit(best.Order, best.Shape, Precise); best ]
        |> List.tryFind (fun fit -> criterion fit < infinity)
