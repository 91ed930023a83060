namespace DengueEngine.Core

/// Forecasts log(1 + cases) at a site, from an origin of the history, so many periods ahead.
type internal PointForecast = delegate of site: Site * origin: int * lead: int -> float

/// A member of the ensemble. Its forecast from any origin of the history uses nothing after that origin,
/// so its errors inside the history are out-of-sample errors.
[<AbstractClass>]
type internal Member() =

    /// Its share of the ensemble before any error has been seen, at near or at far leads.
    abstract Share: far: bool -> float

    abstract Learn: training: Training -> PointForecast
