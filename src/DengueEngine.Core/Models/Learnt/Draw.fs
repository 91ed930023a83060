/// The simple draws that simulation and augmentation share.
module internal DengueEngine.Core.Draw

let chance (random: RandomStream) (probability: float) : bool = random.NextDouble() < probability

let uniform (random: RandomStream) (low: float) (high: float) : float =
    low + (high - low) * random.NextDouble()

let logUniform (random: RandomStream) (low: float) (high: float) : float =
    low * (high / low) ** random.NextDouble()

/// The position of one of the weights, with a chance in proportion to it.
let weighted (random: RandomStream) (weights: float[]) : int =
    MathNet.Numerics.Distributions.Categorical.Sample(random, weights)
