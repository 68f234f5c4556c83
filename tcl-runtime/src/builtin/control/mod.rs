//! Control flow as commands, for the calls that lowering could not make into nodes: those whose
//! bodies are computed, or that are malformed.

mod errors;
mod loops;
mod switch;

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::value::exception::Status;
use crate::value::{Exception, Outcome, Value};
use tcl_syntax::signature::clauses;

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::pure("break", |_| Err(Exception::new(Status::Break, Value::EMPTY))),
    Builtin::framed("catch", errors::catch),
    Builtin::pure("continue", |_| Err(Exception::new(Status::Continue, Value::EMPTY))),
    Builtin::pure("error", errors::error),
    Builtin::framed("for", loops::for_command),
    Builtin::framed("foreach", loops::foreach),
    Builtin::framed("if", if_command),
    Builtin::framed("lmap", loops::lmap),
    Builtin::pure("return", return_command),
    Builtin::framed("switch", switch::switch),
    Builtin::pure("throw", errors::throw),
    Builtin::framed("try", errors::try_command),
    Builtin::framed("while", loops::while_command),
];

/// Conditions are evaluated as they are read, but no body runs until all the words are found sound.
fn if_command(frame: &Frame, args: &[Value]) -> Outcome {
    let last = || args.last().map_or("if".into(), Value::to_string);
    let (arms, fault) = clauses::conditional(args.len(), |at, word| args[at] == word, last);
    let mut chosen = None;
    for (test, body) in arms {
        if test.map_or(Ok(true), |at| frame.condition(&args[at]))? {
            chosen = args.get(body);
            break;
        }
    }
    if let Some(fault) = fault {
        return Err(Exception::error(fault.message).with_code(["TCL", "WRONGARGS"]));
    }
    chosen.map_or(Ok(Value::EMPTY), |body| frame.eval(body))
}

fn return_command(args: &[Value]) -> Outcome {
    let (options, result) = args.split_at(args.len() & !1);
    Exception::from_options(options, result.first().cloned().unwrap_or_default())
}
