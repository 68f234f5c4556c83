//! `error`, `throw`, `catch` and `try`.

use crate::engine::Frame;
use crate::engine::run::control::Caught;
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

#[derive(Clone, Copy)]
enum Clause {
    Finally,
    On,
    Trap,
}

struct Handler<'h> {
    keyword: &'h Value,
    status: i32,
    prefix: Option<&'h Value>,
    names: &'h [Value],
    script: &'h Value,
}

pub(super) fn try_command(frame: &Frame, args: &[Value]) -> Outcome {
    let (handlers, finally) = clauses(&args[1..])?;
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

fn clauses(mut words: &[Value]) -> Outcome<(Vec<Handler<'_>>, Option<&Value>)> {
    const CLAUSES: &[(&str, Clause)] =
        &[("finally", Clause::Finally), ("on", Clause::On), ("trap", Clause::Trap)];
    let (mut handlers, mut finally) = (Vec::new(), None);
    while let [keyword, rest @ ..] = words {
        let clause = option::choose(keyword, "handler type", CLAUSES)?;
        let (status, prefix) = match (clause, rest) {
            (Clause::Finally, [script]) => {
                finally = Some(script);
                break;
            }
            (Clause::Finally, []) => return Err(malformed("finally", "script")),
            (Clause::Finally, _) => {
                return Err(refuse("finally clause must be last", &["FINALLY", "NONTERMINAL"]));
            }
            (Clause::On, [status, _, _, ..]) => (Status::parse(status)?.number(), None),
            (Clause::On, _) => return Err(malformed("on", "code variableList script")),
            (Clause::Trap, [prefix, _, _, ..]) if prefix.list().is_ok() => (1, Some(prefix)),
            (Clause::Trap, [prefix, _, _, ..]) => {
                let message = format!("bad prefix '{prefix}': must be a list");
                return Err(refuse(&message, &["TRAP", "EXNFORMAT"]));
            }
            (Clause::Trap, _) => return Err(malformed("trap", "pattern variableList script")),
        };
        handlers.push(Handler {
            keyword,
            status,
            prefix,
            names: rest[1].list()?,
            script: &rest[2],
        });
        words = &rest[3..];
    }
    if handlers.last().is_some_and(|last| last.script == "-") {
        let message = "last non-finally clause must not have a body of \"-\"";
        return Err(refuse(message, &["BADFALLTHROUGH"]));
    }
    Ok((handlers, finally))
}

fn malformed(keyword: &str, usage: &str) -> Exception {
    let message = format!("wrong # args to {keyword} clause: must be \"... {keyword} {usage}\"");
    refuse(&message, &[&keyword.to_uppercase(), "ARGUMENT"])
}

fn refuse(message: &str, code: &[&str]) -> Exception {
    Exception::error(message).with_code([&["TCL", "OPERATION", "TRY"], code].concat())
}
