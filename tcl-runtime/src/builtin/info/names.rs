//! The subcommands of `info` that list commands and variables.
//!
//! A pattern with a namespace in it lists that namespace alone, and gives full names. Any other
//! lists the names that can be used from here without one.

use std::rc::Rc;

use smallvec::SmallVec;
use tcl_syntax::name;

use crate::engine::Frame;
use crate::engine::command::{Command, Kind};
use crate::engine::namespace::{Namespace, VISIT_WORK, matcher, select};
use crate::engine::variable::Var;
use crate::limit::work;
use crate::text::glob;
use crate::value::{Outcome, Table, Text, Value};

fn pattern_of(args: &[Value]) -> Outcome<Text<'_>> {
    args.first().map_or(Ok(Text::Borrowed("*")), Value::try_text)
}

/// What `list` finds for a pattern, in its own namespace or else in each of `visible`.
fn search(
    frame: &Frame,
    pattern: &str,
    visible: impl FnOnce() -> Vec<Rc<Namespace>>,
    list: impl Fn(&Namespace, &str) -> Vec<Value>,
) -> Value {
    let (path, tail) = pattern.split_at(pattern.len() - name::tail(pattern).len());
    if !path.is_empty() {
        let Some(home) = frame.vm().namespace_from(frame.namespace(), path) else {
            return Value::EMPTY;
        };
        return list(&home, tail).iter().map(|it| home.qualify(&it.text())).collect();
    }
    let mut lists: SmallVec<[_; 2]> =
        visible().iter().map(|namespace| list(namespace, pattern)).collect();
    lists.retain(|names| !names.is_empty());
    let Some(last) = lists.pop() else { return Value::EMPTY };
    let mut earlier = Table::<()>::new();
    lists.into_iter().flatten().for_each(|name| _ = earlier.insert(name, ()));
    if earlier.is_empty() {
        return last.into();
    }
    let later = last.into_iter().filter(|name| earlier.get(name).is_none());
    earlier.keys().cloned().chain(later).collect()
}

/// These namespaces and then the global one, unless that is among them.
fn and_global(frame: &Frame, mut visible: Vec<Rc<Namespace>>) -> Vec<Rc<Namespace>> {
    if !visible.iter().any(|namespace| namespace.is_global()) {
        visible.push(Rc::clone(frame.vm().global()));
    }
    visible
}

fn command_names(namespace: &Namespace, pattern: &str) -> Vec<Value> {
    select(&namespace.commands.borrow(), pattern, |_, _| true)
}

pub(super) fn commands(frame: &Frame, args: &[Value]) -> Outcome {
    let (here, pattern) = (frame.namespace(), pattern_of(args)?);
    // Scripts ask in this way whether one command exists.
    let (path, tail) = pattern.split_at(pattern.len() - name::tail(&pattern).len());
    if (path.is_empty() || path.starts_with("::")) && glob::is_literal(tail) {
        let Some(command) = frame.vm().find_command(here, &pattern) else {
            return Ok(Value::EMPTY);
        };
        let home = command.namespace();
        let is_full =
            |path| if home.is_global() { str::is_empty(path) } else { *home.name() == path };
        if path.strip_suffix("::").map_or(path.is_empty(), is_full) {
            return Ok(Value::from_slice(&args[..1]));
        }
    }
    let visible = || and_global(frame, [vec![Rc::clone(here)], here.path()].concat());
    Ok(search(frame, &pattern, visible, command_names))
}

pub(super) fn procs(frame: &Frame, args: &[Value]) -> Outcome {
    let is_proc = |_: &Value, command: &Rc<Command>| match command.kind {
        Kind::Other(_) => command.origin().procedure().is_some(),
        _ => command.procedure().is_some(),
    };
    let here = || vec![Rc::clone(frame.namespace())];
    Ok(search(frame, &pattern_of(args)?, here, |namespace, pattern| {
        select(&namespace.commands.borrow(), pattern, is_proc)
    }))
}

pub(super) fn functions(frame: &Frame, args: &[Value]) -> Outcome {
    let vm = frame.vm();
    let starts = [vm.global(), frame.namespace()].into_iter();
    let homes: Vec<_> =
        starts.filter_map(|from| vm.namespace_from(from, "tcl::mathfunc")).collect();
    match pattern_of(args)? {
        pattern if name::is_qualified(&pattern) => Ok(Value::EMPTY),
        pattern => Ok(search(frame, &pattern, || homes, command_names)),
    }
}

fn variable_names(
    frame: &Frame,
    namespace: &Namespace,
    pattern: &str,
    keep: impl Fn(&Var) -> bool,
) -> Vec<Value> {
    if namespace.is_global() {
        frame.make_deferred_global(glob::is_literal(pattern).then_some(pattern));
    }
    select(namespace.variables.borrow().cells(), pattern, |_, cell| keep(&cell.borrow()))
}

pub(super) fn variables(frame: &Frame, args: &[Value]) -> Outcome {
    let pattern = pattern_of(args)?;
    if frame.has_locals() && !name::is_qualified(&pattern) {
        return Ok(local_names(frame, &pattern, true));
    }
    let visible = || and_global(frame, vec![Rc::clone(frame.namespace())]);
    Ok(search(frame, &pattern, visible, |namespace, pattern| {
        variable_names(frame, namespace, pattern, |var| var.is_set() || var.declared)
    }))
}

pub(super) fn globals(frame: &Frame, args: &[Value]) -> Outcome {
    let pattern = pattern_of(args)?;
    let pattern =
        if pattern.starts_with("::") { pattern.trim_start_matches(':') } else { &pattern };
    Ok(variable_names(frame, frame.vm().global(), pattern, Var::is_set).into())
}

fn local_names(frame: &Frame, pattern: &str, with_links: bool) -> Value {
    let (mut names, matches) = (frame.local_names(), matcher(pattern));
    work::charge(names.len() * VISIT_WORK);
    names.retain(|(name, is_link)| (with_links || !is_link) && matches(name));
    names.into_iter().map(|(name, _)| name).collect()
}

pub(super) fn locals(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(local_names(frame, &pattern_of(args)?, false))
}
