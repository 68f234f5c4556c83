//! Creating and destroying objects.
//!
//! An object goes when its command, its namespace or any class that it depends on does. Each of
//! those deletes the command, and that calls [`Object::destroy`], once.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

use tcl_syntax::{name, stack};

use super::call::{Handle, Words};
use super::chain::Access;
use super::{Layer, Object, Side, System};
use crate::engine::command::Command;
use crate::engine::{Frame, Pin, identity};
use crate::limit::memory::Charge;
use crate::system::event;
use crate::value::{Outcome, Value, error};

/// How far an object's end has come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Life {
    Alive,
    /// Its destructor has been called, by the method `destroy`.
    Destructed,
    Destroyed,
}

/// What a script has chosen to call a new object. The system makes up the rest.
#[derive(Clone, Copy, Default)]
pub(super) struct Naming<'n> {
    pub(super) command: Option<&'n str>,
    /// This is only a wish, which is not granted if the namespace exists.
    pub(super) namespace: Option<&'n str>,
}

impl System {
    /// Makes an object that has no class yet.
    pub(super) fn allocate(
        self: &Rc<Self>,
        frame: &Frame,
        naming: Naming,
        is_class: bool,
    ) -> Rc<Object> {
        let (vm, here) = (frame.vm(), frame.namespace());
        let wished = naming.namespace.filter(|path| vm.namespace_from(here, path).is_none());
        let namespace = match wished {
            Some(path) => vm.make_namespace(here, path),
            None => self.fresh_namespace(vm),
        };
        vm.set_first_path(&namespace, &self.path(is_class));
        let object = Rc::new(Object {
            id: identity::fresh(),
            system: Rc::clone(self),
            namespace: Rc::clone(&namespace),
            command: RefCell::default(),
            my: RefCell::default(),
            name: RefCell::default(),
            class: RefCell::default(),
            own: OnceCell::new(),
            as_class: OnceCell::new(),
            is_class: Cell::new(is_class),
            cells: Default::default(),
            filtering: Cell::new(false),
            life: Cell::new(Life::Alive),
            _memory: Charge::new(2 * size_of::<Object>()),
        });
        let handle = |access| Rc::new(Handle { object: Rc::clone(&object), access });
        let my = match wished {
            Some(_) => frame.define_transient(&namespace, self.my(), handle(Access::Private)),
            None => Command::add_transient(&namespace, self.my(), handle(Access::Private)),
        };
        object.my.replace(Rc::downgrade(&my));
        namespace.set_view((!is_class).then(|| self.view()));
        let (home, tail) = match (naming.command, namespace.parent()) {
            (None, Some(parent)) => (parent, namespace.tail().clone()),
            (name, _) => {
                let name = name.unwrap_or_default();
                let (path, tail) = name.split_at(name.len() - name::tail(name).len());
                (vm.make_namespace(here, path), tail.into())
            }
        };
        let command = frame.define_transient(&home, tail, handle(Access::Public));
        object.command.replace(Rc::downgrade(&command));
        namespace.add_dependant(&command);
        object
    }
}

impl Object {
    /// Makes an instance of this class, without running its constructor.
    pub(super) fn instantiate(
        self: &Rc<Self>,
        frame: &Frame,
        naming: Naming,
    ) -> Outcome<Rc<Object>> {
        let (vm, here) = (frame.vm(), frame.namespace());
        naming.namespace.map_or(Ok(()), |path| vm.check_namespace(here, path))?;
        if let Some(name) = naming.command {
            let (home, tail) = vm.make_home(here, name)?;
            if home.command(tail).is_some() {
                let reason = "command already exists with that name";
                let error = error!("can't create object \"{name}\": {reason}");
                return Err(error.with_code(["TCL", "OO", "OVERWRITE_OBJECT"]));
            }
        }
        let is_class = self.lifecycle().makes_classes;
        let object = self.system.allocate(frame, naming, is_class);
        object.set_class(Some(Rc::clone(self)));
        if is_class {
            object.set_superclasses(self.system.root().into_iter().collect());
        }
        Ok(object)
    }

