//! The order of classes.
//!
//! From any class, its mixins come first, then the class, then its superclasses, each with its own
//! lineage. All that was reached through a mixin goes before all that was not. A class that is
//! reached twice counts at its last place for calls, and at its first for filters and exports.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashSet;

use super::{Class, Object, Side};
use crate::engine::namespace::VISIT_WORK;
use crate::limit::work;
use crate::value::Value;

/// The layer of an object or a class.
pub(super) type Owner = (Rc<Object>, Side);

/// Whose lineage is wanted.
#[derive(Clone, Copy)]
pub(super) struct Start<'s> {
    /// The object, if it has a layer of its own.
    pub(super) object: Option<&'s Rc<Object>>,
    pub(super) class: Option<&'s Rc<Object>>,
}

/// Whether a name can be called from outside, as far as a walk knows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Gate {
    Undecided,
    Open,
}

/// A walk from the last class to the first, so that each is met at its last place first.
struct Backwards<'w> {
    name: &'w Value,
    seen: HashSet<(u64, bool, Gate)>,
    plain: Vec<Owner>,
    mixed: Vec<Owner>,
}

impl<'s> Start<'s> {
    /// An instance of the class that has no layer of its own.
    pub(super) fn instance_of(class: &'s Rc<Object>) -> Start<'s> {
        Start { object: None, class: Some(class) }
    }

    /// The layers in the order in which they are called. With a name that comes from outside, a
    /// layer that hides it is left out, with those that it inherits from.
    pub(super) fn call_order(self, from_outside: Option<&Value>) -> Vec<Owner> {
        let (seen, plain, mixed) = Default::default();
        let mut walk =
            Backwards { name: from_outside.unwrap_or(const { &Value::EMPTY }), seen, plain, mixed };
        let gate = if from_outside.is_some() { Gate::Undecided } else { Gate::Open };
        let gate = self.object.map_or(Some(gate), |own| walk.pass(own, Side::Object, gate));
        let Some(gate) = gate else { return Vec::new() };
        walk.run(Vec::from_iter(self.class.map(|it| Task::Enter(Rc::clone(it), false, gate))));
        if let Some(object) = self.object {
            walk.plain.push((Rc::clone(object), Side::Object));
            walk.run(entering(&object.layer(Side::Object).mixins, true, gate));
        }
        let mut seen = HashSet::default();
        let mut order: Vec<_> = walk.plain.into_iter().chain(walk.mixed).collect();
        order.retain(|(owner, side)| seen.insert((owner.id, *side)));
        order.reverse();
        order
    }

    /// The layers in the order in which their filters apply.
    pub(super) fn filter_order(self) -> Vec<Owner> {
        let mut inherited = self.class.map(Object::ancestry).unwrap_or_default();
        inherited.sort_by_key(|(_, is_mixed)| !is_mixed);
        let own = self.object.map(|object| (Rc::clone(object), Side::Object));
        self.mixed_in().into_iter().chain(own).chain(inherited.into_iter().map(of_class)).collect()
    }

    /// The layers in the order in which they decide whether a name is listed as exported.
    pub(super) fn export_order(self) -> Vec<Owner> {
        let own = self.object.map(|object| (Rc::clone(object), Side::Object));
        let inherited = self.class.map(Object::ancestry).unwrap_or_default();
        own.into_iter().chain(inherited.into_iter().map(of_class)).chain(self.mixed_in()).collect()
    }

    fn mixed_in(self) -> Vec<Owner> {
        let mixins = self.object.map(|object| object.layer(Side::Object).mixins.borrow().clone());
        mixins.iter().flatten().flat_map(Object::ancestry).map(of_class).collect()
    }
}

fn of_class((class, _): (Rc<Object>, bool)) -> Owner {
    (class, Side::Class)
}

/// What a walk has yet to do. A lineage can be of any depth, so it keeps a list and does not recurse.
enum Task {
    /// Walk a class, given whether it was reached through a mixin.
    Enter(Rc<Object>, bool, Gate),
    /// List one whose turn has come.
    List(Rc<Object>, bool),
}

/// The tasks of walking these classes, in that order.
fn entering(classes: &RefCell<Vec<Rc<Object>>>, is_mixed: bool, gate: Gate) -> Vec<Task> {
    work::charge((1 + classes.borrow().len()) * VISIT_WORK);
    classes.borrow().iter().map(|class| Task::Enter(Rc::clone(class), is_mixed, gate)).collect()
}

impl Backwards<'_> {
    /// Does the tasks, from the last.
    fn run(&mut self, mut tasks: Vec<Task>) {
        while let Some(task) = tasks.pop() {
            match task {
                Task::List(class, true) => self.mixed.push((class, Side::Class)),
                Task::List(class, false) => self.plain.push((class, Side::Class)),
                Task::Enter(class, is_mixed, gate)
                    if self.seen.insert((class.id, is_mixed, gate)) =>
                {
                    tasks.extend(entering(&class.layer(Side::Class).mixins, true, gate));
                    if let Some(inner) = self.pass(&class, Side::Class, gate) {
                        tasks.push(Task::List(Rc::clone(&class), is_mixed));
                        tasks.extend(entering(&class.as_class().superclasses, is_mixed, inner));
                    }
                }
                Task::Enter(..) => {}
            }
        }
    }

    /// The gate beyond a layer, or `None` if the layer hides the name.
    fn pass(&self, owner: &Object, side: Side, gate: Gate) -> Option<Gate> {
        match (gate, owner.layer(side).methods.borrow().get(self.name)) {
            (Gate::Undecided, Some(entry)) => entry.exported.then_some(Gate::Open),
            _ => Some(gate),
        }
    }
}

impl Object {
    /// This class and all that it draws on, each with whether it was reached through a mixin.
    fn ancestry(self: &Rc<Self>) -> Vec<(Rc<Object>, bool)> {
        let (mut found, mut seen) = (Vec::new(), HashSet::default());
        let mut tasks = vec![Task::Enter(Rc::clone(self), false, Gate::Open)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::List(class, is_mixed) => found.push((class, is_mixed)),
                Task::Enter(class, is_mixed, gate) if seen.insert((class.id, is_mixed)) => {
                    let Class { layer, superclasses, .. } = class.as_class();
                    tasks.extend(entering(superclasses, is_mixed, gate).into_iter().rev());
                    tasks.push(Task::List(Rc::clone(&class), is_mixed));
                    tasks.extend(entering(&layer.mixins, true, gate).into_iter().rev());
                }
                Task::Enter(..) => {}
            }
        }
        found
    }

    /// Whether this class is `other`, inherits from it or has it mixed in.
    pub(super) fn reaches(self: &Rc<Self>, other: &Object) -> bool {
        // Most classes have one superclass and no mixins, and then nothing need be gathered.
        let mut class = Rc::clone(self);
        while class.id != other.id {
            work::charge(VISIT_WORK);
            let Class { layer, superclasses, .. } = class.as_class();
            let next = match (&layer.mixins.borrow()[..], &superclasses.borrow()[..]) {
                ([], []) => return false,
                ([], [only]) => Rc::clone(only),
                _ => return class.ancestry().iter().any(|(it, _)| it.id == other.id),
            };
            class = next;
        }
        true
    }

    /// Gives `work` the start of this object's lineage.
    pub(super) fn with_lineage<T>(self: &Rc<Self>, work: impl FnOnce(Start) -> T) -> T {
        work(Start { object: self.own.get().and(Some(self)), class: self.class().as_ref() })
    }
}
