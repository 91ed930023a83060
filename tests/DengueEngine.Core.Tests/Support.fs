[<AutoOpen>]
module DengueEngine.Core.Tests.Support

open System
open System.IO
open System.Text.Json
open Xunit
open DengueEngine.Core

/// A property test that is seeded and quick.
type SeededAttribute() =
    inherit FsCheck.Xunit.PropertyAttribute(Replay = "20231,40507", MaxTest = 60, QuietOnSuccess = true)

/// A test that takes too long for every run.
type SlowFactAttribute() as this =
    inherit FactAttribute()

    do
        if Environment.GetEnvironmentVariable "DENGUE_SLOW_TESTS" <> "1" then
            this.Skip <- "Slow: set DENGUE_SLOW_TESTS=1 to run it."

/// Another program's answers, from Reference/NAME.json. The script of the same name made them.
let reference name =
    JsonDocument
        .Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Reference", $"{name}.json")))
        .RootElement

let (?) (element: JsonElement) (name: string) = element.GetProperty name

/// null is NaN.
let number (element: JsonElement) =
    if element.ValueKind = JsonValueKind.Null then
        nan
    else
        element.GetDouble()

let items (element: JsonElement) =
    if element.ValueKind = JsonValueKind.Array then
        Seq.toArray (element.EnumerateArray())
    else
        [| element |]

let numbers element = items element |> Array.map number

let near tolerance (expected: float) (actual: float) =
    Assert.True(abs (expected - actual) <= tolerance, $"Expected {expected} within {tolerance}, but got {actual}.")

let allNear tolerance (expected: float[]) (actual: float[]) =
    Assert.Equal(expected.Length, actual.Length)
    Array.iter2 (near tolerance) expected actual

let weeks = PeriodCalendar(PeriodKind.Week, DateOnly(2015, 1, 3))

/// A weekly panel whose locations are named A, B and so on.
let panelOf (cases: float[][]) =
    Panel(weeks, cases |> Array.mapi (fun k _ -> string (char (int 'A' + k))), cases)

/// A system from text: parameters as numbers or priors, starting values, and flows as "FROM > TO" with their rates.
let systemOf (parameters: (string * string) list) (starts: (string * string) list) (flows: (string * string) list) =
    let withParameter (system: CompartmentalSystem) (name: string, text: string) =
        if text.Contains '(' then
            system.WithParameter(name, Prior.Parse text)
        else
            system.WithParameter(name, float text)

    let withFlow (system: CompartmentalSystem) (route: string, rate) =
        let ends =
            route.Split('>', StringSplitOptions.TrimEntries)
            |> Array.map (fun name -> if name = "" then null else name)

        system.WithFlow($"flow{system.Flows.Count}", ends[0], ends[1], Expr.Parse rate)

    let declared = List.fold withParameter (CompartmentalSystem "test") parameters

    let started =
        (declared, starts)
        ||> List.fold (fun system (name, start) -> system.WithCompartment(name, Expr.Parse start))

    List.fold withFlow started flows
