//! Deleting a namespace, which must wait for the frames that are running in it.

use std::rc::{Rc, Weak};

use smallvec::SmallVec;

use super::{Life, Namespace, VISIT_WORK};
use crate::engine::Frame;
use crate::engine::command::Kind;
use crate::engine::variable::{Name, Place, Var, VarCell};
use crate::limit::work;
use crate::value::Value;

impl Namespace {
    /// Notes that a frame runs here.
    #[inline]
    pub(crate) fn enter(&self) {
        self.frames.set(self.frames.get() + 1);
    }

    /// Notes that such a frame has ended, and finishes a deletion that was waiting for it.
    #[inline]
    pub(crate) fn leave(self: &Rc<Self>, caller: &Frame) {
        self.frames.set(self.frames.get() - 1);
        if self.life.get() == Life::Dying && self.frames.get() == 0 {
            self.empty(caller);
        }
    }

    /// `namespace delete`.
    pub(crate) fn delete(self: &Rc<Self>, frame: &Frame) {
        if self.condemn(frame) {
            self.empty(frame);
        }
    }

    /// Starts the deletion, and says whether the namespace can be emptied now.
    fn condemn(self: &Rc<Self>, frame: &Frame) -> bool {
        work::charge(VISIT_WORK);
        // Code that has inlined a built-in learns of its deletion from the command.
        frame.vm().fill(self);
        for command in self.dependants.take().iter().filter_map(Weak::upgrade) {
            command.delete(frame);
        }
        if self.frames.get() > 0 {
            // A suspended coroutine would keep its own namespace from ever being emptied.
            let mut commands: Vec<_> = self.commands.borrow().values().cloned().collect();
            work::charge(commands.len() * VISIT_WORK);
            commands.retain(|it| matches!(&it.kind, Kind::Other(it) if it.holds_frames()));
            commands.iter().for_each(|command| command.delete(frame));
        }
        if !self.is_alive() {
            return false;
        }
        let vm = frame.vm();
        self.life.set(Life::Dying);
        vm.dying_namespaces.set(vm.dying_namespaces.get() + 1);
        if self.frames.get() > 0 {
            self.detach(frame);
        }
        self.frames.get() == 0
    }

    /// Unsets the variables and deletes the commands and children. Their traces may add more.
    #[cold]
    fn empty(self: &Rc<Self>, frame: &Frame) {
        // Each that is being emptied, with the children that are next, last first.
        let mut open = SmallVec::<[(Rc<Namespace>, Vec<Rc<Namespace>>); 1]>::new();
        open.push((Rc::clone(self), self.start_emptying(frame)));
        while let Some((namespace, children)) = open.last_mut() {
            match children.pop() {
                Some(child) if child.condemn(frame) => {
                    let grandchildren = child.start_emptying(frame);
                    open.push((child, grandchildren));
                }
                Some(_) => {}
                None => {
                    namespace.children.borrow_mut().retain(|_, child| child.is_alive());
                    namespace.delete_commands(frame);
                    *children = namespace.children_last_first();
                    if children.is_empty() {
                        namespace.finish_emptying(frame);
                        open.pop();
                    }
                }
            }
        }
    }

    fn start_emptying(self: &Rc<Self>, frame: &Frame) -> Vec<Rc<Namespace>> {
        self.life.set(Life::Dead);
        self.unset_variables(frame);
        self.delete_commands(frame);
        self.detach(frame);
        self.children_last_first()
    }

    fn children_last_first(&self) -> Vec<Rc<Namespace>> {
        let mut children: Vec<_> = self.children.borrow().values().cloned().collect();
        children.reverse();
        children
    }

    fn finish_emptying(self: &Rc<Self>, frame: &Frame) {
        self.unset_variables(frame);
        self.exports.take();
        self.unknown.take();
        self.replace_path(&[]);
        frame.vm().dying_namespaces.update(|count| count - 1);
        if self.is_global() {
            self.life.set(Life::Alive);
        }
    }

    fn delete_commands(&self, frame: &Frame) {
        while !self.commands.borrow().is_empty() {
            let commands: Vec<_> = self.commands.borrow().values().cloned().collect();
            commands.iter().for_each(|command| command.delete(frame));
            self.commands.borrow_mut().retain(|_, command| !command.is_deleted());
        }
    }

    fn unset_variables(&self, frame: &Frame) {
        // A trace sees the variables that have not been unset yet, and cannot save its own.
        for (name, cell) in self.watched_variables() {
            let place = Place { array: None, cell };
            place.clear(frame, Name::whole(&self.qualify(&name.text())));
            Var::dismantle(&place.cell);
        }
        self.variables.take().abandon(|place, name| {
            place.clear(frame, Name::whole(&self.qualify(&name.text())));
        });
    }

    fn watched_variables(&self) -> Vec<(Value, VarCell)> {
        let table = self.variables.borrow();
        if !table.cells().values().any(|cell| cell.borrow().is_watched()) {
            return Vec::new();
        }
        let watched = table.cells().hash_order().filter(|(_, cell)| cell.borrow().is_watched());
        watched.map(|(name, cell)| (name.clone(), Rc::clone(cell))).collect()
    }

    fn detach(&self, frame: &Frame) {
        let Some(parent) = self.parent() else { return };
        let mut siblings = parent.children.borrow_mut();
        if siblings.get(&self.tail).is_some_and(|child| child.id == self.id) {
            siblings.remove(&self.tail);
        }
        drop(siblings);
        self.cut_off();
        if !self.commands.borrow().is_empty() || !self.children.borrow().is_empty() {
            frame.vm().commands.forget_lookups();
        }
    }

    /// Notes that no path leads to it or to what is inside it.
    fn cut_off(&self) {
        let mut inside = Vec::new();
        let visit = |namespace: &Namespace, inside: &mut Vec<Rc<Namespace>>| {
            if namespace.root.replace(0) != 0 {
                inside.extend(namespace.children.borrow().values().cloned());
            }
        };
        visit(self, &mut inside);
        while let Some(namespace) = inside.pop() {
            visit(&namespace, &mut inside);
        }
    }

    /// Empties the namespace without running Tcl.
    pub(crate) fn dismantle(&self) {
        self.life.set(Life::Dead);
        self.variables.take().cells().values().for_each(Var::dismantle);
        self.commands.take().values().for_each(|command| command.dismantle());
        self.children.take();
    }
}
