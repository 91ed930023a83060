namespace DengueEngine.Core

open System
open System.Buffers.Binary
open System.Numerics
open System.Security.Cryptography
open System.Text
open MathNet.Numerics.Distributions

/// A seeded stream of random numbers (xoshiro256++, Blackman and Vigna 2021), for one thread at a time.
/// A task derives its own stream by name, so its draws do not depend on what ran before or beside it.
[<Sealed>]
type RandomStream private (seed: int64, key: byte[]) =
    inherit Random()

    let word index =
        BinaryPrimitives.ReadUInt64LittleEndian(ReadOnlySpan(key, 8 * index, 8))

    let mutable s0 = word 0
    let mutable s1 = word 1
    let mutable s2 = word 2
    let mutable s3 = word 3
    let mutable spareNormal = nan

    /// The root stream of a run.
    new(seed: int64) = RandomStream(seed, SHA256.HashData(Encoding.UTF8.GetBytes(string<int64> seed)))

    /// The seed of the run that this stream belongs to.
    member _.Seed: int64 = seed

    /// An independent stream that depends on this stream's identity and the name, not on the draws taken so far.
    member _.Derive(name: string) : RandomStream =
        RandomStream(seed, SHA256.HashData(Array.append key (Encoding.UTF8.GetBytes name)))

    member private _.NextBits() : uint64 =
        let result = BitOperations.RotateLeft(s0 + s3, 23) + s0
        let shifted = s1 <<< 17
        s2 <- s2 ^^^ s0
        s3 <- s3 ^^^ s1
        s1 <- s1 ^^^ s2
        s0 <- s0 ^^^ s3
        s2 <- s2 ^^^ shifted
        s3 <- BitOperations.RotateLeft(s3, 45)
        result

    override this.Sample() : float =
        float (int64 (this.NextBits() >>> 11)) * 1.1102230246251565e-16

    /// Uniform on [0, 1).
    override this.NextDouble() : float = this.Sample()

    /// Uniform on the non-negative integers below Int32.MaxValue.
    override this.Next() : int = this.Next Int32.MaxValue

    /// Uniform on the integers from minValue up to, but not including, maxValue.
    override this.Next(minValue: int, maxValue: int) : int =
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minValue, maxValue)
        int (int64 minValue + int64 (this.Sample() * (float maxValue - float minValue)))

    /// Fills the buffer with uniform bytes.
    override this.NextBytes(buffer: byte[]) : unit = this.NextBytes(Span buffer)

    /// A standard normal draw (Marsaglia's polar method).
    member this.NextNormal() : float =
        if Double.IsNaN spareNormal then
            let mutable u = 0.0
            let mutable v = 0.0
            let mutable radius = 0.0

            while radius >= 1.0 || radius = 0.0 do
                u <- 2.0 * this.Sample() - 1.0
                v <- 2.0 * this.Sample() - 1.0
                radius <- u * u + v * v

            let scale = sqrt (-2.0 * log radius / radius)
            spareNormal <- v * scale
            u * scale
        else
            let value = spareNormal
            spareNormal <- nan
            value

    /// A gamma draw with the given shape and rate.
    member this.NextGamma(shape: float, rate: float) : float = Gamma.Sample(this, shape, rate)

    /// A Poisson count. Above a mean of a million it is a rounded normal, which cannot overflow.
    member this.NextPoisson(mean: float) : float =
        if mean <= 0.0 then 0.0
        elif mean < 1e6 then float (Poisson.Sample(this, mean))
        else round (mean + sqrt mean * this.NextNormal())

    /// A negative-binomial count with variance mean + mean²/size. An infinite size gives a Poisson count.
    member this.NextNegativeBinomial(mean: float, size: float) : float =
        if Double.IsPositiveInfinity size then
            this.NextPoisson mean
        else
            this.NextPoisson(mean * this.NextGamma(size, size))
