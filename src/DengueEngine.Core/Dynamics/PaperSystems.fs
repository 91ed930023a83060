namespace DengueEngine.Core

open System.Runtime.CompilerServices

/// Writes a system's parts as lists of text.
[<AbstractClass; Sealed; Extension>]
type private Listing =

    [<Extension>]
    static member Having(system: CompartmentalSystem, parameters: (string * float) list) : CompartmentalSystem =
        (system, parameters)
        ||> List.fold (fun sofar (name, value) -> sofar.WithParameter(name, value))

    [<Extension>]
    static member Starting(system: CompartmentalSystem, compartments: (string * string) list) : CompartmentalSystem =
        (system, compartments)
        ||> List.fold (fun sofar (name, start) -> sofar.WithCompartment(name, Expr.Parse start))

    /// Each flow's name, source, target and rate. Null is the outside.
    [<Extension>]
    static member Flowing
        (system: CompartmentalSystem, flows: (string * string * string * string) list)
        : CompartmentalSystem =
        (system, flows)
        ||> List.fold (fun sofar (name, source, target, rate) -> sofar.WithFlow(name, source, target, Expr.Parse rate))

/// The papers' three systems, with their published values. The studies and their models run these very equations.
[<AbstractClass; Sealed>]
type PaperSystems =

    /// The SEIR vector-host model (Emmanuel et al. 2023, equation 5 and section 4), in fractions and months: x, u and
    /// y are the susceptible, exposed and infected humans, and w and z the exposed and infected mosquitoes. p is the
    /// rate of infection from elsewhere. The paper's human fractions start at a total of 1.01.
    static member Seir: CompartmentalSystem =
        CompartmentalSystem("seir")
            .WithTimeUnit(TimeUnit.Month)
            .Having(
                [ "mu_h", 0.0045
                  "p", 0.09
                  "alpha", 0.006
                  "phi_h", 0.1667
                  "gamma_h", 0.328833
                  "alpha_h", 0.0000002
                  "gamma_v", 0.375
                  "mu_v", 0.02941
                  "delta_v", 0.1428 ]
            )
            .Starting([ "x", "0.9999"; "u", "0.01"; "y", "0.0001"; "w", "0.01"; "z", "0.1" ])
            .Flowing(
                [ "birth", null, "x", "mu_h"
                  "infection", "x", "u", "(alpha * z + p) * x"
                  "death_x", "x", null, "mu_h * x"
                  "death_u", "u", null, "mu_h * u"
                  "onset", "u", "y", "phi_h * u"
                  "removal", "y", null, "(mu_h + gamma_h + alpha_h) * y"
                  "vector_infection", null, "w", "gamma_v * (1 - z - w) * y"
                  "death_w", "w", null, "mu_v * w"
                  "vector_onset", "w", "z", "delta_v * w"
                  "death_z", "z", null, "mu_v * z" ]
            )
            .WithInfected("u", "y", "w", "z")

    /// The SI-SIR vector-host model (Lu et al. 2025, equation 2 and Table 1), in heads and weeks, at a biting rate b.
    /// The infected mosquitoes start in balance with the infected humans: the paper starts with none, which makes its
    /// first biting rate a division by zero.
    static member SiSir: CompartmentalSystem =
        CompartmentalSystem("si-sir")
            .Having(
                [ "n_h", 1.73e6
                  "n_v", 3.46e6
                  "mu_v", 0.7
                  "mu_h", 1.0 / (75.0 * 52.0)
                  "beta_hv", 0.5
                  "beta_vh", 0.75
                  "gamma_h", 0.7
                  "b", 1.0
                  "h_i0", 100.0 ]
            )
            .WithDefinition("steady_b", Expr.Parse "sqrt(mu_v * (gamma_h + mu_h) * n_h / (beta_hv * beta_vh * n_v))")
            .WithDefinition("first_force", Expr.Parse "steady_b * beta_hv * h_i0 / n_h")
            .Starting(
                [ "v_s", "n_v - v_i"
                  "v_i", "n_v * first_force / (first_force + mu_v)"
                  "h_s", "n_h - h_i0"
                  "h_i", "h_i0"
                  "h_r", "0" ]
            )
            .Flowing(
                [ "emergence", null, "v_s", "mu_v * n_v"
                  "vector_infection", "v_s", "v_i", "b * beta_hv * h_i / n_h * v_s"
                  "death_v_s", "v_s", null, "mu_v * v_s"
                  "death_v_i", "v_i", null, "mu_v * v_i"
                  "birth", null, "h_s", "mu_h * n_h"
                  "infection", "h_s", "h_i", "b * beta_vh * v_i / n_h * h_s"
                  "recovery", "h_i", "h_r", "gamma_h * h_i"
                  "death_h_s", "h_s", null, "mu_h * h_s"
                  "death_h_i", "h_i", null, "mu_h * h_i"
                  "death_h_r", "h_r", null, "mu_h * h_r" ]
            )
            .WithCases(Expr.Name "h_i")

    /// The rainfall-driven vector-host model (Chathurangika et al., equations 1 and 2 and section 4), in fractions and
    /// weeks: i and r are the infected and recovered humans, and v the infected mosquitoes. The mosquitoes per human,
    /// n, here follow rain that swings about its mean; define n as "a * 0.001 * lag(rainfall, 10)" for the data's.
    static member RainfallSir: CompartmentalSystem =
        CompartmentalSystem("rainfall-sir")
            .Having(
                [ "beta_h", 0.75
                  "beta_v", 0.375
                  "gamma_h", 0.5
                  "mu_h", 1.0 / (75.0 * 52.0)
                  "mu_v", 1.0 / 6.0
                  "a", 7.0
                  "rain", 50.0
                  "rain_swing", 0.6
                  "rain_period", 26.0
                  "lag", 10.0 ]
            )
            .WithDefinition(
                "n",
                Expr.Parse "a * 0.001 * rain * (1 + rain_swing * sin(2 * pi * (t - lag) / rain_period))"
            )
            .Starting([ "i", "0.0001"; "r", "0"; "v", "beta_v * i / (beta_v * i + mu_v)" ])
            .Flowing(
                [ "infection", null, "i", "beta_h * n * v * (1 - i - r)"
                  "recovery", "i", "r", "gamma_h * i"
                  "death_i", "i", null, "mu_h * i"
                  "death_r", "r", null, "mu_h * r"
                  "vector_infection", null, "v", "beta_v * (1 - v) * i"
                  "death_v", "v", null, "mu_v * v" ]
            )
            .WithCases(Expr.Parse "population * i")
            .WithInfected("i", "v")
