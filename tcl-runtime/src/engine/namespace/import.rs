//! Exports and imports.
//!
//! An import is a command that calls another, which may be an import itself. It follows its target
//! through renaming and redefinition, and is deleted with it.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::{Namespace, VISIT_WORK, push_pruning};
use crate::engine::Frame;
use crate::engine::command::{Behaviour, Command, Kind, invalid_command};
use crate::engine::frame::Tailcall;
use crate::limit::work;
use crate::text::glob::{self, Case};
use crate::value::{Outcome, Table, Value};

struct Import(RefCell<Weak<Command>>);

impl Behaviour for Import {
    fn invoke(&self, frame: &Frame, _: &Rc<Command>, words: &[Value]) -> Outcome {
        let target = self.0.borrow().upgrade();
        target.ok_or_else(|| invalid_command(&words[0]))?.invoke(frame, words)
    }

    fn start(
        &self,
        frame: &Frame,
        words: &[Value],
        next: &mut Option<Tailcall>,
    ) -> Option<Outcome> {
        let target = self.0.borrow().upgrade()?;
        Some(target.relay(frame, words, Some(next)))
    }
}

impl Command {
    /// The command that this one was imported from.
    pub(crate) fn imported_from(&self) -> Option<Rc<Command>> {
        self.behaviour::<Import>()?.0.borrow().upgrade()
    }

    /// This command, and then each that it is an import of.
    pub(crate) fn lineage(self: &Rc<Self>) -> impl Iterator<Item = Rc<Command>> + use<> {
        let next = |link: &Rc<Command>| link.imported_from().inspect(|_| work::charge(VISIT_WORK));
        std::iter::successors(Some(Rc::clone(self)), next)
    }

    /// `namespace origin`.
    pub(crate) fn origin(self: &Rc<Self>) -> Rc<Command> {
        self.lineage().last().unwrap_or_else(|| Rc::clone(self))
    }

    /// Takes over the imports of the command that this one replaces.
    pub(crate) fn adopt_imports(self: &Rc<Self>, old: &Command) {
        self.imports.swap(&old.imports);
        work::charge(self.imports.borrow().len() * VISIT_WORK);
        for import in self.imports.borrow().iter().filter_map(Weak::upgrade) {
            if let Some(Import(target)) = import.behaviour() {
                target.replace(Rc::downgrade(self));
            }
        }
    }

    /// Makes it a command of the frame's namespace too, in place of any of its name.
    pub(crate) fn import(self: &Rc<Self>, frame: &Frame) {
        let kind = Kind::Other(Rc::new(Import(Rc::downgrade(self).into())));
        let import = frame.define(frame.namespace(), self.name(), kind);
        let imports = &mut self.imports.borrow_mut();
        push_pruning(imports, Rc::downgrade(&import), |it| it.strong_count() > 0);
    }
}

impl Namespace {
    /// Adds a pattern to `namespace export`.
    pub(crate) fn export(&self, pattern: &Value) {
        work::charge(self.exports.borrow().len() * VISIT_WORK);
        if !self.exports.borrow().contains(pattern) {
            self.exports.borrow_mut().push(pattern.clone());
            self.weigh();
        }
    }

    /// Whether it exports a command of this name, if it has one.
    pub(crate) fn exports(&self, name: &Value) -> bool {
        self.exports.borrow().iter().any(|pattern| {
            work::charge(VISIT_WORK);
            glob::matches(&pattern.text(), &name.text(), Case::Sensitive)
        })
    }

    /// The names of the commands that it exports and that match, in tclsh's order.
    pub(crate) fn exported(&self, pattern: &str) -> Vec<Value> {
        select(&self.commands.borrow(), pattern, |name, _| self.exports(name))
    }
}

/// The keys that match a pattern, of the entries that `keep` accepts, in tclsh's order.
pub(crate) fn select<V>(
    table: &Table<V>,
    pattern: &str,
    keep: impl Fn(&Value, &V) -> bool,
) -> Vec<Value> {
    if glob::is_literal(pattern) {
        let found = table.get_str(pattern).map(|entry| (Value::from(pattern), entry));
        return found.filter(|(key, entry)| keep(key, entry)).map_or(Vec::new(), |it| vec![it.0]);
    }
    work::charge(table.len() * VISIT_WORK);
    let matches = matcher(pattern);
    let entries = table.hash_order_where(|key, entry| matches(key) && keep(key, entry));
    entries.map(|(key, _)| key.clone()).collect()
}

/// A test of many names against one pattern. Most patterns are some plain text and a star.
pub(crate) fn matcher(pattern: &str) -> impl Fn(&Value) -> bool {
    let (start, rest) = pattern.split_at(pattern.find(['*', '?', '[', '\\']).unwrap_or(0));
    move |name| {
        (start.is_empty() || name.with_utf8(|name| name.starts_with(start.as_bytes())))
            && (rest == "*" || glob::matches(pattern, &name.text(), Case::Sensitive))
    }
}
