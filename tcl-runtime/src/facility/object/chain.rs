//! Call chains, and the caches that keep them.
//!
//! The instances of a class share its chains, unless they have a layer of their own. A change to any
//! class empties every cache, and a change to an object only its own.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use foldhash::HashSet;

use super::lineage::{Owner, Start};
use super::variables::Links;
use super::{Class, Method, Object, Side};
use crate::engine::namespace::VISIT_WORK;
use crate::limit::memory::Charge;
use crate::limit::work;
use crate::value::{Table, Value};

/// A cache with more names than this starts again, since `unknown` may be given any number.
const MOST_NAMES: usize = 1024;

/// Who is calling.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    /// Anyone, through the object's command, which reaches only exported methods.
    Public,
    /// The object itself, through `my`.
    Private,
}

/// What a chain was made for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Method,
    /// A name that has no method, and so goes to `unknown` as its first argument.
    Unknown,
    Constructor,
    Destructor,
}

/// The implementations that one call can go through. It may have none.
pub(super) struct Chain {
    pub(super) steps: Box<[ChainLink]>,
    pub(super) purpose: Purpose,
    pub(super) access: Access,
    /// Whether it is for calls from a filter, which are not filtered however far they go.
    pub(super) in_filter: bool,
    _memory: Charge,
}

/// One implementation in a chain.
pub(super) struct ChainLink {
    pub(super) method: Rc<Method>,
    pub(super) name: Value,
    /// Whose layer has the method.
    pub(super) owner: Weak<Object>,
    pub(super) side: Side,
    /// The layer that made it a filter, if it is one here.
    pub(super) filter: Option<(Weak<Object>, Side)>,
    pub(super) links: Option<Links>,
}

/// What creating and destroying the instances of a class takes.
pub(super) struct Lifecycle {
    pub(super) constructors: Rc<Chain>,
    pub(super) destructors: Rc<Chain>,
    pub(super) makes_classes: bool,
}

/// The chains that have been made for a layer.
#[derive(Default)]
pub(super) struct Chains {
    epoch: Cell<u64>,
    known: RefCell<Known>,
}

#[derive(Default)]
struct Known {
    /// By name, and then by access and by whether a filter is running.
    methods: Table<[Option<Rc<Chain>>; 4]>,
    lifecycle: OnceCell<Rc<Lifecycle>>,
}

impl Chain {
    fn new(steps: Vec<ChainLink>, purpose: Purpose, access: Access, in_filter: bool) -> Rc<Chain> {
        let _memory = Charge::new(size_of::<Chain>() + size_of_val(&steps[..]));
        Rc::new(Chain { steps: steps.into(), purpose, access, in_filter, _memory })
    }
}

impl Chains {
    pub(super) fn clear(&self) {
        self.known.take();
    }

    #[inline]
    fn current(&self, epoch: u64) -> &RefCell<Known> {
        if self.epoch.replace(epoch) != epoch {
            self.clear();
        }
        &self.known
    }
}

impl Object {
    /// The chain for a call of the method `name`.
    #[inline]
    pub(super) fn chain(self: &Rc<Self>, name: &Value, access: Access) -> Rc<Chain> {
        let (class, in_filter) = (self.class.borrow(), self.filtering.get());
        let layer = match (self.own.get(), &*class) {
            (None, Some(class)) => &class.as_class().layer,
            _ => self.layer(Side::Object),
        };
        let known = layer.chains.current(self.system.epoch());
        let variant = 2 * access as usize + usize::from(in_filter);
        if let Some(Some(chain)) = known.borrow().methods.get(name).map(|all| &all[variant]) {
            return Rc::clone(chain);
        }
        let chain = self.with_lineage(|start| start.chain(Some(name), access, in_filter));
        let methods = &mut known.borrow_mut().methods;
        if methods.len() >= MOST_NAMES {
            *methods = Table::new();
        }
        // The name's own value may hold code or a large list, which need not be kept.
        let key = Value::from(&*name.text());
        Rc::clone(methods.get_or_insert_with(&key, Default::default)[variant].insert(chain))
    }

