//! `error`, `throw`, `catch` and `try`.

use tcl_syntax::name;
use tcl_syntax::signature::clauses::{self, Fault};

use crate::engine::Frame;
use crate::engine::run::control::Caught;
use crate::engine::tracking::Written;
use crate::text::option;
use crate::value::exception::Status;
use crate::value::{Exception, Outcome, Value, error};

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
    let outcome = frame.eval(&args[0]).map_err(|error| {
        let has_bytecode = |it: &Written| {
            args.len() == 1
                || it.is_in_body() && it.has_literals(|at| at > 0) && are_locals(&args[1..])
        };
        match error.is_error().then(|| frame.written(args)).flatten().filter(has_bytecode) {
            Some(written) => written.blame(error, 0, &args[0]),
            None => error,
        }
    });
    let caught = Caught::new(frame, outcome)?;
    receive(frame, &caught, &args[1..])?;
    Ok(caught.status().into())
}

/// Whether tclsh's bytecode can set these for `catch` or for a handler.
fn are_locals(names: &[Value]) -> bool {
    names.len() <= 2 && names.iter().all(|name| name::is_simple(&name.text()))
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
    /// The place of the script among the arguments.
    at: usize,
}

pub(super) fn try_command(frame: &Frame, args: &[Value]) -> Outcome {
    let (handlers, finally) = clauses(args)?;
    let bytecode = || {
        let is_fit = |it: &Written| {
            (it.is_in_body() || handlers.is_empty())
                && it.has_literals(|at| at > 0)
                && handlers.iter().all(|handler| are_locals(handler.names))
        };
        frame.written(args).filter(is_fit)
    };
    let run = |at: usize, part: &dyn Fn() -> String| {
        frame.eval(&args[at]).map_err(|error| match error.is_error().then(bytecode).flatten() {
            Some(written) => written.blame(error, at, &args[at]),
            None => error.with_line_context(|line| format!("({} line {line})", part())),
        })
    };
    let mut caught = Caught::new(frame, run(0, &|| "\"try\" body".into()))?;
    let passed = handlers.iter().take_while(|it| !caught.is(it.status, it.prefix)).count();
    if let Some(handler) = handlers[passed..].iter().find(|it| it.script != "-") {
        // After `-` the command sets the variables of the handler that has the script, and tclsh's
        // bytecode those of the one that matched.
        let matched = &handlers[passed];
        let owner = if matched.script == "-" && bytecode().is_some() { matched } else { handler };
        let part = || format!("\"try ... {}\" handler", handler.keyword);
        let outcome = receive(frame, &caught, owner.names).and_then(|()| run(handler.at, &part));
        caught = caught.handled(Caught::new(frame, outcome)?);
    }
    if let Some(at) = finally {
        let outcome = run(at, &|| "\"try ... finally\" body".into());
        caught = caught.finally(Caught::new(frame, outcome)?);
    }
    caught.release()
}

fn clauses(args: &[Value]) -> Outcome<(Vec<Handler<'_>>, Option<usize>)> {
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
        handlers.push(Handler {
            keyword,
            status,
            prefix,
            names: names.list()?,
            script,
            at: at + 3,
        });
    }
    if let Some(Fault { message, code, at }) = read.fault {
        option::choose(&args[at], "handler type", &[("finally", ()), ("on", ()), ("trap", ())])?;
        return Err(refuse(&message, code));
    }
    if handlers.last().is_some_and(|last| last.script == "-") {
        let message = "last non-finally clause must not have a body of \"-\"";
        return Err(refuse(message, &["BADFALLTHROUGH"]));
    }
    Ok((handlers, read.finally))
}

fn refuse(message: &str, code: &[&str]) -> Exception {
    Exception::error(message).with_code([&["TCL", "OPERATION", "TRY"], code].concat())
}
