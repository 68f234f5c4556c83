//! What one interpreter's objects share, and the contents of `::oo`.

use std::cell::{Cell, OnceCell};
use std::rc::{Rc, Weak};

use compact_str::format_compact;
use smallvec::SmallVec;

use super::life::Naming;
use super::{Object, commands};
use crate::engine::namespace::Namespace;
use crate::engine::variable::{Owner, State};
use crate::engine::{Vm, identity};
use crate::facility::package::OBJECT_SYSTEM_VERSION;
use crate::value::Value;

/// The object system of one interpreter.
pub(super) struct System {
    /// A number that changes whenever a class does.
    epoch: Cell<u64>,
    /// How many names have been made up.
    named: Cell<u64>,
    /// The view of the namespaces that have only `my` in them and only the helpers on their path.
    view: u64,
    my: Value,
    /// `::oo::Helpers`, which has `self` and `next`, and `::oo`.
    path: [Weak<Namespace>; 2],
    /// `oo::object` and `oo::class`.
    roots: OnceCell<[Weak<Object>; 2]>,
}

/// Fills the namespace `::oo`.
pub(crate) fn install(vm: &Vm, oo: &Rc<Namespace>) {
    let helpers = vm.make_namespace(oo, "Helpers");
    let system = Rc::new(System {
        epoch: Cell::new(1),
        named: Cell::new(0),
        view: identity::fresh(),
        my: "my".into(),
        path: [&helpers, oo].map(Rc::downgrade),
        roots: OnceCell::new(),
    });
    for name in ["version", "patchlevel"] {
        let cell = oo.variables.borrow_mut().add(name.into(), Owner::Namespace);
        cell.borrow_mut().state = State::Scalar(OBJECT_SYSTEM_VERSION.into());
    }
    vm.enter(|frame| {
        let [root, class] = ["::oo::object", "::oo::class"].map(|name| {
            system.allocate(frame, Naming { command: Some(name), namespace: None }, true)
        });
        system.roots.get_or_init(|| [&root, &class].map(Rc::downgrade));
        root.set_class(Some(Rc::clone(&class)));
        class.set_class(Some(Rc::clone(&class)));
        class.set_superclasses(vec![Rc::clone(&root)]);
        commands::install(frame, &root, &class);
    });
    oo.exports.replace(vec!["[a-z]*".into()]);
}

impl System {
    #[inline]
    pub(super) fn epoch(&self) -> u64 {
        self.epoch.get()
    }

    pub(super) fn forget_chains(&self) {
        self.epoch.set(self.epoch.get() + 1);
    }

    pub(super) fn view(&self) -> u64 {
        self.view
    }

    pub(super) fn my(&self) -> Value {
        self.my.clone()
    }

    /// `oo::object`.
    pub(super) fn root(&self) -> Option<Rc<Object>> {
        self.roots.get()?[0].upgrade()
    }

    /// `oo::class`.
    pub(super) fn class_of_classes(&self) -> Option<Rc<Object>> {
        self.roots.get()?[1].upgrade()
    }

    pub(super) fn is_root(&self, object: &Object) -> bool {
        self.root().is_some_and(|root| root.id == object.id)
    }

    pub(super) fn is_class_of_classes(&self, object: &Object) -> bool {
        self.class_of_classes().is_some_and(|class| class.id == object.id)
    }

    /// The `namespace path` of a new object.
    pub(super) fn path(&self, is_class: bool) -> SmallVec<[Rc<Namespace>; 2]> {
        self.path.iter().take(1 + usize::from(is_class)).filter_map(Weak::upgrade).collect()
    }

    /// A new namespace in `::oo`, whose name no command has either.
    pub(super) fn fresh_namespace(&self, vm: &Vm) -> Rc<Namespace> {
        let oo = self.path[1].upgrade().filter(|oo| vm.reaches(oo));
        let oo = oo.unwrap_or_else(|| vm.make_namespace(vm.global(), "oo"));
        loop {
            self.named.set(self.named.get() + 1);
            let name = Value::from(&*format_compact!("Obj{}", self.named.get()));
            if oo.children.borrow().get(&name).is_none()
                && oo.commands.borrow().get(&name).is_none()
            {
                return oo.add_child(name, vm);
            }
        }
    }
}
