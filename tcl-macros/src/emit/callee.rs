//! Which proc a call is likely to reach. The runtime checks each guess before it is relied on.

use std::collections::HashMap;

use tcl_syntax::lower::Call;
use tcl_syntax::{name, signature};

use super::{Compiled, Program};

/// The procs of a program.
pub(super) struct Definitions<'p> {
    /// By their file and the last part of their names.
    by_tail: HashMap<(usize, &'p str), Vec<&'p Compiled<'p>>>,
    /// By their paths from the global namespace, where those are known.
    by_path: HashMap<String, Vec<&'p Compiled<'p>>>,
}

impl<'p> Definitions<'p> {
    pub(super) fn of(program: &'p Program<'p>) -> Definitions<'p> {
        let mut all = Definitions { by_tail: HashMap::new(), by_path: HashMap::new() };
        for (compiled, heading) in program.units.iter().filter_map(|it| Some((it, it.heading?))) {
            let tail = name::tail(&heading.name);
            all.by_tail.entry((compiled.file, tail)).or_default().push(compiled);
            if let Some(namespace) = &compiled.namespace {
                all.by_path.entry(name::qualify(namespace, tail)).or_default().push(compiled);
            }
        }
        all
    }

    /// The one proc that a call is likely to reach.
    pub(super) fn guess(&self, caller: &Compiled, call: &Call) -> Option<&'p Compiled<'p>> {
        let called = call.name(caller.unit).filter(|_| !call.expands())?;
        let from = match name::is_qualified(called) {
            true => called,
            false => caller.heading.map_or("", |heading| &heading.name),
        };
        let is_near =
            |it: &&&Compiled| it.heading.is_some_and(|it| may_be_neighbours(from, &it.name));
        let own = self.by_tail.get(&(caller.file, name::tail(called)));
        let mut candidates = own.into_iter().flatten().filter(is_near);
        match candidates.next() {
            Some(first) => candidates.next().is_none().then_some(*first),
            None => self.in_another_file(caller, called),
        }
    }

    /// A file that replaces a built-in may never be loaded, so that is no good guess.
    fn in_another_file(&self, caller: &Compiled, called: &str) -> Option<&'p Compiled<'p>> {
        let paths = [caller.path_of(called)?, name::qualify("", called)];
        let (path, found) = paths.iter().find_map(|path| self.by_path.get_key_value(path))?;
        let [only] = found[..] else { return None };
        signature::find(path).is_none().then_some(only)
    }
}

/// Whether two names may be in one namespace, as far as their qualifiers show.
fn may_be_neighbours(left: &str, right: &str) -> bool {
    let path = |name| name::segments(name::qualifiers(name)).collect::<Vec<_>>();
    path(left).iter().rev().zip(path(right).iter().rev()).all(|(left, right)| left == right)
}
