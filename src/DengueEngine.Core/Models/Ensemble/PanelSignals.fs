namespace DengueEngine.Core

/// The signals of every location of a history, and what they say together.
[<Sealed>]
type internal PanelSignals(history: Panel, threads: int) =
    let cycles = CycleFinder(history.Calendar, history.Periods)

    let locations =
        Workload.init threads history.Locations.Count (fun location ->
            CaseSignals(history.Calendar, cycles, history.Cases location))

    /// A signal times each location's voice, summed over the locations.
    let voiced (signal: CaseSignals -> float[]) (among: CaseSignals[]) =
        let total = Array.zeroCreate history.Periods

        for location in among do
            let values = signal location

            for t in 0 .. total.Length - 1 do
                if location.Voice[t] > 0.0 then
                    total[t] <- total[t] + location.Voice[t] * values[t]

        total

    let ones = Array.create history.Periods 1.0
    let voices = voiced (fun _ -> ones)
    let allVoices = voices locations

    let elsewhere (signal: CaseSignals -> float[]) =
        let all = voiced signal locations

        fun (location: int) ->
            let own = voiced signal [| locations[location] |]
            Array.init all.Length (fun t -> (all[t] - own[t]) / (1.0 + allVoices[t] - locations[location].Voice[t]))

    let jumpElsewhere = elsewhere _.Jump
    let growthElsewhere = elsewhere _.Growth
    let excessElsewhere = elsewhere _.Excess

    member _.History: Panel = history

    member _.Calendar: PeriodCalendar = history.Calendar

    member _.Cycles: CycleFinder = cycles

    member _.Locations: CaseSignals[] = locations

    /// The mean Jump of all other locations; 0 when there are none.
    member _.JumpElsewhere(location: int) : float[] = jumpElsewhere location

    member _.GrowthElsewhere(location: int) : float[] = growthElsewhere location

    member _.ExcessElsewhere(location: int) : float[] = excessElsewhere location

    /// How much faster the neighbours grow than all other locations do; 0 without neighbours.
    member _.NeighbourGrowth(location: int) : float[] =
        let neighbours = history.Neighbours location |> Array.map (Array.get locations)

        let total, voice, others =
            voiced _.Growth neighbours, voices neighbours, growthElsewhere location

        Array.init total.Length (fun t -> (total[t] - voice[t] * others[t]) / (voice[t] + 0.3))

    /// The locations that models learn from: all, or about a hundred, with chances that grow as the square root of
    /// their cases. Whole years are counted, so that the choice holds from one origin to the next.
    member _.Teachers() : int[] =
        let most = 100
        let year = int history.Calendar.PeriodsPerYear
        let counted = max year (history.Periods / year * year)

        if locations.Length <= most then
            Array.init locations.Length id
        else
            let reach =
                locations
                |> Array.map (fun location -> sqrt (1.0 + Array.sum (Sample.present location.Counts[.. counted - 1])))
                |> Array.scan (+) 0.0

            let passed (k: int) =
                floor (reach[k] * float most / Array.last reach + 0.5)

            Array.init locations.Length id
            |> Array.filter (fun k -> passed (k + 1) > passed k)
