// Model C under another prior: how much do the locations' effects owe to the prior on their spread?
#r "nuget: DengueEngine, 0.1.0"

open Deedle
open DengueEngine
open DengueEngine.Core
open DengueEngine.Data

let data = DataSets.Load "simulated"

let fit (sigma: Prior) =
    let priors = ArealPriors.Default.With("sigma", sigma)
    BayesianFit.Run(data, "nb-spatial", FitOptions(Priors = priors, Chains = 2, Draws = 500))

for prior in [ ArealPriors.Default["sigma"]; Prior.HalfNormal 0.02 ] do
    let posterior = fit prior
    let sigma, looic = Stats.mean posterior.Draws?sigma, posterior.Loo?looic.GetAt 0
    printfn $"Under {prior}, on {data.Source}: sigma %.3f{sigma}, LOOIC %.0f{looic}"
    posterior.RelativeRisks.Print()
    posterior.Warnings |> Seq.iter (printfn "Warning: %s")
