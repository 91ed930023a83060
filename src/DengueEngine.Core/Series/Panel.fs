namespace DengueEngine.Core

open System
open System.Collections.Generic
open System.Runtime.InteropServices
open System.Security.Cryptography
open System.Text

/// The names under which models look for the usual covariates.
module internal CovariateNames =
    [<Literal>]
    let Rainfall = "rainfall"

    [<Literal>]
    let Temperature = "mean_temperature"

    [<Literal>]
    let Humidity = "mean_relative_humidity"

/// A column of a panel: one series per location. Cuts of a panel share it and read from Offset on.
type internal PanelColumn = { Series: float[][]; Offset: int }

/// The parts of a panel, already checked.
type internal PanelParts =
    { Calendar: PeriodCalendar
      Periods: int
      Locations: string[]
      Cases: PanelColumn
      Population: PanelColumn option
      Covariates: (string * PanelColumn)[]
      Neighbours: int[][] option }

/// Case counts by location and period, with population, covariates and neighbours where they are known.
/// It is immutable, and every series that it hands out is a copy. NaN stands for a missing value.
[<Sealed; AllowNullLiteral>]
type Panel private (parts: PanelParts) =

    static let column (name: string) (locations: int) (periods: int) (valid: float -> bool) (series: float[][]) =
        Require.that
            (series.Length = locations
             && series |> Array.forall (fun one -> one.Length = periods))
            $"{name} needs one series of {periods} periods for each of {locations} locations."

        for one in series do
            for value in one do
                if not (Double.IsNaN value || Double.IsFinite value && valid value) then
                    raise (InputException $"{name} cannot be {string<float> value}.")

        { Series = Array.map Array.copy series
          Offset = 0 }

    let positions =
        lazy
            (parts.Locations
             |> Array.mapi (fun position name -> name, position)
             |> readOnlyDict)

    let read (source: PanelColumn) (location: int) =
        Array.sub source.Series[location] source.Offset parts.Periods

    let mapColumns (change: PanelColumn -> PanelColumn) =
        { parts with
            Cases = change parts.Cases
            Population = Option.map change parts.Population
            Covariates = parts.Covariates |> Array.map (fun (name, values) -> name, change values) }

    /// A panel of counts alone. cases[location][period] is non-negative or NaN.
    new(calendar: PeriodCalendar, locations: IReadOnlyList<string>, cases: float[][]) =
        Require.that (cases.Length > 0 && cases[0].Length > 0) "A panel needs at least one location and one period."
        Require.that (HashSet(locations).Count = locations.Count) "A panel's locations need distinct names."

        Panel
            { Calendar = calendar
              Periods = cases[0].Length
              Locations = Seq.toArray locations
              Cases = column "A case count" locations.Count cases[0].Length (fun count -> count >= 0.0) cases
              Population = None
              Covariates = [||]
              Neighbours = None }

    /// The dates of the periods. Period 0 is the panel's first.
    member _.Calendar: PeriodCalendar = parts.Calendar

    /// The number of periods.
    member _.Periods: int = parts.Periods

    /// The first day of the last period. For a history, this is the origin.
    member _.Last: DateOnly = parts.Calendar.Start(parts.Periods - 1)

    /// The names of the locations. Other members take a position in this list.
    member _.Locations: IReadOnlyList<string> = Array.AsReadOnly parts.Locations

    /// The names of the covariates.
    member _.Covariates: IReadOnlyList<string> = Array.map fst parts.Covariates

    /// Whether the panel has a population column.
    member _.HasPopulation: bool = parts.Population.IsSome

    /// Whether it is known which locations border on which.
    member _.HasNeighbours: bool = parts.Neighbours.IsSome

    /// Whether the panel has a covariate of this name.
    member _.HasCovariate(name: string) : bool =
        parts.Covariates |> Array.exists (fun (known, _) -> known = name)

    /// The position of a location, or -1.
    member _.IndexOf(location: string) : int =
        positions.Value.GetValueOrDefault(location, -1)

    /// A location's counts.
    member _.Cases(location: int) : float[] = read parts.Cases location

    /// One count; NaN when it is missing or the period lies outside the panel.
    member _.CasesAt(location: int, period: int) : float =
        if period >= 0 && period < parts.Periods then
            parts.Cases.Series[location][parts.Cases.Offset + period]
        else
            nan

    /// The last period in which any location has a count, or -1.
    member internal this.LastCounted: int =
        let isCounted (period: int) =
            Seq.init parts.Locations.Length (fun location -> this.CasesAt(location, period))
            |> Seq.exists (Double.IsNaN >> not)

        seq { parts.Periods - 1 .. -1 .. 0 }
        |> Seq.tryFind isCounted
        |> Option.defaultValue -1

    /// A location's population; all NaN when the panel has none.
    member _.Population(location: int) : float[] =
        match parts.Population with
        | Some values -> read values location
        | None -> Array.create parts.Periods nan

    /// A location's values of a covariate. Raises InputException when the panel has no such covariate.
    member _.Covariate(name: string, location: int) : float[] =
        match parts.Covariates |> Array.tryFind (fun (known, _) -> known = name) with
        | Some(_, values) -> read values location
        | None -> raise (InputException $"The data have no \"{name}\" column.")

    /// The positions of the locations that border on this one; none for an island or a panel without a map.
    member _.Neighbours(location: int) : int[] =
        match parts.Neighbours with
        | Some lists -> Array.copy lists[location]
        | None -> [||]

    /// The panel with a population, population[location][period], that is positive or NaN.
    member _.WithPopulation(population: float[][]) : Panel =
        let values =
            column "A population" parts.Locations.Length parts.Periods (fun size -> size > 0.0) population

        Panel { parts with Population = Some values }

    /// The panel with a covariate, values[location][period], added or replaced.
    member this.WithCovariate(name: string, values: float[][]) : Panel =
        let added =
            name, column $"\"{name}\"" parts.Locations.Length parts.Periods (fun _ -> true) values

        let covariates =
            if this.HasCovariate name then
                parts.Covariates |> Array.map (fun old -> if fst old = name then added else old)
            else
                Array.append parts.Covariates [| added |]

        Panel { parts with Covariates = covariates }

    /// The panel without a covariate.
    member _.WithoutCovariate(name: string) : Panel =
        Panel
            { parts with
                Covariates = parts.Covariates |> Array.filter (fun (known, _) -> known <> name) }

    /// The panel with other counts, cases[location][period].
    member _.WithCases(cases: float[][]) : Panel =
        let values =
            column "A case count" parts.Locations.Length parts.Periods (fun count -> count >= 0.0) cases

        Panel { parts with Cases = values }

    /// The panel with each location's neighbours, as positions. A border given on one side holds on both.
    member _.WithNeighbours(neighbours: int[][]) : Panel =
        let count = parts.Locations.Length
        Require.that (neighbours.Length = count) $"Neighbours need one list for each of {count} locations."
        let sets = Array.init count (fun _ -> SortedSet<int>())

        for here in 0 .. count - 1 do
            for there in neighbours[here] do
                Require.that (there >= 0 && there < count && there <> here) "A neighbour must be another location."
                sets[here].Add there |> ignore
                sets[there].Add here |> ignore

        Panel
            { parts with
                Neighbours = Some(Array.map Seq.toArray sets) }

    /// The given number of periods, from the given one on.
    member _.Slice(first: int, count: int) : Panel =
        Require.that
            (first >= 0 && count > 0 && count <= parts.Periods - first)
            $"Periods {first + 1} to {first + count} are not among the data's {parts.Periods}."

        let shifted = mapColumns (fun old -> { old with Offset = old.Offset + first })

        Panel
            { shifted with
                Calendar = parts.Calendar.From first
                Periods = count }

    /// The history at an origin: that period and all before it.
    member this.Through(origin: int) : Panel = this.Slice(0, origin + 1)

    /// The locations at the given positions, in that order, with the borders among them.
    member _.Select(locations: IReadOnlyList<int>) : Panel =
        let chosen = Seq.toArray locations
        let renumbered = chosen |> Array.mapi (fun now before -> before, now) |> dict
        Require.that (chosen.Length > 0 && renumbered.Count = chosen.Length) "Choose one or more distinct locations."

        let pick (all: 'T[]) =
            chosen |> Array.map (fun location -> all[location])

        let among (list: int[]) =
            list
            |> Array.filter renumbered.ContainsKey
            |> Array.map (fun other -> renumbered[other])
            |> Array.sort

        Panel
            { mapColumns (fun old -> { old with Series = pick old.Series }) with
                Locations = pick parts.Locations
                Neighbours = parts.Neighbours |> Option.map (pick >> Array.map among) }

    /// A SHA-256 of everything that a model can read from the panel, in hexadecimal.
    member internal this.Fingerprint() : string =
        use hash = IncrementalHash.CreateHash HashAlgorithmName.SHA256

        let text (value: string) =
            hash.AppendData(Encoding.UTF8.GetBytes $"{value.Length}:{value}")

        let numbers (name: string) (source: PanelColumn) =
            text name

            for series in source.Series do
                hash.AppendData(MemoryMarshal.AsBytes(ReadOnlySpan(series, source.Offset, parts.Periods)))

        text $"{parts.Calendar.Kind} {Dates.iso parts.Calendar.First} {parts.Periods} {parts.Locations.Length}"
        parts.Locations |> Array.iter text
        numbers "cases" parts.Cases
        parts.Population |> Option.iter (numbers "population")

        for name, values in parts.Covariates do
            numbers $"covariate {name}" values

        if this.HasNeighbours then
            for location in 0 .. parts.Locations.Length - 1 do
                text (String.Join(' ', this.Neighbours location))

        Convert.ToHexStringLower(hash.GetHashAndReset())
