namespace DengueEngine.Core

open System
open System.Globalization

/// A covariate, so many periods before the count that it explains.
type internal Term =
    { Covariate: string
      Lag: int }

    /// NAME_lagL, or NAME at lag 0 unless a parameter of the models has that name.
    member this.Name: string =
        let taken = [ "b0"; "r"; "sigma"; "rho"; "alpha"; "sigma_omega"; "chain"; "draw" ]

        if this.Lag = 0 && not (List.contains this.Covariate taken) then
            this.Covariate
        else
            $"{this.Covariate}_lag{this.Lag}"

module internal Term =

    /// Stands for those of the paper's terms that the data have.
    [<Literal>]
    let Paper = "paper"

    /// 1 for the capital's district and 0 for the others.
    [<Literal>]
    let Capital = "capital"

    /// The terms of Yip et al. (2022, equation 1), with their lags in the calendar's own periods.
    let published (calendar: PeriodCalendar) : Term[] =
        [| CovariateNames.Temperature, 3
           CovariateNames.Rainfall, 10
           "ozone", 7
           "omega", 15
           "nino12", 28
           "nino4", 6
           "nino4", 10
           Capital, 0 |]
        |> Array.map (fun (name, weeks) ->
            { Covariate = name
              Lag = calendar.FromWeeks(float weeks) })

    /// Those of the paper's terms that the panel has.
    let ofPaper (panel: Panel) : Term[] =
        published panel.Calendar |> Array.filter (_.Covariate >> panel.HasCovariate)

    let private parseOne (text: string) : Term =
        let colon = text.LastIndexOf ':'

        if colon < 0 then
            { Covariate = text; Lag = 0 }
        else
            match Int32.TryParse(text.Substring(colon + 1), NumberStyles.Integer, CultureInfo.InvariantCulture) with
            | true, lag when lag >= 0 && lag <= 10000 ->
                { Covariate = text.Substring(0, colon).Trim()
                  Lag = lag }
            | _ ->
                raise (
                    InputException $"A covariate is NAME or NAME:LAG, with a whole lag from 0 to 10000, not \"{text}\"."
                )

    /// Reads NAME[:LAG],... or "none". For "paper" it gives None, as those terms depend on the data.
    let parse (text: string) : Term[] option =
        match text.Trim() with
        | Paper -> None
        | "none" -> Some [||]
        | list ->
            let terms =
                list.Split(',', StringSplitOptions.TrimEntries ||| StringSplitOptions.RemoveEmptyEntries)
                |> Array.map parseOne

            for name, count in Array.countBy (fun (term: Term) -> term.Name) terms do
                Require.that (count = 1) $"The covariate {name} is named twice."

            Some terms

    /// The terms as parse reads them.
    let format (terms: Term[]) : string =
        if Array.isEmpty terms then
            "none"
        else
            terms
            |> Array.map (fun term -> $"{term.Covariate}:{term.Lag}")
            |> String.concat ","

    let longestLag (terms: Term[]) : int =
        terms |> Array.fold (fun most term -> max most term.Lag) 0
