/// Expressions as graphs of operations, with their simplification and their derivatives.
module internal DengueEngine.Core.Formula

open System
open System.Collections.Generic

// An expression is a tree, whose depth ExprLimits bounds.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

/// What a compiled expression reads a variable from.
type Bank =
    | Time = 0
    | State = 1
    | Input = 2
    | Weight = 3

type Variable =
    | Named of string
    /// A covariate, so much time earlier.
    | Lagged of string * float
    | Slot of Bank * int

type Function =
    | Negate
    | Exp
    | Log
    | Sqrt
    | Sin
    | Cos

type Operator =
    | Add
    | Subtract
    | Multiply
    | Divide
    | Power
    | Min
    | Max
    /// The right side where the left is positive, and elsewhere 0, even if the right side is not finite there.
    | Gate

/// Equal only to itself, so that a shared part is visited once.
[<ReferenceEquality>]
type Node =
    | Number of float
    | Variable of Variable
    | Call of Function * Node
    | Apply of Operator * Node * Node

let slot (bank: Bank) (index: int) : Node = Variable(Slot(bank, index))

/// A function of one argument, worked out if that is a number.
let call (name: Function) (argument: Node) : Node =
    match name, argument with
    | Negate, Number x -> Number -x
    | Negate, Call(Negate, inner) -> inner
    | Exp, Number x -> Number(exp x)
    | Log, Number x -> Number(log x)
    | Sqrt, Number x -> Number(sqrt x)
    | Sin, Number x -> Number(sin x)
    | Cos, Number x -> Number(cos x)
    | _ -> Call(name, argument)

let private compute (operator: Operator) (a: float) (b: float) =
    match operator with
    | Add -> a + b
    | Subtract -> a - b
    | Multiply -> a * b
    | Divide -> a / b
    | Power -> Math.Pow(a, b)
    | Min -> Math.Min(a, b)
    | Max -> Math.Max(a, b)
    | Gate -> if a > 0.0 then b else 0.0

/// An operation, with numbers worked out and needless zeros and ones left out.
let apply (operator: Operator) (left: Node) (right: Node) : Node =
    match operator, left, right with
    | _, Number a, Number b -> Number(compute operator a b)
    | (Add | Subtract), other, Number 0.0
    | Add, Number 0.0, other
    | (Multiply | Divide | Power), other, Number 1.0
    | Multiply, Number 1.0, other -> other
    | Subtract, Number 0.0, other -> call Negate other
    | Multiply, Number 0.0, _
    | Multiply, _, Number 0.0 -> Number 0.0
    | Add, other, Call(Negate, taken) -> Apply(Subtract, other, taken)
    | _ -> Apply(operator, left, right)

/// A recursion over nodes that works each one out once.
let memoise (visit: (Node -> 'T) -> Node -> 'T) : Node -> 'T =
    let known = Dictionary<Node, 'T>(HashIdentity.Reference)

    let rec find (node: Node) =
        match known.TryGetValue node with
        | true, value -> value
        | _ ->
            let value = visit find node
            known[node] <- value
            value

    find

/// Replaces every variable, and simplifies.
let substitute (replace: Variable -> Node) : Node -> Node =
    memoise (fun inner node ->
        match node with
        | Number _ -> node
        | Variable variable -> replace variable
        | Call(name, argument) -> call name (inner argument)
        | Apply(operator, left, right) -> apply operator (inner left) (inner right))

/// Every node under the roots, once, and after its arguments.
let ordered (roots: Node seq) : ResizeArray<Node> =
    let nodes = ResizeArray()

    let visit =
        memoise (fun inner node ->
            match node with
            | Call(_, argument) -> inner argument |> ignore<Node>
            | Apply(_, left, right) -> (inner left, inner right) |> ignore<Node * Node>
            | _ -> ()

            nodes.Add node
            node)

    Seq.iter (visit >> ignore<Node>) roots
    nodes

let variables (root: Node) : Variable list =
    [ for node in ordered [ root ] do
          match node with
          | Variable variable -> variable
          | _ -> () ]

/// Makes a function that gives the longest chain of operations under a node.
let depths () : Node -> int =
    memoise (fun inner node ->
        match node with
        | Call(_, argument) -> 1 + inner argument
        | Apply(_, left, right) -> 1 + max (inner left) (inner right)
        | _ -> 1)

/// Sums by halves, which keeps the result shallow however many terms there are.
let rec private sum (terms: ResizeArray<Node>) (first: int) (count: int) =
    if count = 1 then
        terms[first]
    else
        apply Add (sum terms first (count / 2)) (sum terms (first + count / 2) (count - count / 2))

/// The chain rule: each argument of a node, with the weight times the node's derivative in it.
let private pullBack (node: Node) (weight: Node) : (Node * Node) list =
    let times, over, minus = apply Multiply, apply Divide, apply Subtract

    match node with
    | Number _
    | Variable _ -> []
    | Call(Negate, x) -> [ x, call Negate weight ]
    | Call(Exp, x) -> [ x, times weight node ]
    | Call(Log, x) -> [ x, over weight x ]
    | Call(Sqrt, x) -> [ x, over weight (times (Number 2.0) node) ]
    | Call(Sin, x) -> [ x, times weight (call Cos x) ]
    | Call(Cos, x) -> [ x, call Negate (times weight (call Sin x)) ]
    | Apply(Add, a, b) -> [ a, weight; b, weight ]
    | Apply(Subtract, a, b) -> [ a, weight; b, call Negate weight ]
    | Apply(Multiply, a, b) -> [ a, times weight b; b, times weight a ]
    | Apply(Divide, a, b) -> [ a, over weight b; b, call Negate (times (over weight b) node) ]
    | Apply(Power, a, b) ->
        [ a, times weight (times b (apply Power a (minus b (Number 1.0))))
          b, apply Gate a (times weight (times node (call Log a))) ]
    | Apply(Min, a, b) -> [ a, apply Gate (minus b a) weight; b, apply Gate (minus a b) weight ]
    | Apply(Max, a, b) -> [ a, apply Gate (minus a b) weight; b, apply Gate (minus b a) weight ]
    | Apply(Gate, a, b) -> [ b, apply Gate a weight ]

/// The derivatives of a weighted sum of expressions in each of their variables, by one reverse sweep, so that all
/// together cost a few times the expressions themselves. The weights count as constants. Where the two sides of a
/// min or max are equal, its derivative is taken as 0.
let gradient (weighted: (Node * Node) list) : Variable -> Node =
    let byNode = Dictionary<Node, ResizeArray<Node>>(HashIdentity.Reference)
    let byVariable = Dictionary<Variable, ResizeArray<Node>>()

    let add (terms: Dictionary<'Key, ResizeArray<Node>>) (key: 'Key) (term: Node) =
        terms.TryAdd(key, ResizeArray()) |> ignore<bool>
        terms[key].Add term

    let total (terms: Dictionary<'Key, ResizeArray<Node>>) (key: 'Key) =
        match terms.TryGetValue key with
        | true, found -> sum found 0 found.Count
        | _ -> Number 0.0

    for node, weight in weighted do
        add byNode node weight

    let nodes = ordered (List.map fst weighted)
    nodes.Reverse()

    for node in nodes do
        match node with
        | Variable variable -> add byVariable variable (total byNode node)
        | _ ->
            for argument, share in pullBack node (total byNode node) do
                add byNode argument share

    total byVariable
