/// The infected share of the vectors, V. Its equation holds no rain and no coefficient, so any course of the infected
/// hosts, counted or forecast, fixes it.
module internal DengueEngine.Core.InfectedVectors

open DengueEngine.Core.RainfallSir

/// Counts as the infected share of a population, with gaps interpolated and never quite zero.
let hostShares (cases: float[]) (population: float[]) : float[] =
    (TimeSeries.interpolate cases, population)
    ||> Array.map2 (fun count people -> min 1.0 (max SeasonalFit.FewestCases count / people))

/// V in each week of the hosts' shares, given V in the first. Within a week the hosts are at the mean of its two ends,
/// which makes dV/dt linear and its solution exact.
let follow (p: Parameters) (start: float) (hosts: float[]) : float[] =
    let week (vectors: float) (before: float, after: float) =
        let infected = 0.5 * (before + after)
        let settled = (balanced p infected 0.0).Vectors
        settled + (vectors - settled) * exp (-(p.BetaV * infected + p.MuV))

    Array.scan week start (Array.pairwise hosts)

/// As follow, from vectors that are in balance with the first week's hosts.
let fromBalance (p: Parameters) (hosts: float[]) : float[] =
    follow p (balanced p hosts[0] 0.0).Vectors hosts
