namespace DengueEngine.Core

open System
open System.Runtime.InteropServices
open System.Security.Cryptography

/// A data set that a network learnt from: the last day that it saw there, and hashes by which to know the same counts
/// again under any name.
type internal LearntFrom =
    { Name: string
      Until: DateOnly
      Fingerprints: uint64[] }

module internal Provenance =

    /// A year with fewer cases could be that of any small place.
    [<Literal>]
    let private LeastCases = 100.0

    /// The note on a forecast whose targets the network may have seen.
    [<Literal>]
    let InSample =
        "The network learnt from these data and dates, so the forecast is not out of sample and its score flatters."

    /// A hash of each calendar year of each training location.
    let private fingerprints (panel: Panel) : uint64[] =
        let years =
            Array.init panel.Periods id
            |> Array.groupBy (fun t -> (panel.Calendar.Start t).Year)

        [| for location in Pooled.trainingLocations panel do
               for year, periods in years do
                   let counts =
                       periods
                       |> Array.map (fun t -> Double.MaxNumber(-1.0, panel.CasesAt(location, t)))

                   if Array.sum counts >= LeastCases then
                       let bytes =
                           MemoryMarshal.AsBytes(ReadOnlySpan(Array.append [| float year |] counts))

                       BitConverter.ToUInt64(SHA256.HashData bytes, 0) |]

    let describe (name: string) (panel: Panel) : LearntFrom =
        { Name = name
          Until = panel.Calendar.End(panel.Periods - 1)
          Fingerprints = fingerprints panel }

    /// Whether the history shares a location's year with a source that goes on beyond it.
    let overlaps (sources: LearntFrom[]) (history: Panel) : bool =
        match
            sources
            |> Array.filter (fun source -> source.Until > history.Calendar.End(history.Periods - 1))
        with
        | [||] -> false
        | later ->
            let own = Set(fingerprints history)
            later |> Array.exists (_.Fingerprints >> Array.exists own.Contains)
