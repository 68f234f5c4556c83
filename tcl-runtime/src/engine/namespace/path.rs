//! `namespace path`, and the built-ins that a namespace hides from those that search it.

use std::rc::{Rc, Weak};

use tcl_syntax::lower::Inlined;

use super::{Namespace, VISIT_WORK, push_pruning};
use crate::limit::work;

/// A namespace that has another on its path, unless that path has been set again since.
pub(super) struct Searcher {
    namespace: Weak<Namespace>,
    version: u64,
}

impl Searcher {
    fn current(&self) -> Option<Rc<Namespace>> {
        self.namespace.upgrade().filter(|namespace| namespace.path_version.get() == self.version)
    }
}

impl Namespace {
    /// The namespaces on its path that have not been deleted.
    pub(crate) fn path(&self) -> Vec<Rc<Namespace>> {
        let path = self.path.borrow();
        work::charge(path.len() * VISIT_WORK);
        path.iter().filter_map(Weak::upgrade).filter(|step| step.is_alive()).collect()
    }

    /// Changes the path, without telling the call sites.
    pub(crate) fn replace_path(self: &Rc<Self>, path: &[Rc<Namespace>]) {
        let version = self.path_version.get() + 1;
        self.path_version.set(version);
        for step in path.iter().filter(|step| !step.is_global()) {
            self.replaced.update(|replaced| replaced | step.replaced.get());
            if step.child("tcl").is_some() {
                self.replaced.update(|replaced| replaced | Inlined::FUNCTIONS);
            }
            let searcher = Searcher { namespace: Rc::downgrade(self), version };
            push_pruning(&mut step.searchers.borrow_mut(), searcher, |it| it.current().is_some());
        }
        self.path.replace(path.iter().map(Rc::downgrade).collect());
        self.weigh();
    }

    /// Notes that it has a command of its own by the name of a built-in.
    pub(crate) fn hide(&self, builtin: Inlined) {
        self.replaced.update(|replaced| replaced | builtin);
        let searchers = self.searchers.borrow();
        work::charge(searchers.len() * VISIT_WORK);
        for searcher in searchers.iter().filter_map(Searcher::current) {
            searcher.replaced.update(|replaced| replaced | builtin);
        }
    }
}
