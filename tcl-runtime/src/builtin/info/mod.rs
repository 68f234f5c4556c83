//! `info`. The subcommands about objects and coroutines are with those.

mod names;

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::LazyLock;

use tcl_syntax::level::Level;
use tcl_syntax::parse;

use super::source::ScriptFile;
use crate::engine::Frame;
use crate::engine::command::{Builtin, Command};
use crate::engine::frame::bad_level;
use crate::engine::procedure::Procedure;
use crate::facility::{child, coroutine};
use crate::system::{os, path};
use crate::value::{Outcome, Value, error};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("info args", arguments),
    Builtin::framed("info body", |frame, args| describe(frame, args, |it| Ok(it.body.clone()))),
    Builtin::framed("info cmdcount", |frame, _| {
        Ok(child::count_steps(frame.vm()).cast_signed().into())
    }),
    Builtin::framed("info commands", names::commands),
    Builtin::pure("info complete", complete),
    Builtin::framed("info default", default),
    Builtin::framed("info errorstack", error_stack),
    Builtin::framed("info exists", |frame, args| Ok(frame.exists(&args[0]).into())),
    Builtin::framed("info frame", activity),
    Builtin::framed("info functions", names::functions),
    Builtin::framed("info globals", names::globals),
    Builtin::pure("info hostname", host_name).unsafe_(),
    Builtin::framed("info level", level),
    Builtin::framed("info library", library),
    Builtin::framed("info loaded", loaded),
    Builtin::framed("info locals", names::locals),
    Builtin::framed("info nameofexecutable", executable).unsafe_(),
    Builtin::framed("info patchlevel", |frame, _| frame.global().get(&"tcl_patchLevel".into())),
    Builtin::framed("info procs", names::procs),
    Builtin::framed("info script", script),
    Builtin::pure("info sharedlibextension", |_| Ok(std::env::consts::DLL_SUFFIX.into())),
    Builtin::framed("info tclversion", |frame, _| frame.global().get(&"tcl_version".into())),
    Builtin::framed("info vars", names::variables),
];

/// Answers a question about the proc that the first argument names, or is an import of.
fn describe(frame: &Frame, args: &[Value], answer: impl FnOnce(&Procedure) -> Outcome) -> Outcome {
    let name = &args[0];
    let command: Option<Rc<Command>> = frame.resolve(frame.namespace(), name).map(|it| it.origin());
    answer(command.as_deref().and_then(Command::procedure).ok_or_else(|| {
        error!("\"{name}\" isn't a procedure").with_code([
            "TCL",
            "LOOKUP",
            "PROCEDURE",
            &name.text(),
        ])
    })?)
}

fn arguments(frame: &Frame, args: &[Value]) -> Outcome {
    describe(frame, args, |procedure| {
        Ok(procedure.parameters.list().iter().map(|parameter| parameter.name.clone()).collect())
    })
}

fn default(frame: &Frame, args: &[Value]) -> Outcome {
    let (name, wanted, variable) = (&args[0], &args[1], &args[2]);
    describe(frame, args, |procedure| {
        let parameter = procedure.parameters.list().iter().find(|it| it.name == *wanted);
        let parameter = parameter.ok_or_else(|| {
            error!("procedure \"{name}\" doesn't have an argument \"{wanted}\"").with_code([
                "TCL",
                "LOOKUP",
                "ARGUMENT",
                &wanted.text(),
            ])
        })?;
        frame.set(variable, parameter.default.clone().unwrap_or_default())?;
        Ok(parameter.default.is_some().into())
    })
}

fn complete(args: &[Value]) -> Outcome {
    let script = args[0].text();
    let may_open = |byte| matches!(byte, b'{' | b'[' | b'(' | b'"' | b'\\');
    Ok((!script.bytes().any(may_open) || parse::is_complete(&script)).into())
}

fn level(frame: &Frame, args: &[Value]) -> Outcome {
    let Some(word) = args.first() else { return Ok(i64::from(frame.level()).into()) };
    let level = match word.int32()? {
        number @ 1.. => Level::Absolute(number.unsigned_abs()),
        number => Level::Relative(number.unsigned_abs()),
    };
    match frame.at(level).filter(|other| other.level() > 0) {
        Some(other) => Ok(Value::from_slice(other.words())),
        None => Err(bad_level(word).with_code(["TCL", "LOOKUP", "STACK_LEVEL", &word.text()])),
    }
}

fn activity(frame: &Frame, args: &[Value]) -> Outcome {
    if args.is_empty()
        && let Some(count) = frame.activity_count()
    {
        return Ok(count.into());
    }
    let activities = coroutine::activities(frame, true)?;
    let Some(word) = args.first() else { return Ok(activities.len().into()) };
    let number = word.int32()?;
    let distance = number.unsigned_abs() as usize;
    let back = if number > 0 { activities.len().checked_sub(distance) } else { Some(distance) };
    match back.and_then(|back| activities.get(back..)?.split_first()) {
        Some((activity, outer)) => frame.describe(activity, outer),
        None => Err(bad_level(word).with_code(["TCL", "LOOKUP", "STACK_FRAME", &word.text()])),
    }
}

fn error_stack(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(child::descendant(frame.vm(), args.first().unwrap_or(&Value::EMPTY))?.last_call_stack())
}

/// The binary extensions of an interpreter, which can have none.
fn loaded(frame: &Frame, args: &[Value]) -> Outcome {
    child::descendant(frame.vm(), args.first().unwrap_or(&Value::EMPTY)).map(|_| Value::EMPTY)
}

fn library(frame: &Frame, _: &[Value]) -> Outcome {
    frame.global().get(&"tcl_library".into()).map_err(|_| {
        let error = error!("no library has been specified for Tcl");
        error.with_code(["TCL", "LOOKUP", "VARIABLE", "tcl_library"])
    })
}

fn executable(frame: &Frame, _: &[Value]) -> Outcome {
    static PROGRAM: LazyLock<Option<PathBuf>> = LazyLock::new(|| std::env::current_exe().ok());
    Ok(PROGRAM.as_ref().map(|program| path::name(frame.vm(), program)).unwrap_or_default().into())
}

fn host_name(_: &[Value]) -> Outcome {
    static NAME: LazyLock<String> = LazyLock::new(os::host_name);
    Ok(NAME.as_str().into())
}

fn script(frame: &Frame, args: &[Value]) -> Outcome {
    let current = frame.vm().state::<ScriptFile>();
    let mut file = current.0.borrow_mut();
    args.first().inspect(|name| file.clone_from(name));
    Ok(file.clone())
}