    /// What the instances of this class are created and destroyed with.
    pub(super) fn lifecycle(self: &Rc<Self>) -> Rc<Lifecycle> {
        let known = self.as_class().layer.chains.current(self.system.epoch()).borrow();
        Rc::clone(known.lifecycle.get_or_init(|| {
            let order = Start::instance_of(self).call_order(None);
            let chain = |purpose, name: &str, pick: fn(&Class) -> Option<Rc<Method>>| {
                let step =
                    |it: &Owner| Some(ChainLink::new(it, name.into(), pick(it.0.as_class())?));
                let steps = order.iter().filter_map(step).collect();
                Chain::new(steps, purpose, Access::Private, false)
            };
            Rc::new(Lifecycle {
                constructors: chain(Purpose::Constructor, "<constructor>", |class| {
                    class.constructor.borrow().clone()
                }),
                destructors: chain(Purpose::Destructor, "<destructor>", |class| {
                    class.destructor.borrow().clone()
                }),
                makes_classes: order
                    .iter()
                    .any(|(class, _)| self.system.is_class_of_classes(class)),
            })
        }))
    }
}

impl Start<'_> {
    /// Makes the chain for a call, which may have no method's name at all.
    #[cold]
    pub(super) fn chain(self, name: Option<&Value>, access: Access, in_filter: bool) -> Rc<Chain> {
        let everything = self.call_order(None);
        let mut found = match (name, access) {
            (None, _) => Vec::new(),
            (Some(name), Access::Public) => implementations(&self.call_order(Some(name)), name),
            (Some(name), Access::Private) => implementations(&everything, name),
        };
        let purpose = if found.is_empty() { Purpose::Unknown } else { Purpose::Method };
        if found.is_empty() {
            found = implementations(&everything, &"unknown".into());
        }
        let is_filtered = !in_filter && name.is_some() && !found.is_empty();
        let mut steps = if is_filtered { self.filters(&everything) } else { Vec::new() };
        steps.extend(found);
        Chain::new(steps, purpose, access, in_filter)
    }

    fn filters(self, everything: &[Owner]) -> Vec<ChainLink> {
        let (mut steps, mut seen) = (Vec::<ChainLink>::new(), HashSet::default());
        for (owner, side) in self.filter_order() {
            for name in owner.layer(side).filters.borrow().iter() {
                if side == Side::Class && !seen.insert(name.to_string()) {
                    continue;
                }
                work::charge(steps.len() * VISIT_WORK);
                // A filter that is named again moves back, but still counts as its first layer's.
                let earlier = steps.iter().find(|step| step.name == *name);
                let filter = earlier.and_then(|step| step.filter.clone());
                let filter = filter.or(Some((Rc::downgrade(&owner), side)));
                steps.retain(|step| step.name != *name);
                let found = implementations(everything, name).into_iter();
                steps.extend(found.map(|step| ChainLink { filter: filter.clone(), ..step }));
            }
        }
        steps
    }

    /// The names of the methods that can be called, sorted.
    pub(super) fn method_names(self, access: Access) -> Vec<String> {
        let mut names = BTreeMap::new();
        for (owner, side) in self.export_order() {
            for (name, entry) in owner.layer(side).methods.borrow().iter() {
                work::charge(VISIT_WORK);
                let (_, implemented) =
                    names.entry(name.to_string()).or_insert((entry.exported, false));
                *implemented |= entry.method.is_some();
            }
        }
        names.retain(|_, (exported, implemented)| {
            *implemented && (*exported || access == Access::Private)
        });
        names.into_keys().collect()
    }
}

fn implementations(order: &[Owner], name: &Value) -> Vec<ChainLink> {
    work::charge(order.len() * VISIT_WORK);
    let step = |owner: &Owner| {
        let method = owner.0.layer(owner.1).methods.borrow().get(name)?.method.clone()?;
        Some(ChainLink::new(owner, Value::from(&*name.text()), method))
    };
    order.iter().filter_map(step).collect()
}

impl ChainLink {
    fn new((owner, side): &Owner, name: Value, method: Rc<Method>) -> ChainLink {
        let declared = owner.layer(*side).variables.borrow().clone();
        let links = declared.zip(method.procedure()).map(|(it, body)| Links::new(it, body));
        ChainLink { method, name, owner: Rc::downgrade(owner), side: *side, filter: None, links }
    }
}
