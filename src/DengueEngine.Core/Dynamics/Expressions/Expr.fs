namespace DengueEngine.Core

open System
open System.Collections.Generic
open DengueEngine.Core.Formula

module internal ExprLimits =

    /// The numbers, names and operations of one expression, and of a whole system.
    [<Literal>]
    let MostTerms = 10_000

    /// The longest chain of operations, which bounds every recursion over an expression.
    [<Literal>]
    let MostDepth = 300

    /// The number of terms as written. Raises InputException as soon as it passes a limit.
    let measure (root: Node) : int =
        // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
        let rec count (depth: int) (sofar: int) (node: Node) =
            if depth > MostDepth || sofar >= MostTerms then
                raise (InputException $"An expression may have {MostTerms} terms, and chains of {MostDepth}, at most.")

            match node with
            | Call(_, x) -> count (depth + 1) (sofar + 1) x
            | Apply(_, a, b) -> count (depth + 1) (count (depth + 1) (sofar + 1) a) b
            | _ -> sofar + 1

        count 1 0 root

/// An immutable expression of numbers and names, built with operators or parsed from text. The system that holds it
/// gives each name its meaning. In F#, exp, log, sqrt, sin, cos and ** work on it.
[<Sealed>]
type Expr internal (node: Node) =
    let terms = ExprLimits.measure node

    static member private Of(operator: Operator, left: Expr, right: Expr) =
        Expr(Apply(operator, left.Node, right.Node))

    member internal _.Node: Node = node
    member internal _.Terms: int = terms

    /// A finite number.
    static member Number(value: float) : Expr =
        Require.that (Double.IsFinite value) "A number in an expression must be finite."
        Expr(Number value)

    /// A parameter, compartment, definition, flow or covariate, by its name.
    static member Name(name: string) : Expr =
        Require.that (FormulaText.isName name) $"\"{name}\" is no name: use letters, digits and _, with no digit first."
        Expr(Variable(Named name))

    /// The time since the start, t.
    static member Time: Expr = Expr.Name "t"

    /// The data's population at the start.
    static member Population: Expr = Expr.Name "population"

    /// A covariate as it was so much earlier, in the system's unit of time.
    static member Lag(covariate: string, time: float) : Expr =
        Expr.Parse $"lag({Expr.Name covariate}, {FormulaText.number time})"

    /// Reads text such as "beta * S * I / population". Raises InputException with the place of a fault.
    static member Parse(text: string) : Expr = Expr(FormulaText.parse text)

    /// A number stands for itself.
    static member op_Implicit(value: float) : Expr = Expr.Number value

    static member (+)(left: Expr, right: Expr) : Expr = Expr.Of(Add, left, right)
    static member (+)(left: Expr, right: float) : Expr = left + Expr.Number right
    static member (+)(left: float, right: Expr) : Expr = Expr.Number left + right
    static member (-)(left: Expr, right: Expr) : Expr = Expr.Of(Subtract, left, right)
    static member (-)(left: Expr, right: float) : Expr = left - Expr.Number right
    static member (-)(left: float, right: Expr) : Expr = Expr.Number left - right
    static member (*)(left: Expr, right: Expr) : Expr = Expr.Of(Multiply, left, right)
    static member (*)(left: Expr, right: float) : Expr = left * Expr.Number right
    static member (*)(left: float, right: Expr) : Expr = Expr.Number left * right
    static member (/)(left: Expr, right: Expr) : Expr = Expr.Of(Divide, left, right)
    static member (/)(left: Expr, right: float) : Expr = left / Expr.Number right
    static member (/)(left: float, right: Expr) : Expr = Expr.Number left / right
    static member (~-)(x: Expr) : Expr = Expr(Call(Negate, x.Node))

    /// x to a power.
    static member Pow(x: Expr, power: Expr) : Expr = Expr.Of(Power, x, power)

    /// x to a power.
    static member Pow(x: Expr, power: float) : Expr = Expr.Pow(x, Expr.Number power)

    /// e to the power x.
    static member Exp(x: Expr) : Expr = Expr(Call(Exp, x.Node))

    /// The natural logarithm.
    static member Log(x: Expr) : Expr = Expr(Call(Log, x.Node))

    /// The square root.
    static member Sqrt(x: Expr) : Expr = Expr(Call(Sqrt, x.Node))

    /// The sine of an angle in radians.
    static member Sin(x: Expr) : Expr = Expr(Call(Sin, x.Node))

    /// The cosine of an angle in radians.
    static member Cos(x: Expr) : Expr = Expr(Call(Cos, x.Node))

    /// The lesser of two.
    static member Min(left: Expr, right: Expr) : Expr = Expr.Of(Min, left, right)

    /// The greater of two.
    static member Max(left: Expr, right: Expr) : Expr = Expr.Of(Max, left, right)

    /// 1 where x is positive, and 0 elsewhere.
    static member Step(x: Expr) : Expr = Expr.Of(Gate, x, Expr.Number 1.0)

    /// The sum of any number of terms.
    static member Sum(terms: Expr seq) : Expr =
        Expr(terms |> Seq.fold (fun total term -> apply Add total term.Node) (Number 0.0))

    /// The symbolic derivative in one name.
    member _.Derivative(name: string) : Expr =
        Expr(gradient [ node, Number 1.0 ] (Named name))

    /// The value, given that of each name. A lagged covariate has the value of its name.
    member _.Evaluate(values: IReadOnlyDictionary<string, float>) : float =
        let valueOf (variable: Variable) =
            match variable with
            | Named name
            | Lagged(name, _) when values.ContainsKey name -> Number values[name]
            | Named "pi" -> Number Math.PI
            | _ -> Variable variable

        match substitute valueOf node with
        | Number value -> value
        | rest -> raise (InputException $"{FormulaText.format (Variable (variables rest).Head)} has no value.")

    /// Text that Parse reads back.
    override _.ToString() : string = FormulaText.format node
