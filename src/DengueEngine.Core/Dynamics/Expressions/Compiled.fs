namespace DengueEngine.Core

open System
open System.Collections.Generic
open System.Reflection.Emit
open DengueEngine.Core.Formula

/// Straight-line machine code. Its first four arguments are the banks; it writes into one array and adds to another.
type internal CompiledKernel =
    delegate of time: float * state: float[] * inputs: float[] * weights: float[] * set: float[] * add: float[] -> unit

/// Turns expressions into IL, in which an operation that occurs twice is done once.
module internal CodeEmitter =

    /// A position in the array that is written, or in the one that is added to.
    type Target =
        | Set of int
        | Increase of int

    /// The runtime does not optimise a very long method, so a new one starts after so many values.
    [<Literal>]
    let private MostValues = 1200

    /// Arguments after the unused first, which makes the delegate's call direct.
    let private argument (il: ILGenerator) (position: int) =
        il.Emit(OpCodes.Ldarg_S, byte (position + 1))

    let private math (il: ILGenerator) (name: string) (arity: int) =
        il.Emit(OpCodes.Call, typeof<Math>.GetMethod(name, Array.create arity typeof<float>))

    let private emitCall (il: ILGenerator) (name: Function) (x: LocalBuilder) =
        il.Emit(OpCodes.Ldloc, x)

        match name with
        | Negate -> il.Emit OpCodes.Neg
        | Exp -> math il "Exp" 1
        | Log -> math il "Log" 1
        | Sqrt -> math il "Sqrt" 1
        | Sin -> math il "Sin" 1
        | Cos -> math il "Cos" 1

    let private emitApply (il: ILGenerator) (operator: Operator) (a: LocalBuilder) (b: LocalBuilder) =
        il.Emit(OpCodes.Ldloc, (if operator.IsGate then b else a))
        il.Emit(OpCodes.Ldloc, (if operator.IsGate then a else b))

        match operator with
        | Add -> il.Emit OpCodes.Add
        | Subtract -> il.Emit OpCodes.Sub
        | Multiply -> il.Emit OpCodes.Mul
        | Divide -> il.Emit OpCodes.Div
        | Power -> math il "Pow" 2
        | Min -> math il "Min" 2
        | Max -> math il "Max" 2
        | Gate ->
            let passed = il.DefineLabel()
            il.Emit(OpCodes.Ldc_R8, 0.0)
            il.Emit(OpCodes.Bgt, passed)
            il.Emit OpCodes.Pop
            il.Emit(OpCodes.Ldc_R8, 0.0)
            il.MarkLabel passed

    let private emitLoad (il: ILGenerator) (bank: Bank) (index: int) =
        argument il (int bank)

        if bank <> Bank.Time then
            il.Emit(OpCodes.Ldc_I4, index)
            il.Emit OpCodes.Ldelem_R8

    /// One method, for as many of the waiting results as fit into it.
    let private method (waiting: Queue<Target * Node>) : Delegate =
        let arguments =
            [| typeof<obj>; typeof<float>; yield! Array.create 5 typeof<float[]> |]

        let code = DynamicMethod("equations", null, arguments, true)
        let il = code.GetILGenerator()
        let values = Dictionary<string, LocalBuilder>()

        let once (key: string) (emit: unit -> unit) =
            if not (values.ContainsKey key) then
                emit ()
                values[key] <- il.DeclareLocal typeof<float>
                il.Emit(OpCodes.Stloc, values[key])

            values[key]

        let value: Node -> LocalBuilder =
            memoise (fun inner node ->
                match node with
                | Number x -> once $"{BitConverter.DoubleToInt64Bits x}" (fun () -> il.Emit(OpCodes.Ldc_R8, x))
                | Variable(Slot(bank, index)) -> once $"{int bank}[{index}]" (fun () -> emitLoad il bank index)
                | Variable _ -> invalidOp "A name must be bound before it is compiled."
                | Apply(Power, x, Number 2.0) -> inner (Apply(Multiply, x, x))
                | Call(name, x) ->
                    let a: LocalBuilder = inner x
                    once $"{name.GetHashCode()}({a.LocalIndex})" (fun () -> emitCall il name a)
                | Apply(operator, left, right) ->
                    let a, b = inner left, inner right

                    once $"{operator.GetHashCode()}({a.LocalIndex},{b.LocalIndex})" (fun () ->
                        emitApply il operator a b))

        while waiting.Count > 0 && values.Count < MostValues do
            let target, node = waiting.Dequeue()
            let result = value node

            let element () =
                let array, index =
                    match target with
                    | Set index -> 4, index
                    | Increase index -> 5, index

                argument il array
                il.Emit(OpCodes.Ldc_I4, index)

            element ()
            il.Emit(OpCodes.Ldloc, result)

            if target.IsIncrease then
                element ()
                il.Emit OpCodes.Ldelem_R8
                il.Emit OpCodes.Add

            il.Emit OpCodes.Stelem_R8

        il.Emit OpCodes.Ret
        code.CreateDelegate(typeof<CompiledKernel>, obj ())

    let compile (results: (Target * Node) seq) : CompiledKernel =
        let waiting = Queue results
        let mutable whole = method waiting

        while waiting.Count > 0 do
            whole <- Delegate.Combine(whole, method waiting)

        whole :?> CompiledKernel

/// A vector function of time, a state and inputs, with its derivatives. Each is compiled when it is first used.
[<Sealed>]
type internal Compiled(outputs: Node[], states: int, inputs: int) =
    let unlessZero (results: (CodeEmitter.Target * Node) list) =
        results
        |> List.filter (fun (_, node) ->
            match node with
            | Number 0.0 -> false
            | _ -> true)

    let values =
        lazy (CodeEmitter.compile (outputs |> Array.mapi (fun k node -> CodeEmitter.Set k, node)))

    let reverse =
        lazy
            (let by =
                gradient (List.init outputs.Length (fun k -> outputs[k], slot Bank.Weight k))

             List.init states (fun i -> CodeEmitter.Set i, by (Slot(Bank.State, i)))
             @ unlessZero (List.init inputs (fun i -> CodeEmitter.Increase i, by (Slot(Bank.Input, i))))
             |> CodeEmitter.compile)

    let jacobian =
        lazy
            ([ for k in 0 .. outputs.Length - 1 do
                   let by = gradient [ outputs[k], Number 1.0 ]

                   for i in 0 .. states - 1 do
                       CodeEmitter.Set(k * states + i), by (Slot(Bank.State, i)) ]
             |> unlessZero
             |> CodeEmitter.compile)

    member _.Outputs: int = outputs.Length

    member _.Run(time: float, state: float[], given: float[], results: float[]) : unit =
        values.Value.Invoke(time, state, given, null, results, null)

    /// For the weighted sum of the outputs, writes the derivatives in the state, and adds those in the inputs.
    member _.Reverse
        (time: float, state: float[], given: float[], weights: float[], byState: float[], byInput: float[])
        : unit =
        reverse.Value.Invoke(time, state, given, weights, byState, byInput)

    /// Writes the outputs' derivatives in the state, row by row, but for those that are always zero.
    member _.Jacobian(time: float, state: float[], given: float[], matrix: float[]) : unit =
        jacobian.Value.Invoke(time, state, given, null, matrix, null)
