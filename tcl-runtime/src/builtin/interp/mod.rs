//! `interp`, and the command that stands for each child interpreter.
//!
//! Most subcommands exist in both forms, `interp eval child ...` and `child eval ...`. Those are
//! written once, as an [`Operation`] on the interpreter that was named.

mod alias;
mod hidden;
mod limit;
mod proxy;

use std::cell::Cell;
use std::rc::Rc;

use crate::engine::command::Builtin;
use crate::engine::namespace::VISIT_WORK;
use crate::engine::{Frame, Vm};
use crate::facility::child;
use crate::limit::work;
use crate::system::channel;
use crate::system::event::ErrorHandler;
use crate::text::option;
use crate::text::option::choose;
use crate::value::{Exception, Outcome, Value, error};

pub(super) const COMMANDS: &[Builtin] = &[Builtin::framed("interp", interp)];

/// A subcommand that acts on one interpreter. `name` is the words that called it, for its errors.
type Operation = fn(frame: &Frame, target: &Vm, args: &[Value], name: &[Value]) -> Outcome;

#[derive(Clone, Copy)]
enum Subcommand {
    /// Its first argument, if it has one, is the path of the interpreter to act on.
    OnPath(Operation),
    Other(fn(&Frame, &[Value]) -> Outcome),
}

use Subcommand::{OnPath, Other};

const SUBCOMMANDS: &[(&str, Subcommand)] = &[
    ("alias", Other(alias::between)),
    ("aliases", OnPath(alias::list)),
    ("bgerror", OnPath(background_handler)),
    ("cancel", Other(cancel)),
    ("children", OnPath(children)),
    ("create", Other(create)),
    ("debug", OnPath(debug)),
    ("delete", Other(delete)),
    ("eval", OnPath(eval)),
    ("exists", Other(exists)),
    ("expose", OnPath(hidden::expose)),
    ("hide", OnPath(hidden::hide)),
    ("hidden", OnPath(hidden::list)),
    ("issafe", OnPath(is_safe)),
    ("invokehidden", OnPath(hidden::invoke)),
    ("limit", OnPath(limit::limit)),
    ("marktrusted", OnPath(mark_trusted)),
    ("recursionlimit", OnPath(limit::recursion)),
    ("slaves", OnPath(children)),
    ("share", Other(|frame, args| pass_channel(frame, args, channel::share))),
    ("target", Other(alias::target)),
    ("transfer", Other(|frame, args| pass_channel(frame, args, channel::transfer))),
];

