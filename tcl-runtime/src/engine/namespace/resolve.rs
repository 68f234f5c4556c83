//! Finding namespaces and commands by name.

use std::rc::{Rc, Weak};

use tcl_syntax::name;

use super::{Namespace, VISIT_WORK};
use crate::engine::command::Command;
use crate::engine::{Frame, Vm};
use crate::limit::work;
use crate::value::{Exception, Outcome, Value, error, size};

impl Vm {
    /// The namespace at `path`, which starts from `from` unless it starts with `::`.
    pub(crate) fn namespace_from(&self, from: &Rc<Namespace>, path: &str) -> Option<Rc<Namespace>> {
        let absolute = path.strip_prefix("::");
        if absolute.is_none() && !from.is_global() {
            return self.walk(from, path);
        }
        let inner = absolute.unwrap_or(path);
        match inner.strip_suffix("::").unwrap_or(inner) {
            "" => Some(Rc::clone(self.global())),
            odd if odd.starts_with(':') || odd.ends_with(':') => self.walk(self.global(), path),
            inner => self.indexed(inner),
        }
    }

    /// The namespace at `path` from `start`, whatever the path starts with.
    pub(super) fn walk(&self, start: &Rc<Namespace>, path: &str) -> Option<Rc<Namespace>> {
        name::segments(path).try_fold(Rc::clone(start), |parent, segment| {
            work::charge(VISIT_WORK);
            parent.child(segment).inspect(|child| self.fill(child))
        })
    }

    /// The namespace that a path means: from `from` or, failing that, from the global one.
    pub(crate) fn find_namespace(&self, from: &Rc<Namespace>, path: &str) -> Option<Rc<Namespace>> {
        self.namespace_from(from, path).or_else(|| self.namespace_from(self.global(), path))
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

    /// As [`Vm::make_namespace`], for a path that a script has chosen.
    pub(crate) fn try_make_namespace(
        &self,
        from: &Rc<Namespace>,
        path: &str,
    ) -> Outcome<Rc<Namespace>> {
        if let Some(found) = self.namespace_from(from, path) {
            return Ok(found);
        }
        self.check_namespace(from, path).map(|()| self.make_namespace(from, path))
    }

    /// Fails if making the namespaces of a path would pass a limit.
    pub(crate) fn check_namespace(&self, from: &Rc<Namespace>, path: &str) -> Outcome<()> {
        let count = name::segments(path).count();
        size::check_size(self.start_of(from, path).name_length + path.len())?;
        size::check_room(count * size_of::<Namespace>())?;
        size::spend(count * 8 * VISIT_WORK)
    }

    /// As [`Vm::home_of`], with the namespace made if it is missing, and the last part of the name.
    pub(crate) fn make_home<'n>(
        &self,
        from: &Rc<Namespace>,
        name: &'n str,
    ) -> Outcome<(Rc<Namespace>, &'n str)> {
        let (path, tail) = name.split_at(name.len() - name::tail(name).len());
        Ok((self.try_make_namespace(from, path)?, tail))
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
            false => self.namespace_from(from, &name[..name.len() - tail.len()])?.command(tail),
        };
        if name.starts_with("::") {
            return look(self.global());
        }
        let on_path = || {
            let path = from.path.borrow();
            path.iter()
                .inspect(|_| work::charge(VISIT_WORK))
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
    /// The namespace that a word names from here.
    #[inline]
    pub(crate) fn namespace_at(&self, path: &Value) -> Outcome<Rc<Namespace>> {
        let found = self.vm().namespace_named(self.namespace(), path);
        // Only the global namespace has an empty name.
        let found = found.filter(|it| it.is_global() || !path.is_empty());
        size::checked(found.ok_or_else(|| not_found(self.namespace(), &path.text())))
    }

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

/// The error for a path that leads to no namespace.
#[cold]
fn not_found(from: &Namespace, path: &str) -> Exception {
    let error = match path.starts_with("::") {
        true => error!("namespace \"{path}\" not found"),
        false => error!("namespace \"{path}\" not found in \"{}\"", from.name()),
    };
    error.with_code(["TCL", "LOOKUP", "NAMESPACE", path])
}