    /// Makes an instance of this class, and gives its name.
    pub(super) fn construct(
        self: &Rc<Self>,
        frame: &Frame,
        naming: Naming,
        words: Words,
    ) -> Outcome {
        let object = self.instantiate(frame, naming)?;
        match object.run_chain(frame, &self.lifecycle().constructors, words) {
            Ok(_) if object.is_destroyed() => {
                Err(error!("object deleted in constructor").with_code(["TCL", "OO", "STILLBORN"]))
            }
            Ok(_) => Ok(object.name(frame.vm())),
            Err(failure) => {
                object.delete(frame);
                Err(failure.into_error())
            }
        }
    }

    pub(super) fn is_destroyed(&self) -> bool {
        self.life.get() == Life::Destroyed
    }

    /// Runs the destructor, unless that has been done.
    pub(super) fn destruct(self: &Rc<Self>, frame: &Frame) -> Outcome {
        if self.life.get() != Life::Alive {
            return Ok(Value::EMPTY);
        }
        self.life.set(Life::Destructed);
        self.run_destructors(frame)
    }

    fn run_destructors(self: &Rc<Self>, frame: &Frame) -> Outcome {
        let Some(lifecycle) = self.class().map(|class| class.lifecycle()) else {
            return Ok(Value::EMPTY);
        };
        if lifecycle.destructors.steps.is_empty() {
            return Ok(Value::EMPTY);
        }
        let words = Words { all: &[], skip: 0 };
        frame.vm().nested(|| self.run_chain(frame, &lifecycle.destructors, words))
    }

    /// Deletes its command, and with that all the rest.
    pub(super) fn delete(self: &Rc<Self>, frame: &Frame) {
        delete_command(frame, &self.command);
        // The command may have been on its way out already, and not have come this far yet.
        self.destroy(frame);
    }

    /// Ends the object, whose command is being deleted. There is no caller to give an error to.
    pub(super) fn destroy(self: &Rc<Self>, frame: &Frame) {
        let (life, _pin) = (self.life.replace(Life::Destroyed), Pin::new());
        if life == Life::Destroyed {
            return;
        }
        self.delete_dependants(frame);
        if life == Life::Alive
            && let Err(failure) = self.run_destructors(frame)
        {
            frame.vm().ignore(event::report(frame, failure, None));
        }
        self.delete_dependants(frame);
        delete_command(frame, &self.command);
        delete_command(frame, &self.my);
        self.command.take();
        self.name.take();
        self.dissolve();
        stack::guard(|| self.namespace.delete(frame));
    }

    /// Deletes all that is built on this class, and whatever their destructors add to that.
    pub(super) fn delete_dependants(&self, frame: &Frame) {
        let Some(class) = self.as_class.get() else { return };
        loop {
            let all =
                [&class.mixed_classes, &class.subclasses, &class.instances, &class.mixed_objects];
            let mut left: Vec<_> = all.iter().flat_map(|it| it.list().into_iter().rev()).collect();
            left.retain(|object| !object.is_destroyed() && object.id != self.id);
            if left.is_empty() {
                return;
            }
            left.iter().for_each(|object| stack::guard(|| object.delete(frame)));
        }
    }

    /// Cuts every tie to other objects, which may form cycles.
    pub(super) fn dissolve(self: &Rc<Self>) {
        self.life.set(Life::Destroyed);
        self.set_class(None);
        self.cells.clear();
        if self.own.get().is_some() {
            self.clear_layer(Side::Object);
        }
        self.stop_being_class();
    }

    /// Forgets what it has as a class.
    pub(super) fn stop_being_class(self: &Rc<Self>) {
        if let Some(class) = self.as_class.get() {
            self.set_superclasses(Vec::new());
            self.clear_layer(Side::Class);
            class.constructor.take();
            class.destructor.take();
        }
        self.is_class.set(false);
    }

    fn clear_layer(self: &Rc<Self>, side: Side) {
        self.set_mixins(side, Vec::new());
        let Layer { methods, filters, variables, chains, .. } = self.layer(side);
        drop((methods.take(), filters.take(), variables.take()));
        chains.clear();
    }
}

fn delete_command(frame: &Frame, command: &RefCell<Weak<Command>>) {
    let command = command.borrow().upgrade();
    command.inspect(|command| command.delete(frame));
}
