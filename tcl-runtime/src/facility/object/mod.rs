//! TclOO.
//!
//! An object is a command and a namespace. Its variables are that namespace's, so they are cells
//! like any other, and a method is a proc that runs there. A class is an object that also has
//! definitions for its instances.
//!
//! Definitions come in [`Layer`]s: a class has one for its instances, and any object may have one of
//! its own. A call goes through the *chain* of the layers that implement its name, in the order that
//! mixins and inheritance give them, with any filters in front. `next` takes one step along it.
//!
//! - `lineage` puts layers in order, and `chain` makes chains of them and keeps those.
//! - `call` runs a chain, and `variables` links the declared variables into a method's frame.
//! - `life` creates and destroys objects.
//! - `system` makes the predefined ones, when a script first names anything in `::oo`.
//! - `commands` has all that scripts call.

mod call;
mod chain;
mod commands;
mod life;
mod lineage;
mod system;
mod variables;

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use call::Method;
use chain::Chains;
pub(crate) use commands::COMMANDS;
use life::Life;
use system::System;
pub(crate) use system::install;
use variables::{Cells, Declared};

use crate::engine::Vm;
use crate::engine::command::Command;
use crate::engine::namespace::{Namespace, VISIT_WORK};
use crate::limit::memory::Charge;
use crate::limit::work;
use crate::value::{Table, Value};

/// An object, which may also be a class.
struct Object {
    id: u64,
    system: Rc<System>,
    namespace: Rc<Namespace>,
    command: RefCell<Weak<Command>>,
    my: RefCell<Weak<Command>>,
    /// The command's full name, with the epoch in which that was read.
    name: RefCell<(u64, Value)>,
    /// `None` once it has been destroyed.
    class: RefCell<Option<Rc<Object>>>,
    own: OnceCell<Box<Layer>>,
    as_class: OnceCell<Box<Class>>,
    is_class: Cell<bool>,
    cells: Cells,
    /// Whether one of its filters is running, in which case calls are not filtered again.
    filtering: Cell<bool>,
    life: Cell<Life>,
    _memory: Charge,
}

/// What a class has beyond being an object.
#[derive(Default)]
struct Class {
    layer: Layer,
    constructor: RefCell<Option<Rc<Method>>>,
    destructor: RefCell<Option<Rc<Method>>>,
    superclasses: RefCell<Vec<Rc<Object>>>,
    subclasses: Members,
    instances: Members,
    /// The classes that it is mixed into.
    mixed_classes: Members,
    /// The objects that it is mixed into.
    mixed_objects: Members,
}

/// The definitions of one class or one object.
#[derive(Default)]
struct Layer {
    methods: RefCell<Table<MethodEntry>>,
    filters: RefCell<Vec<Value>>,
    mixins: RefCell<Vec<Rc<Object>>>,
    variables: RefCell<Option<Rc<Declared>>>,
    /// The chains that start here.
    chains: Chains,
    memory: RefCell<Charge>,
}

/// Which of an object's layers is meant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    /// Its own, which `oo::objdefine` changes.
    Object,
    /// That for its instances, which `oo::define` changes.
    Class,
}

/// What a layer says of a method's name. It may export or hide a method that another layer has.
#[derive(Clone, Default)]
struct MethodEntry {
    exported: bool,
    method: Option<Rc<Method>>,
}

/// The objects that depend on a class in one way, oldest first.
#[derive(Default)]
struct Members(RefCell<BTreeMap<u64, Weak<Object>>>);

impl Members {
    fn add(&self, object: &Rc<Object>) {
        self.0.borrow_mut().insert(object.id, Rc::downgrade(object));
    }

    fn remove(&self, object: &Object) {
        self.0.borrow_mut().remove(&object.id);
    }

    fn list(&self) -> Vec<Rc<Object>> {
        work::charge(self.0.borrow().len() * VISIT_WORK);
        self.0.borrow().values().filter_map(Weak::upgrade).collect()
    }
}

impl Layer {
    /// Counts its definitions as they are now towards the memory limit.
    fn weigh(&self) {
        let declared = self.variables.borrow().as_ref().map_or(0, |names| names.0.len());
        let listed = declared + self.filters.borrow().len() + self.mixins.borrow().len();
        let methods = self.methods.borrow().len() * size_of::<Method>();
        self.memory.borrow_mut().set(size_of::<Class>() + methods + listed * 64);
    }
}

impl Side {
    fn noun(self) -> &'static str {
        match self {
            Side::Object => "object",
            Side::Class => "class",
        }
    }
}

impl Object {
    /// The full name of its command, which is empty once that is gone.
    #[inline]
    fn name(&self, vm: &Vm) -> Value {
        let epoch = vm.commands.epoch();
        let mut known = self.name.borrow_mut();
        if known.0 != epoch {
            let command = self.command.borrow().upgrade();
            *known = (epoch, command.map_or(Value::EMPTY, |command| command.full_name()));
        }
        known.1.clone()
    }

    fn class(&self) -> Option<Rc<Object>> {
        self.class.borrow().clone()
    }

    #[inline]
    fn as_class(&self) -> &Class {
        self.as_class.get_or_init(Box::default)
    }

    fn layer(&self, side: Side) -> &Layer {
        match side {
            Side::Object => self.own.get_or_init(Box::default),
            Side::Class => &self.as_class().layer,
        }
    }

    /// As [`Object::layer`], without giving it a layer of its own, and so chains of its own.
    fn existing_layer(&self, side: Side) -> Option<&Layer> {
        (side == Side::Class || self.own.get().is_some()).then(|| self.layer(side))
    }

    /// Notes that one of its layers has changed.
    fn changed(&self, side: Side) {
        self.existing_layer(side).inspect(|layer| layer.weigh());
        match side {
            Side::Object => self.own.get().into_iter().for_each(|own| own.chains.clear()),
            Side::Class => self.system.forget_chains(),
        }
    }

    fn define_method(&self, side: Side, name: Value, exported: bool, method: Method) {
        let entry = MethodEntry { exported, method: Some(Rc::new(method)) };
        self.layer(side).methods.borrow_mut().insert(name, entry);
        self.changed(side);
    }

    fn set_exported(&self, side: Side, name: &Value, exported: bool) {
        let methods = &self.layer(side).methods;
        methods.borrow_mut().get_or_insert_with(name, MethodEntry::default).exported = exported;
        self.changed(side);
    }

    fn set_class(self: &Rc<Self>, class: Option<Rc<Object>>) {
        if let Some(old) = self.class.replace(class.clone()) {
            old.as_class().instances.remove(self);
        }
        class.inspect(|class| class.as_class().instances.add(self));
        self.changed(Side::Object);
    }

    fn set_superclasses(self: &Rc<Self>, classes: Vec<Rc<Object>>) {
        self.relate(&self.as_class().superclasses, classes, |class| &class.subclasses);
        self.changed(Side::Class);
    }

    fn set_mixins(self: &Rc<Self>, side: Side, classes: Vec<Rc<Object>>) {
        self.relate(&self.layer(side).mixins, classes, |class| match side {
            Side::Object => &class.mixed_objects,
            Side::Class => &class.mixed_classes,
        });
        self.changed(side);
    }

    /// Replaces a list of classes, each of which has this object among its `members`.
    fn relate(
        self: &Rc<Self>,
        list: &RefCell<Vec<Rc<Object>>>,
        classes: Vec<Rc<Object>>,
        members: impl Fn(&Class) -> &Members,
    ) {
        list.take().iter().for_each(|old| members(old.as_class()).remove(self));
        classes.iter().for_each(|new| members(new.as_class()).add(self));
        list.replace(classes);
    }
}
