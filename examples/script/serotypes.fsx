// Four serotypes with cross-immunity. A first infection (I) protects against all for a while (C), then against its own
// serotype alone (S1 to S4). A second (J) is more infectious and more often reported, and protects for life (R).
// dotnet pack -o artifacts/packages && dotnet fsi examples/script/serotypes.fsx
#r "nuget: DengueEngine, 0.1.0"

open DengueEngine.Core

let serotypes = [ 1..4 ]

let pairs =
    List.allPairs serotypes serotypes
    |> List.filter (fun (first, second) -> first <> second)

let sum names = Expr.Sum(Seq.map Expr.Name names)

let shared =
    CompartmentalSystem("four-serotypes")
        .WithParameter("beta", Prior.LogNormal(0.9, 0.3))
        .WithParameter("enhancement", 1.3)
        .WithParameter("cross_weeks", 78.0)
        .WithParameter("mu", 1.0 / (70.0 * 52.0))
        .WithCompartment("S", 0.13 * Expr.Population)
        .WithCompartment("R", 0.59 * Expr.Population)
        .WithBirth("birth", "S", Expr.Parse "mu * population")
        .WithCases(
            0.02 * sum [ for k in serotypes -> $"first{k}" ]
            + 0.1 * sum [ for j, k in pairs -> $"second{j}{k}" ]
        )

let withSerotype (system: CompartmentalSystem) k =
    system
        .WithDefinition($"force{k}", Expr.Parse $"beta * (I{k} + enhancement * J{k} + 0.1) / population")
        .WithCompartment($"I{k}", float (10 * k))
        .WithCompartment($"C{k}", 0.0)
        .WithCompartment($"S{k}", Expr.Parse $"0.07 * population - I{k}")
        .WithCompartment($"J{k}", 0.0)
        .WithFlow($"first{k}", "S", $"I{k}", Expr.Parse $"force{k} * S")
        .WithFlow($"recovery{k}", $"I{k}", $"C{k}", Expr.Name $"I{k}")
        .WithFlow($"waning{k}", $"C{k}", $"S{k}", Expr.Parse $"C{k} / cross_weeks")
        .WithFlow($"last_recovery{k}", $"J{k}", "R", Expr.Name $"J{k}")

let withSecond (system: CompartmentalSystem) (j, k) =
    system.WithFlow($"second{j}{k}", $"S{j}", $"J{k}", Expr.Parse $"force{k} * S{j}")

let withDeath (system: CompartmentalSystem) name =
    system.WithDeath($"death_{name}", name, Expr.Name "mu" * Expr.Name name)

let living = List.fold withSecond (List.fold withSerotype shared serotypes) pairs
let system = Seq.fold withDeath living living.Compartments

// The commands take this file: dengue simulate four-serotypes.toml --out results/serotypes
System.IO.File.WriteAllText("four-serotypes.toml", string system)

let city = system.WithParameter("population", 2e6)
let years = city.Simulate(SimulationSettings(Until = 52.0 * 20.0, Step = 52.0))
printfn $"{system.Compartments.Count} compartments, {system.Flows.Count} flows, R0 %.2f{city.R0()}"

let totals =
    years.Cases[1..] |> Seq.map (fun cases -> $"%.0f{cases}") |> String.concat " "

printfn $"Simulated cases by year: {totals}"
