//! `error`, `throw`, `catch` and `try`.

use crate::engine::Frame;
use crate::engine::run::control::Caught;
use crate::text::option;
use crate::value::exception::Status;
use crate::value::{Exception, Outcome, Value, error};
use tcl_syntax::signature::clauses::{self, Fault};

pub(super) fn error(args: &[Value]) -> Outcome {
    if let [message] = args {
        return Err(Exception::error(message.clone()));
    }
    let given = ["-errorinfo", "-errorcode"].into_iter().zip(&args[1..]);
    let options = given.flat_map(|(name, value)| [name.into(), value.clone()]);
    let here = ["-code", "1", "-level", "0"].map(Value::from);
    Exception::from_options(&options.chain(here).collect::<Vec<_>>(), args[0].clone())
}

pub(super) fn throw(args: &[Value]) -> Outcome {
    if args[0].list()?.is_empty() {
        let code = ["TCL", "OPERATION", "THROW", "BADEXCEPTION"];
        return Err(error!("type must be non-empty list").with_code(code));
    }
    let error = Exception::error(args[1].clone()).with_code_value(args[0].clone());
    Err(error.with_option("-errorcode", args[0].clone()))
}

pub(super) fn catch(frame: &Frame, args: &[Value]) -> Outcome {
    let caught = Caught::new(frame, frame.eval(&args[0]))?;
    receive(frame, &caught, &args[1..])?;
    Ok(caught.status().into())
}

fn receive(frame: &Frame, caught: &Caught, names: &[Value]) -> Outcome<()> {
    for (name, part) in names.iter().zip([Caught::result, Caught::options]) {
        frame.set(name, part(caught))?;
    }
    Ok(())
}

struct Handler<'h> {
    keyword: &'h Value,
    status: i32,
    prefix: Option<&'h Value>,
    names: &'h [Value],
    script: &'h Value,
}

pub(super) fn try_command(frame: &Frame, args: &[Value]) -> Outcome {
    let (handlers, finally) = clauses(args)?;
    let mut caught = Caught::new(frame, frame.eval(&args[0]).map_err(|it| it.in_body("try")))?;
    let mut onward = handlers.iter().skip_while(|it| !caught.is(it.status, it.prefix));
    // A handler whose script is `-` falls through to the next, variables and all.
    if let Some(Handler { keyword, names, script, .. }) = onward.find(|it| it.script != "-") {
        let outcome = receive(frame, &caught, names).and_then(|()| {
            frame.eval(script).map_err(|error| {
                error.with_line_context(|line| {
                    format!("(\"try ... {keyword}\" handler line {line})")
                })
            })
        });
        caught = caught.handled(Caught::new(frame, outcome)?);
    }
    if let Some(script) = finally {
        let outcome = frame.eval(script).map_err(|error| error.in_body("try ... finally"));
        caught = caught.finally(Caught::new(frame, outcome)?);
    }
    caught.release()
}

fn clauses(args: &[Value]) -> Outcome<(Vec<Handler<'_>>, Option<&Value>)> {
    let read = clauses::attempt(args.len(), |at| Some(args[at].text()));
    let mut handlers = Vec::new();
    for at in read.handlers {
        let [keyword, condition, names, script] = [0, 1, 2, 3].map(|word| &args[at + word]);
        let (status, prefix) = match keyword.text().starts_with('o') {
            true => (Status::parse(condition)?.number(), None),
            false if condition.list().is_ok() => (1, Some(condition)),
            false => {
                let message = format!("bad prefix '{condition}': must be a list");
                return Err(refuse(&message, &["TRAP", "EXNFORMAT"]));
            }
        };
        handlers.push(Handler { keyword, status, prefix, names: names.list()?, script });
    }
    if let Some(Fault { message, code, at }) = read.fault {
        option::choose(&args[at], "handler type", &[("finally", ()), ("on", ()), ("trap", ())])?;
        return Err(refuse(&message, code));
    }
    if handlers.last().is_some_and(|last| last.script == "-") {
        let message = "last non-finally clause must not have a body of \"-\"";
        return Err(refuse(message, &["BADFALLTHROUGH"]));
    }
    Ok((handlers, read.finally.map(|at| &args[at])))
}

fn refuse(message: &str, code: &[&str]) -> Exception {
    Exception::error(message).with_code([&["TCL", "OPERATION", "TRY"], code].concat())
}
