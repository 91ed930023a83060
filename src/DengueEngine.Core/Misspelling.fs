/// Helps a user who mistyped a name.
module internal DengueEngine.Core.Misspelling

/// Levenshtein's distance, on at most the first 100 characters.
let private distance (source: string) (target: string) : int =
    let row = Array.init (min target.Length 100 + 1) id

    for letter in Seq.truncate 100 source do
        let mutable diagonal = row[0]
        row[0] <- row[0] + 1

        for j in 1 .. row.Length - 1 do
            let replaced = diagonal + (if letter = target[j - 1] then 0 else 1)
            diagonal <- row[j]
            row[j] <- min replaced (min row[j] row[j - 1] + 1)

    Array.last row

/// The known name that takes the fewest edits to reach, ignoring case; null when there is none.
let nearest (name: string) (known: string seq) : string =
    System.Linq.Enumerable.MinBy(known, fun other -> distance (name.ToUpperInvariant()) (other.ToUpperInvariant()))

/// A sentence that offers the nearest name, with a space before it; empty when no name is known.
let suggest (name: string) (known: string seq) : string =
    match nearest name known with
    | null -> ""
    | meant -> $" Did you mean \"{meant}\"?"

/// The same sentence, but only for a name that is so near that it is probably a slip.
let suggestSlip (name: string) (known: string seq) : string =
    let near (other: string) =
        3 * distance (name.ToUpperInvariant()) (other.ToUpperInvariant())
        <= max 3 name.Length

    suggest name (Seq.filter near known)
