//! The subcommands of `info` that list commands and variables.
//!
//! A pattern with a namespace in it lists that namespace alone, and gives full names. Any other
//! lists the names that can be used from here without one.

use std::rc::{Rc, Weak};

use tcl_syntax::name;

use crate::engine::Frame;
use crate::engine::command::Command;
use crate::engine::namespace::Namespace;
use crate::engine::variable::Var;
use crate::text::glob::{self, Case};
use crate::value::{Outcome, Table, Text, Value};

fn pattern_of(args: &[Value]) -> Text<'_> {
    args.first().map_or(Text::Borrowed("*"), Value::text)
}

fn matches(pattern: &str, name: &Value) -> bool {
    glob::matches(pattern, &name.text(), Case::Sensitive)
}

/// The keys that match, of the entries that `keep` accepts, in tclsh's order.
fn select<V>(table: &Table<V>, pattern: &str, keep: impl Fn(&V) -> bool) -> Vec<Value> {
    if glob::is_literal(pattern) {
        return Vec::from_iter(
            table.get_str(pattern).filter(|it| keep(it)).map(|_| pattern.into()),
        );
    }
    let entries = table.hash_order().filter(|(name, entry)| matches(pattern, name) && keep(entry));
    entries.map(|(name, _)| name.clone()).collect()
}

/// What `list` finds for a pattern, in its own namespace or else in each of `visible`.
fn search(
    frame: &Frame,
    pattern: &str,
    visible: &[Rc<Namespace>],
    list: impl Fn(&Namespace, &str) -> Vec<Value>,
) -> Value {
    if name::is_qualified(pattern) {
        let Some(home) = frame.vm().home_of(frame.namespace(), pattern) else {
            return Value::EMPTY;
        };
        return list(&home, name::tail(pattern))
            .iter()
            .map(|it| home.qualify(&it.text()))
            .collect();
    }
    let mut names = Table::new();
    for name in visible.iter().flat_map(|namespace| list(namespace, pattern)) {
        names.insert(name, ());
    }
    names.keys().cloned().collect()
}

fn command_names(namespace: &Namespace, pattern: &str) -> Vec<Value> {
    select(&namespace.commands.borrow(), pattern, |_| true)
}

pub(super) fn commands(frame: &Frame, args: &[Value]) -> Outcome {
    let mut visible = vec![Rc::clone(frame.namespace())];
    let path = frame.namespace().path.borrow();
    visible.extend(path.iter().filter_map(Weak::upgrade).filter(|step| step.is_alive()));
    if !visible.iter().any(|namespace| namespace.is_global()) {
        visible.push(Rc::clone(frame.vm().global()));
    }
    Ok(search(frame, &pattern_of(args), &visible, command_names))
}

pub(super) fn procs(frame: &Frame, args: &[Value]) -> Outcome {
    let is_proc = |command: &Rc<Command>| command.origin().procedure().is_some();
    let here = std::slice::from_ref(frame.namespace());
    Ok(search(frame, &pattern_of(args), here, |namespace, pattern| {
        select(&namespace.commands.borrow(), pattern, is_proc)
    }))
}

pub(super) fn functions(frame: &Frame, args: &[Value]) -> Outcome {
    let vm = frame.vm();
    let starts = [vm.global(), frame.namespace()].into_iter();
    let homes: Vec<_> =
        starts.filter_map(|from| vm.namespace_from(from, "tcl::mathfunc")).collect();
    match pattern_of(args) {
        pattern if name::is_qualified(&pattern) => Ok(Value::EMPTY),
        pattern => Ok(search(frame, &pattern, &homes, command_names)),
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
    select(namespace.variables.borrow().cells(), pattern, |cell| keep(&cell.borrow()))
}

pub(super) fn variables(frame: &Frame, args: &[Value]) -> Outcome {
    let pattern = pattern_of(args);
    if frame.has_locals() && !name::is_qualified(&pattern) {
        let names = frame.local_names().into_iter().map(|(name, _)| name);
        return Ok(names.filter(|name| matches(&pattern, name)).collect());
    }
    let visible = [frame.namespace(), frame.vm().global()].map(Rc::clone);
    Ok(search(frame, &pattern, &visible, |namespace, pattern| {
        variable_names(frame, namespace, pattern, |var| var.is_set() || var.declared)
    }))
}

pub(super) fn globals(frame: &Frame, args: &[Value]) -> Outcome {
    let pattern = pattern_of(args);
    let pattern =
        if pattern.starts_with("::") { pattern.trim_start_matches(':') } else { &pattern };
    Ok(variable_names(frame, frame.vm().global(), pattern, Var::is_set).into())
}

pub(super) fn locals(frame: &Frame, args: &[Value]) -> Outcome {
    let (pattern, names) = (pattern_of(args), frame.local_names().into_iter());
    Ok(names.filter(|(name, is_link)| !is_link && matches(&pattern, name)).map(|it| it.0).collect())
}
