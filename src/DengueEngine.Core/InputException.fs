namespace DengueEngine.Core

open System

/// Input that cannot be used as it is. The message names the cause, and the remedy where there is one.
/// The command line prints it without a stack trace and exits with 2.
type InputException(message: string, cause: exn) =
    inherit Exception(message, cause)

    /// An error with no underlying exception.
    new(message: string) = InputException(message, null)

/// Checks of arguments that come from users.
module internal Require =

    /// Raises an InputException with the message unless the condition holds.
    let that (condition: bool) (message: string) : unit =
        if not condition then
            raise (InputException message)
