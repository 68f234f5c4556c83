//! Control flow as commands, for the calls that lowering could not make into nodes: those whose
//! bodies are computed, or that are malformed.

mod errors;
mod loops;
mod switch;

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::value::exception::Status;
use crate::value::{Exception, Outcome, Value, error};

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
    let refuse = |what: String| error!("wrong # args: {what}").with_code(["TCL", "WRONGARGS"]);
    let word = |at: usize, what: &str| {
        args.get(at).ok_or_else(|| {
            let previous = args.last().map_or("if".into(), Value::to_string);
            refuse(format!("no {what} \"{previous}\" argument"))
        })
    };
    let is = |at: usize, keyword: &str| args.get(at).is_some_and(|word| word == keyword);
    let (mut at, mut chosen) = (0, None);
    loop {
        let condition = word(at, "expression after")?;
        let holds = chosen.is_none() && frame.condition(condition)?;
        at += 1 + usize::from(is(at + 1, "then"));
        chosen = chosen.or(Some(word(at, "script following")?).filter(|_| holds));
        at += 1;
        if !is(at, "elseif") {
            break;
        }
        at += 1;
    }
    if at < args.len() {
        at += usize::from(is(at, "else"));
        chosen = chosen.or(Some(word(at, "script following")?));
        if at + 1 < args.len() {
            return Err(refuse("extra words after \"else\" clause in \"if\" command".into()));
        }
    }
    chosen.map_or(Ok(Value::EMPTY), |body| frame.eval(body))
}

fn return_command(args: &[Value]) -> Outcome {
    let (options, result) = args.split_at(args.len() & !1);
    Exception::from_options(options, result.first().cloned().unwrap_or_default())
}
