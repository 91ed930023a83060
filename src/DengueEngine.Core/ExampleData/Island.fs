/// The made-up island of the simulated data: eleven hexagons, bent by a smooth warp so that shared borders stay shared.
module internal DengueEngine.Core.Island

open System

/// A district's hexagon (in half-widths east and rows north), its first population, and its usual weekly count.
type District =
    { Column: int
      Row: int
      Population: float
      UsualCases: float }

let districts: District[] =
    [| 1, 1, 2_250_000.0, 150.0
       2, 2, 2_150_000.0, 90.0
       2, 0, 1_150_000.0, 42.0
       3, 1, 1_300_000.0, 45.0
       4, 2, 1_550_000.0, 34.0
       4, 0, 1_020_000.0, 26.0
       5, 1, 1_050_000.0, 30.0
       3, 3, 820_000.0, 22.0
       6, 2, 780_000.0, 16.0
       5, 3, 720_000.0, 12.0
       4, 4, 460_000.0, 7.0 |]
    |> Array.map (fun (column, row, population, usual) ->
        { Column = column
          Row = row
          Population = population
          UsualCases = usual })

/// Every district's name starts with this.
[<Literal>]
let NamePrefix = "Simulated "

let names: string[] =
    districts |> Array.mapi (fun index _ -> $"{NamePrefix}{char (int 'A' + index)}")

/// The positions of the districts that share a side with each.
let neighbours: int[][] =
    let touch (one: District) (other: District) =
        let offset = abs (one.Column - other.Column), abs (one.Row - other.Row)
        offset = (2, 0) || offset = (1, 1)

    districts
    |> Array.map (fun here ->
        Array.init districts.Length id
        |> Array.filter (fun there -> touch here districts[there]))

/// Waves of falling size. Their slopes are too gentle to fold the plane.
let private warp (along: float) (across: float) : float =
    0.36 * sin (0.8 * along + 0.3 * across + 1.0)
    + 0.11 * sin (2.3 * along - 0.9 * across)
    + 0.035 * sin (6.7 * along + 2.1 * across)
    + 0.012 * sin (17.0 * along - 5.0 * across)

/// A district's closed outline as (longitude, latitude), in open sea east of the Maldives.
let outline (district: int) : (float * float)[] =
    let pointsPerSide = 16

    let corner (index: int) =
        let angle = Math.PI * (float (index % 6) / 3.0 + 1.0 / 6.0)
        sqrt 0.75 * float districts[district].Column + cos angle, 1.5 * float districts[district].Row + sin angle

    Array.init (6 * pointsPerSide + 1) (fun point ->
        let (x0, y0), (x1, y1) =
            corner (point / pointsPerSide), corner (point / pointsPerSide + 1)

        let share = float (point % pointsPerSide) / float pointsPerSide
        let x, y = Double.Lerp(x0, x1, share), Double.Lerp(y0, y1, share)
        let east = x + warp y x
        Math.Round(85.0 + 0.22 * east, 4), Math.Round(2.0 + 0.22 * (y + warp east y), 4))