/// The row of a table that `word` names or abbreviates.
fn choose_row<T: Copy>(word: &Value, table: &[(&'static str, T)]) -> Outcome<(&'static str, T)> {
    let names = table.iter().map(|row| row.0);
    match option::position(&word.text(), names.clone()) {
        Ok(index) => Ok(table[index]),
        Err(miss) => Err(option::refusal(miss, word, "option", &Vec::from_iter(names))),
    }
}

fn interp(frame: &Frame, args: &[Value]) -> Outcome {
    let ((word, subcommand), args) = (choose_row(&args[0], SUBCOMMANDS)?, &args[1..]);
    let row = ["interp ", word].concat();
    Exception::check_count(&row, args.len())?;
    match (subcommand, args) {
        (Other(run), _) => run(frame, args),
        (OnPath(run), []) => run(frame, frame.vm(), args, &[]),
        (OnPath(run), [path, args @ ..]) => {
            let name = ["interp".into(), word.into(), path.clone()];
            run(frame, &*child::descendant(frame.vm(), path)?, args, &name)
        }
    }
}

/// An error with the code that tclsh gives to misuses of `interp`.
fn misuse(error: Exception, kind: &str) -> Exception {
    error.with_code(["TCL", "OPERATION", "INTERP", kind])
}

/// Fails in a safe interpreter, whichever interpreter it wants to act on.
fn require_trust(frame: &Frame, refusal: &str) -> Outcome<()> {
    if frame.vm().is_safe() { Err(misuse(error!("{refusal}"), "UNSAFE")) } else { Ok(()) }
}

/// Runs a script or a command in another interpreter, which remembers any error as its last.
fn run_in(frame: &Frame, target: &Vm, work: impl FnOnce(&Frame) -> Outcome) -> Outcome {
    child::visit(frame, target, |there| work(there).inspect_err(|error| there.record_error(error)))
}

fn create(frame: &Frame, args: &[Value]) -> Outcome {
    let (mut safe, mut path, mut reads_options) = (false, None, true);
    for word in args {
        if reads_options && word.starts_with_dash() {
            let is_safe = choose(word, "option", &[("-safe", true), ("--", false)])?;
            (safe, reads_options) = (safe || is_safe, is_safe);
        } else if path.replace(word.clone()).is_some() {
            return Err(Exception::wrong_args("interp create"));
        }
    }
    let path = path.unwrap_or_else(|| unused_name(frame.vm()));
    path.check_text()?;
    let (name, within) = match path.list()? {
        [within @ .., name] if !within.is_empty() => (name, within),
        _ => (&path, &[][..]),
    };
    let parent = child::descendant(frame.vm(), &within.to_vec().into())?;
    if child::child(&parent, name).is_some() {
        return Err(error!("interpreter named \"{name}\" already exists, cannot create"));
    }
    let safe = safe || frame.vm().is_safe();
    child::visit(frame, &parent, |there| {
        child::add_child(&parent, name, safe, |child| proxy::define(there, name, child));
        Ok(path.clone())
    })
}

fn unused_name(vm: &Vm) -> Value {
    let is_free = |name: &Value| {
        work::charge(VISIT_WORK);
        vm.global().command(&name.text()).is_none() && child::child(vm, name).is_none()
    };
    (0u64..).map(|number| Value::from(format!("interp{number}"))).find(is_free).unwrap_or_default()
}

fn delete(frame: &Frame, paths: &[Value]) -> Outcome {
    for path in paths {
        let target = child::descendant(frame.vm(), path)?;
        if std::ptr::eq(&*target, frame.vm()) {
            return Err(misuse(error!("cannot delete the current interpreter"), "DELETESELF"));
        }
        child::delete_interp(frame, &target);
    }
    Ok(Value::EMPTY)
}

fn exists(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(args.first().is_none_or(|path| child::descendant(frame.vm(), path).is_ok()).into())
}

fn children(_: &Frame, target: &Vm, _: &[Value], _: &[Value]) -> Outcome {
    Ok(child::child_names(target).into())
}

fn is_safe(_: &Frame, target: &Vm, _: &[Value], _: &[Value]) -> Outcome {
    Ok(target.is_safe().into())
}

fn mark_trusted(frame: &Frame, target: &Vm, _: &[Value], _: &[Value]) -> Outcome {
    require_trust(frame, "permission denied: safe interpreter cannot mark trusted")?;
    target.mark_trusted();
    Ok(Value::EMPTY)
}

fn eval(frame: &Frame, target: &Vm, args: &[Value], _: &[Value]) -> Outcome {
    // A `return` ends the script only if the interpreter was not in the middle of another.
    let was_idle = target.depth.get() == 0;
    let _pin = crate::engine::Pin::new();
    run_in(frame, target, |there| match there.eval_joined(args) {
        Err(exception) if was_idle => exception.leave_level(),
        outcome => outcome,
    })
}

fn cancel(frame: &Frame, mut args: &[Value]) -> Outcome {
    let mut unwinds = false;
    while let [option, rest @ ..] = args
        && option.starts_with_dash()
    {
        args = rest;
        if !choose(option, "option", &[("-unwind", true), ("--", false)])? {
            break;
        }
        unwinds = true;
    }
    if args.len() > 2 {
        return Err(Exception::wrong_args("interp cancel"));
    }
    let target = child::descendant(frame.vm(), args.first().unwrap_or(&Value::EMPTY))?;
    let (kind, usual) =
        if unwinds { ("IUNWIND", "eval unwound") } else { ("ICANCEL", "eval canceled") };
    let message = args.get(1).map_or(usual.into(), Value::to_string);
    let failure = error!("{message}").with_code(["TCL", "CANCEL", kind, &message]);
    child::cancel(&target, if unwinds { failure.confine() } else { failure });
    child::check_interruption(frame.vm()).map(|()| Value::EMPTY)
}

fn background_handler(_: &Frame, target: &Vm, args: &[Value], _: &[Value]) -> Outcome {
    let handler = target.state::<ErrorHandler>();
    if let Some(prefix) = args.first() {
        if prefix.list().unwrap_or_default().is_empty() {
            return Err(misuse(error!("cmdPrefix must be list of length >= 1"), "BGERRORFORMAT"));
        }
        handler.0.replace(prefix.clone());
    }
    Ok(handler.0.borrow().clone())
}

/// `interp debug -frame`, which cannot be turned off again. It is only remembered.
#[derive(Default)]
struct FrameDebugging(Cell<bool>);

fn debug(_: &Frame, target: &Vm, args: &[Value], _: &[Value]) -> Outcome {
    let setting: Rc<FrameDebugging> = target.state();
    let Some(option) = args.first() else {
        return Ok(vec![Value::from("-frame"), setting.0.get().into()].into());
    };
    choose(option, "debug option", &[("-frame", ())])?;
    if args.get(1).map(Value::boolean).transpose()? == Some(true) {
        setting.0.set(true);
    }
    Ok(setting.0.get().into())
}

fn pass_channel(
    frame: &Frame,
    args: &[Value],
    pass: fn(&Vm, &Value, &Vm) -> Outcome<()>,
) -> Outcome {
    let (from, to) =
        (child::descendant(frame.vm(), &args[0])?, child::descendant(frame.vm(), &args[2])?);
    pass(&from, &args[1], &to).map(|()| Value::EMPTY)
}
