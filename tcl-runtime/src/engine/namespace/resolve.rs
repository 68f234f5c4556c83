//! Finding namespaces and commands by name.

use std::rc::{Rc, Weak};

use tcl_syntax::name;

use super::Namespace;
use crate::engine::command::Command;
use crate::engine::{Frame, Vm};
use crate::value::{Outcome, Value, error};

impl Vm {
    /// The namespace at `path`, which starts from `from` unless it starts with `::`.
    pub(crate) fn namespace_from(&self, from: &Rc<Namespace>, path: &str) -> Option<Rc<Namespace>> {
        let start = Rc::clone(self.start_of(from, path));
        name::segments(path)
            .try_fold(start, |parent, segment| parent.child(segment).inspect(|it| self.fill(it)))
    }

    /// The namespace that a path means: from `from` or, failing that, from the global one.
    pub(crate) fn find_namespace(&self, from: &Rc<Namespace>, path: &str) -> Option<Rc<Namespace>> {
        self.namespace_from(from, path).or_else(|| self.namespace_from(self.global(), path))
    }

    /// As [`Vm::namespace_from`], with tclsh's error.
    pub(crate) fn namespace(&self, from: &Rc<Namespace>, path: &str) -> Outcome<Rc<Namespace>> {
        // Only the global namespace has an empty name.
        let found = self.namespace_from(from, path).filter(|it| it.is_global() || !path.is_empty());
        found.ok_or_else(|| {
            let error = match path.starts_with("::") {
                true => error!("namespace \"{path}\" not found"),
                false => error!("namespace \"{path}\" not found in \"{}\"", from.name()),
            };
            error.with_code(["TCL", "LOOKUP", "NAMESPACE", path])
        })
    }

    /// The namespace at `path`, made with any that are missing on the way.
    pub(crate) fn make_namespace(&self, from: &Rc<Namespace>, path: &str) -> Rc<Namespace> {
        let start = Rc::clone(self.start_of(from, path));
        name::segments(path).fold(start, |parent, segment| {
            let child = parent.child_or_new(segment, self);
            self.fill(&child);
            child
        })
    }

    /// As [`Vm::make_namespace`] from the top, but leaves any predefined contents for later.
    pub(crate) fn reserve_namespace(&self, path: &str) -> Rc<Namespace> {
        let top = Rc::clone(self.global());
        name::segments(path).fold(top, |parent, segment| parent.child_or_new(segment, self))
    }

    /// Gives a predefined namespace its contents, unless it has them.
    pub(crate) fn fill(&self, namespace: &Rc<Namespace>) {
        if let Some(fill) = namespace.deferred.take() {
            fill(self, namespace);
        }
    }

    /// The namespace in which a command or variable of this name would be made.
    pub(crate) fn home_of(&self, from: &Rc<Namespace>, name: &str) -> Option<Rc<Namespace>> {
        self.namespace_from(from, &name[..name.len() - name::tail(name).len()])
    }

    /// The command that a name means: from `from`, from its `namespace path`, or from the top.
    pub(crate) fn find_command(&self, from: &Rc<Namespace>, name: &str) -> Option<Rc<Command>> {
        let tail = name::tail(name);
        let look = |from: &Rc<Namespace>| match tail.len() == name.len() {
            true => from.command(name),
            false => self.home_of(from, name)?.command(tail),
        };
        let on_path = || {
            let path = from.path.borrow();
            path.iter()
                .filter_map(Weak::upgrade)
                .filter(|it| it.is_alive())
                .find_map(|it| look(&it))
        };
        look(from).or_else(on_path).or_else(|| look(self.global()))
    }

    fn start_of<'n>(&'n self, from: &'n Rc<Namespace>, path: &str) -> &'n Rc<Namespace> {
        if path.starts_with("::") { self.global() } else { from }
    }
}

impl Frame<'_> {
    /// The command that a name means here, for a command that describes or watches it.
    pub(crate) fn command_named(&self, name: &Value) -> Outcome<Rc<Command>> {
        self.resolve(self.namespace(), name).ok_or_else(|| {
            error!("unknown command \"{name}\"").with_code([
                "TCL",
                "LOOKUP",
                "COMMAND",
                &name.text(),
            ])
        })
    }
}
