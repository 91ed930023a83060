namespace DengueEngine.Core

/// The unit of a system's time, rates and lags.
type TimeUnit =
    /// Seven days.
    | Week = 0
    /// One day.
    | Day = 1
    /// A twelfth of 365.25 days.
    | Month = 2

/// A compartmental system as it was written, and not yet checked.
module internal SystemParts =

    /// The version of a system's file.
    [<Literal>]
    let FormatVersion = 1

    type Value =
        | Fixed of float
        | Uncertain of Prior

    /// One without a source is a birth, and one without a target a death.
    type Flow =
        { Source: string option
          Target: string option
          Rate: Expr }

    type Walk = { Step: Expr; Reversion: Expr }

    type Parts =
        {
            Name: string
            Unit: TimeUnit
            Parameters: (string * Value) list
            Definitions: (string * Expr) list
            Compartments: (string * Expr) list
            Flows: (string * Flow) list
            Walks: (string * Walk) list
            Mean: Expr option
            Size: Expr option
            /// Empty when they are to be told from the flows.
            Infected: string list
            /// The file and line of each key, such as flows.onset, for a system that came from a file.
            Places: Map<string, string>
        }

    let days (unit: TimeUnit) : float =
        match unit with
        | TimeUnit.Day -> 1.0
        | TimeUnit.Month -> 365.25 / 12.0
        | _ -> 7.0

    let unitName (unit: TimeUnit) : string = unit.ToString().ToLowerInvariant()

    /// The error for a fault in the part with this key.
    let fault (parts: Parts) (key: string) (message: string) : exn =
        let place = parts.Places.TryFind key |> Option.defaultValue $"{parts.Name}, {key}"
        InputException $"{place}: {message}"

    /// Each name that the system declares, with its key.
    let declared (parts: Parts) : (string * string) list =
        let keyed (table: string) (items: (string * 'T) list) =
            items |> List.map (fun (name, _) -> name, $"{table}.{name}")

        keyed "parameters" parts.Parameters
        @ keyed "definitions" parts.Definitions
        @ keyed "compartments" parts.Compartments
        @ keyed "flows" parts.Flows

    /// A parameter's value or prior as text; empty for a name that is no parameter.
    let describe (parts: Parts) (name: string) : string =
        match List.tryFind (fst >> (=) name) parts.Parameters with
        | Some(_, Fixed value) -> FormulaText.number value
        | Some(_, Uncertain prior) -> prior.ToString()
        | None -> ""

    /// The text of the system's file.
    let toToml (parts: Parts) : string =
        let key (name: string) =
            if String.forall System.Char.IsAscii name then
                name
            else
                $"\"{name}\""

        let formula (expression: Expr) =
            match expression.Node with
            | Formula.Number value when abs value < 1e15 -> FormulaText.number value
            | _ -> $"\"{expression}\""

        let value (given: Value) =
            match given with
            | Fixed number -> formula (Expr.Number number)
            | Uncertain prior -> $"\"{prior}\""

        let flow (given: Flow) =
            let ends =
                [ "from", given.Source; "to", given.Target ]
                |> List.choose (fun (side, name) -> name |> Option.map (fun known -> $"{side} = \"{known}\", "))

            $"""{{ {String.concat "" ends}rate = {formula given.Rate} }}"""

        let walk (given: Walk) =
            $"{{ step = {formula given.Step}, reversion = {formula given.Reversion} }}"

        let table (title: string) (write: 'T -> string) (items: (string * 'T) list) =
            [ if not items.IsEmpty then
                  $"\n[{title}]"
              for name, item in items do
                  $"{key name} = {write item}" ]

        let cases =
            [ "mean", parts.Mean; "size", parts.Size ]
            |> List.choose (fun (name, given) -> given |> Option.map (fun expression -> name, expression))

        [ $"format_version = {FormatVersion}"
          $"name = \"{parts.Name}\""
          if parts.Unit <> TimeUnit.Week then
              $"time_unit = \"{unitName parts.Unit}\""
          if not parts.Infected.IsEmpty then
              "infected = [\"" + String.concat "\", \"" parts.Infected + "\"]"
          yield! table "parameters" value parts.Parameters
          yield! table "walks" walk parts.Walks
          yield! table "definitions" formula parts.Definitions
          yield! table "compartments" formula parts.Compartments
          yield! table "flows" flow parts.Flows
          yield! table "cases" formula cases
          "" ]
        |> String.concat "\n"
