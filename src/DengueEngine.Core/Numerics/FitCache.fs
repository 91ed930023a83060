namespace DengueEngine.Core

open System
open System.Collections.Concurrent
open System.Runtime.InteropServices
open System.Security.Cryptography

/// Remembers fits by the hash of the very rows that they were made from, so it cannot change a result.
/// The origins of a backtest share most of their fits.
[<Sealed>]
type internal FitCache<'Fit>() =
    static let capacity = 256
    let fits = ConcurrentDictionary<string, Lazy<'Fit>>()

    member _.Get(rows: float[][], fit: Func<float[][], 'Fit>) : 'Fit =
        use hash = IncrementalHash.CreateHash HashAlgorithmName.SHA256

        for row in rows do
            hash.AppendData(MemoryMarshal.AsBytes(ReadOnlySpan row))

        if fits.Count > capacity then
            fits.Clear()

        fits.GetOrAdd($"{rows.Length} {Convert.ToHexString(hash.GetHashAndReset())}", lazy (fit.Invoke rows)).Value
