//! Exports and imports.
//!
//! An import is a command that calls another, which may be an import itself. It follows its target
//! through renaming and redefinition, and is deleted with it.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::Namespace;
use crate::engine::Frame;
use crate::engine::command::{Behaviour, Command, Kind, invalid_command};
use crate::engine::frame::Tailcall;
use crate::text::glob::{self, Case};
use crate::value::{Outcome, Value};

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
        std::iter::successors(Some(Rc::clone(self)), |command| command.imported_from())
    }

    /// `namespace origin`.
    pub(crate) fn origin(self: &Rc<Self>) -> Rc<Command> {
        self.lineage().last().unwrap_or_else(|| Rc::clone(self))
    }

    /// Takes over the imports of the command that this one replaces.
    pub(crate) fn adopt_imports(self: &Rc<Self>, old: &Command) {
        self.imports.swap(&old.imports);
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
        let mut imports = self.imports.borrow_mut();
        if imports.len() == imports.capacity() {
            imports.retain(|import| import.strong_count() > 0);
        }
        imports.push(Rc::downgrade(&import));
    }
}

impl Namespace {
    /// The names of the commands that it exports, in tclsh's order.
    pub(crate) fn exported(&self) -> Vec<Value> {
        let (commands, patterns) = (self.commands.borrow(), self.exports.borrow());
        let is_exported = |name: &&Value| {
            let matches =
                |pattern: &Value| glob::matches(&pattern.text(), &name.text(), Case::Sensitive);
            patterns.iter().any(matches)
        };
        commands.hash_order().map(|(name, _)| name).filter(is_exported).cloned().collect()
    }
}
