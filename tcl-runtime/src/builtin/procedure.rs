//! `proc`, `rename` and `tailcall`, and the commands that run text: `eval`, `uplevel` and `expr`.

use tcl_syntax::level::Level;
use tcl_syntax::name;

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::engine::frame::{Running, Tailcall, bad_level};
use crate::engine::procedure::{Parameters, Procedure};
use crate::value::{Exception, Outcome, Value, error, list};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("eval", eval),
    Builtin::framed("expr", expr),
    Builtin::framed("proc", proc),
    Builtin::framed("rename", rename),
    Builtin::framed("tailcall", tailcall),
    Builtin::framed("uplevel", uplevel),
];

fn proc(frame: &Frame, args: &[Value]) -> Outcome {
    let name = args[0].try_text()?;
    let tail = name::tail(&name);
    let refuse = |reason: &str| {
        error!("can't create procedure \"{name}\"{reason}").with_code(["TCL", "VALUE", "COMMAND"])
    };
    let home = frame.vm().home_of(frame.namespace(), &name);
    let home = home.ok_or_else(|| refuse(": unknown namespace"))?;
    let parameters = Parameters::parse(&args[1])
        .map_err(|error| error.with_context(format!("(creating proc \"{tail}\")")))?;
    frame.define_procedure(&home, tail.into(), Procedure::new(parameters, args[2].clone()));
    Ok(Value::EMPTY)
}

fn rename(frame: &Frame, args: &[Value]) -> Outcome {
    frame.rename(&args[0].try_text()?, &args[1].try_text()?).map(|()| Value::EMPTY)
}

fn tailcall(frame: &Frame, words: &[Value]) -> Outcome {
    if !frame.has_locals() {
        let error = error!("tailcall can only be called from a proc, lambda or method");
        return Err(error.with_code(["TCL", "TAILCALL", "ILLEGAL"]));
    }
    let call = || Tailcall { namespace: frame.namespace().clone(), words: words.to_vec() };
    frame.set_tailcall((!words.is_empty()).then(call));
    Exception::from_options(&[], Value::EMPTY)
}

fn eval(frame: &Frame, args: &[Value]) -> Outcome {
    frame.eval_joined(args).map_err(|exception| exception.in_body("eval"))
}

/// The look of the first word says whether a level was given.
fn uplevel(frame: &Frame, args: &[Value]) -> Outcome {
    let (other, words) = match args {
        // A lone list of several words cannot be a level, and need not be printed to tell.
        [only] if only.pure_list().is_some_and(|words| words.len() > 1) => (None, args),
        _ => frame.named_by(&args[0])?.map_or((None, args), |other| (Some(other), &args[1..])),
    };
    let other = other.or(frame.caller()).ok_or_else(|| bad_level(Level::CALLER))?;
    if words.is_empty() {
        return Err(Exception::wrong_args("uplevel"));
    }
    frame
        .view(other, Running::Nothing)
        .eval_joined(words)
        .map_err(|exception| exception.in_body("uplevel"))
}

fn expr(frame: &Frame, args: &[Value]) -> Outcome {
    match args {
        [expression] => frame.expr(expression),
        _ => frame.expr(&list::concat(args)?),
    }
}
