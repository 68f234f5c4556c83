//! Hidden commands, which only a trusted ancestor can call or bring back.

use std::cell::RefMut;
use std::rc::Rc;

use tcl_syntax::name;

use super::{require_trust, run_in};
use crate::engine::command::{Command, log_words};
use crate::engine::frame::{Call, Role};
use crate::engine::{Frame, Vm};
use crate::text::option::choose;
use crate::value::{Exception, Outcome, Table, Value, error};

/// What follows `child invokehidden`.
pub(super) const USAGE: &str = "?-namespace ns? ?-global? ?--? cmd ?arg ..?";

/// An interpreter's hidden commands. One can be deleted while it is hidden, as an alias is with its
/// target.
fn table(vm: &Vm) -> RefMut<'_, Table<Rc<Command>>> {
    let mut table = vm.commands.hidden.borrow_mut();
    table.retain(|_, command| !command.is_deleted());
    table
}

pub(super) fn list(_: &Frame, target: &Vm, _: &[Value], _: &[Value]) -> Outcome {
    Ok(table(target).hash_order().map(|(token, _)| token.clone()).collect())
}

pub(super) fn hide(frame: &Frame, target: &Vm, args: &[Value], _: &[Value]) -> Outcome {
    require_trust(frame, "permission denied: safe interpreter cannot hide commands")?;
    let token = args.get(1).unwrap_or(&args[0]);
    if name::is_qualified(&token.text()) {
        return Err(error!("cannot use namespace qualifiers in hidden command token (rename)")
            .with_code(["TCL", "VALUE", "HIDDENTOKEN"]));
    }
    let command = target.enter(|top| top.command_named(&args[0]))?;
    if !command.namespace().is_global() {
        return Err(error!("can only hide global namespace commands (use rename then hide)")
            .with_code(["TCL", "HIDE", "NON_GLOBAL"]));
    }
    if table(target).get(token).is_some() {
        return Err(error!("hidden command named \"{token}\" already exists").with_code([
            "TCL",
            "HIDE",
            "ALREADY_HIDDEN",
        ]));
    }
    target.detach(&command);
    target.commands.forget_lookups();
    table(target).insert(token.clone(), command);
    Ok(Value::EMPTY)
}

pub(super) fn expose(frame: &Frame, target: &Vm, args: &[Value], _: &[Value]) -> Outcome {
    require_trust(frame, "permission denied: safe interpreter cannot expose commands")?;
    let (token, name) = (&args[0], args.get(1).unwrap_or(&args[0]));
    if name::is_qualified(&name.text()) {
        return Err(error!("cannot expose to a namespace (use expose to toplevel, then rename)")
            .with_code(["TCL", "EXPOSE", "NON_GLOBAL"]));
    }
    let command = table(target).get(token).cloned();
    let command =
        command.ok_or_else(|| missing(error!("unknown hidden command \"{token}\""), token))?;
    if target.global().command(&name.text()).is_some() {
        return Err(error!("exposed command \"{name}\" already exists").with_code([
            "TCL",
            "EXPOSE",
            "COMMAND_EXISTS",
        ]));
    }
    table(target).remove(token);
    target.attach(&command, target.global(), name.clone());
    Ok(Value::EMPTY)
}

#[derive(Clone, Copy)]
enum Switch {
    Global,
    Namespace,
    End,
}

pub(super) fn invoke(frame: &Frame, target: &Vm, mut args: &[Value], name: &[Value]) -> Outcome {
    const SWITCHES: &[(&str, Switch)] =
        &[("-global", Switch::Global), ("-namespace", Switch::Namespace), ("--", Switch::End)];
    let mut path = None;
    while let [switch, rest @ ..] = args
        && switch.starts_with_dash()
    {
        args = rest;
        match (choose(switch, "option", SWITCHES)?, rest) {
            (Switch::Global, _) => path = Some(Value::from("::")),
            (Switch::Namespace, [given, rest @ ..]) => (path, args) = (Some(given.clone()), rest),
            _ => break,
        }
    }
    let Some(token) = args.first() else {
        return Err(match name {
            [_, _] => Exception::usage(name, USAGE),
            _ => Exception::wrong_args("interp invokehidden"),
        });
    };
    require_trust(frame, "not allowed to invoke hidden commands from safe interpreter")?;
    let command = table(target).get(token).map(Rc::clone);
    let command =
        command.ok_or_else(|| missing(error!("invalid hidden command name \"{token}\""), token))?;
    let call = |frame: &Frame| command.invoke(frame, args).map_err(|it| log_words(it, args));
    run_in(frame, target, |there| match path {
        Some(path) => {
            let namespace = &target.make_namespace(target.global(), &path.text());
            there.in_namespace(Call { namespace, words: &[], role: Role::Namespace }, call)
        }
        None => call(there),
    })
}

fn missing(error: Exception, token: &Value) -> Exception {
    error.with_code(["TCL", "LOOKUP", "HIDDENTOKEN", &token.text()])
}
