namespace DengueEngine.Core

open System
open System.Runtime.ExceptionServices
open System.Threading.Tasks

/// Ways to bound and share out work that leave its result the same on every run.
module internal Workload =

    /// Array.init on so many threads.
    let init (threads: int) (count: int) (compute: int -> 'T) : 'T[] =
        let results = Array.zeroCreate count

        try
            Parallel.For(
                0,
                count,
                ParallelOptions(MaxDegreeOfParallelism = threads),
                (fun k -> results[k] <- compute k)
            )
            |> ignore
        with :? AggregateException as error ->
            ExceptionDispatchInfo.Throw error.InnerExceptions[0]

        results

    /// At most so many items, one from each equal stretch. The golden ratio sets the place within a stretch,
    /// so that the choice falls into step with no pattern in the items.
    let thin (most: int) (items: 'T[]) : 'T[] =
        if items.Length <= most then
            items
        else
            Array.init most (fun k ->
                items[int ((float k + float k * 0.6180339887498949 % 1.0) * float items.Length / float most)])
