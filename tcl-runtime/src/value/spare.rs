//! Objects that have been freed, and wait to be used again. That of a small list keeps its room.
//!
//! Scripts make and drop values at such a rate that the allocator can take a fifth of their time.

use std::cell::RefCell;
use std::mem::{self, ManuallyDrop};
use std::rc::Rc;

use tcl_syntax::stack;

use super::{Form, Object, Repr, Value};

/// How many bare objects are kept: enough for the pieces of a page that is split and dropped. The
/// lists of each capacity that are kept have room for this many elements together.
const MOST_KEPT: usize = 4096;
/// Room for more elements than this is not kept.
const LONGEST_KEPT: usize = 16;

/// Objects that have no text and no other holder, and either no form or an empty list.
struct Pool {
    objects: Vec<Rc<Object>>,
    /// How often one was wanted in vain. No more are kept, since lists that were made elsewhere
    /// come here too.
    misses: usize,
}

/// The pools by the capacity of their lists. The first has the bare objects.
type Pools = [Pool; LONGEST_KEPT + 1];

const NO_POOLS: Pools = [const { Pool { objects: Vec::new(), misses: 0 } }; _];

thread_local!(static POOLS: RefCell<Pools> = const { RefCell::new(NO_POOLS) });

/// Nothing is kept while the thread is ending.
#[inline(always)]
fn with_pools<T>(work: impl FnOnce(&mut Pools) -> Option<T>) -> Option<T> {
    POOLS.try_with(|pools| work(&mut *pools.try_borrow_mut().ok()?)).ok()?
}

/// A spare object with room for `capacity` elements, or a bare one if that is zero.
#[inline(always)]
fn take(capacity: usize) -> Option<Rc<Object>> {
    with_pools(|pools| {
        let pool = pools.get_mut(capacity)?;
        let object = pool.objects.pop();
        if object.is_none() && pool.misses * capacity.max(1) < MOST_KEPT {
            pool.misses += 1;
        }
        object
    })
}

#[inline(always)]
fn keep(capacity: usize, object: Rc<Object>) {
    let mut object = Some(object);
    with_pools(|pools| {
        let pool = pools.get_mut(capacity).filter(|pool| pool.objects.len() < pool.misses)?;
        object.take().map(|object| pool.objects.push(object))
    });
}

/// An object that `fill` has given its text or its form.
#[inline(always)]
pub(super) fn object(fill: impl FnOnce(&mut Object)) -> Rc<Object> {
    let mut object = take(0).unwrap_or_else(allocate);
    Rc::get_mut(&mut object).map(fill);
    object.weigh();
    object
}

#[inline(never)]
fn allocate() -> Rc<Object> {
    Rc::default()
}

#[inline(always)]
fn elements(object: &mut Rc<Object>) -> Option<&mut Vec<Value>> {
    if let Form::List(elements) = Rc::get_mut(object)?.form.get_mut()? {
        Some(elements)
    } else {
        None
    }
}

impl Value {
    /// A list with room for `capacity` elements, to which `fill` adds at least one.
    #[inline(always)]
    pub(crate) fn filled_list(capacity: usize, fill: impl FnOnce(&mut Vec<Value>)) -> Value {
        let capacity = capacity.max(1);
        let mut object = take(capacity).unwrap_or_else(|| allocate_list(capacity));
        elements(&mut object).map(fill);
        object.weigh();
        Value(Repr::Object(ManuallyDrop::new(object)))
    }
}

#[inline(never)]
fn allocate_list(capacity: usize) -> Rc<Object> {
    let object = take(0).unwrap_or_else(allocate);
    _ = object.form.set(Form::List(Vec::with_capacity(capacity)));
    object
}

/// An empty vector with room for exactly `count` elements.
#[inline]
pub(crate) fn room_for(count: usize) -> Vec<Value> {
    let kept = (count > 0).then(|| take(count)).flatten().and_then(|mut object| {
        let Form::List(room) = Rc::get_mut(&mut object)?.form.take()? else { return None };
        keep(0, object);
        Some(room)
    });
    kept.unwrap_or_else(|| Vec::with_capacity(count))
}

/// Drops an object that has no other holder.
#[inline(never)]
pub(super) fn recycle(mut object: Rc<Object>) {
    let Some(Object { text, form, more }) = Rc::get_mut(&mut object) else { return };
    let mut capacity = 0;
    match form.get_mut() {
        None => {}
        // The object's own drop knows how to do without the stack.
        Some(_) if stack::must_not_recurse() => return,
        Some(Form::List(elements)) if elements.capacity().wrapping_sub(1) < LONGEST_KEPT => {
            elements.clear();
            capacity = elements.capacity();
        }
        Some(_) => drop(form.take()),
    }
    if more.get().is_some() {
        more.take();
    }
    text.take();
    keep(capacity, object);
}

/// Frees all that is kept.
pub(crate) fn forget_spares() {
    with_pools(|pools| Some(mem::replace(pools, NO_POOLS)));
}
