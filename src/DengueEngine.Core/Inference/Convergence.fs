namespace DengueEngine.Core

open System
open System.Numerics.Tensors
open MathNet.Numerics.Distributions
open MathNet.Numerics.Statistics

/// The parts of the diagnostics of Vehtari et al. (2021), on chains[chain][draw].
module internal Chains =

    /// Whether the chains are long enough to split, finite, and not constant.
    let usable (chains: float[][]) : bool =
        if
            chains.Length = 0
            || chains |> Array.exists (fun chain -> chain.Length <> chains[0].Length)
        then
            raise (ArgumentException "There must be one or more chains of equal length.")

        chains[0].Length >= 6
        && chains |> Array.forall (Array.forall Double.IsFinite)
        && chains |> Array.exists (Array.exists (fun draw -> draw <> chains[0][0]))

    /// Each chain's two halves, so that a drift shows as disagreement. An odd chain loses its middle draw.
    let split (chains: float[][]) : float[][] =
        let half = chains[0].Length / 2

        chains
        |> Array.collect (fun chain -> [| Array.sub chain 0 half; Array.sub chain (chain.Length - half) half |])

    /// Each draw becomes the normal score of its rank among all draws (equation 14). Ties share their mean rank.
    let rankNormalise (chains: float[][]) : float[][] =
        let values = Array.concat chains
        let order = Array.init values.Length id
        Array.Sort(values, order)
        let scores = Array.zeroCreate values.Length
        let mutable first = 0

        for next in 1 .. values.Length do
            if next = values.Length || values[next] <> values[first] then
                let rank = 0.5 * float (first + 1 + next)
                let score = Normal.InvCDF(0.0, 1.0, (rank - 0.375) / (float values.Length + 0.25))

                for tied in first .. next - 1 do
                    scores[order[tied]] <- score

                first <- next

        Array.chunkBySize chains[0].Length scores

    /// The mean variance within chains, and the estimate of the posterior's variance (equations 2 and 3).
    let private variances (chains: float[][]) =
        let length = float chains[0].Length
        let within = chains |> Array.averageBy ArrayStatistics.Variance
        let between = ArrayStatistics.Variance(chains |> Array.map Array.average)
        within, within * (length - 1.0) / length + between

    let private scaleReduction (chains: float[][]) =
        let within, total = variances chains
        sqrt (total / within)

    /// The autocorrelation over all chains at a lag (equation 10). Few lags are needed, so sums beat an FFT.
    let private autocorrelation (chains: float[][]) : int -> float =
        let within, total = variances chains
        let length = chains[0].Length

        let centred =
            chains
            |> Array.map (fun chain ->
                let mean = Array.average chain
                chain |> Array.map (fun draw -> draw - mean))

        let products (lag: int) (chain: float[]) =
            TensorPrimitives.Dot(ReadOnlySpan(chain, 0, length - lag), ReadOnlySpan(chain, lag, length - lag))

        fun lag ->
            if lag = 0 then
                1.0
            else
                1.0 - (within - Array.averageBy (products lag) centred / float length) / total

    /// Sums pairs of autocorrelations while they are positive, never letting them rise (Geyer 1992).
    let effectiveSize (chains: float[][]) : float =
        let rho = autocorrelation chains
        let mutable lag = 0
        let mutable pair = 1.0 + rho 1
        let mutable least = infinity
        let mutable total = 0.0

        while pair > 0.0 && lag < chains[0].Length - 5 do
            least <- min least pair
            total <- total + least
            lag <- lag + 2
            pair <- rho lag + rho (lag + 1)

        // Half of the next term steadies the estimate for antithetic chains, as in Stan.
        let last = if pair >= 0.0 then rho lag else max 0.0 (rho lag)
        let time = if lag = 0 then 2.0 else 2.0 * total - 1.0 + last
        let draws = float (chains.Length * chains[0].Length)

        if Double.IsNaN pair then
            nan
        else
            draws / max time (1.0 / log10 draws)

    /// The worse of the R-hats of the ranks and of the ranked distances from the median.
    let rhat (chains: float[][]) (ranked: float[][]) (median: float) : float =
        let folded = chains |> Array.map (Array.map (fun draw -> abs (draw - median)))
        max (scaleReduction ranked) (scaleReduction (rankNormalise (split folded)))

    /// The least of the effective sizes of lying at or below each cut.
    let tailSize (chains: float[][]) (cuts: float[]) : float =
        let below (cut: float) =
            chains |> Array.map (Array.map (fun draw -> if draw <= cut then 1.0 else 0.0))

        cuts |> Array.map (below >> split >> effectiveSize) |> Array.reduce min

/// One parameter's posterior, and how far its chains can be trusted.
[<Sealed>]
type ParameterSummary internal (chains: float[][]) =
    let usable = Chains.usable chains
    let draws = Array.concat chains
    let mean = Sample.mean draws
    let deviation = Sample.standardDeviation draws
    let quantiles = Sample.quantiles [| 0.025; 0.05; 0.5; 0.95; 0.975 |] draws

    let rhat, bulk, tail =
        if usable then
            let ranked = Chains.rankNormalise (Chains.split chains)

            Chains.rhat chains ranked quantiles[2],
            Chains.effectiveSize ranked,
            Chains.tailSize chains [| quantiles[1]; quantiles[3] |]
        else
            nan, nan, nan

    /// The posterior mean.
    member _.Mean: float = mean

    /// The posterior standard deviation.
    member _.StandardDeviation: float = deviation

    /// The 2.5% quantile.
    member _.Lower: float = quantiles[0]

    /// The 97.5% quantile.
    member _.Upper: float = quantiles[4]

    /// The rank-normalised split R-hat. Above 1.01, the chains disagree.
    member _.Rhat: float = rhat

    /// The effective sample size for the centre of the posterior.
    member _.EssBulk: float = bulk

    /// The effective sample size for the 5% and 95% quantiles.
    member _.EssTail: float = tail

/// Diagnostics of one parameter's chains[chain][draw] (Vehtari et al. 2021), as in R's posterior package.
/// Each is NaN for chains that are constant, hold a value that is not finite, or have fewer than six draws.
[<AbstractClass; Sealed>]
type Convergence =

    /// The posterior's mean, spread and 95% interval, with all three diagnostics, which share their sorting.
    static member Summarise(chains: float[][]) : ParameterSummary = ParameterSummary chains

    /// The rank-normalised split R-hat. Above 1.01, the chains disagree.
    static member Rhat(chains: float[][]) : float = (ParameterSummary chains).Rhat

    /// The effective sample size for the centre of the posterior.
    static member EssBulk(chains: float[][]) : float =
        if Chains.usable chains then
            Chains.effectiveSize (Chains.rankNormalise (Chains.split chains))
        else
            nan

    /// The effective sample size for the 5% and 95% quantiles.
    static member EssTail(chains: float[][]) : float = (ParameterSummary chains).EssTail
