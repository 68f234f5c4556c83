//! Objects and small lists that have been freed, and wait to be used again.
//!
//! Scripts make and drop values at such a rate that the allocator can take a fifth of their time.

use std::cell::RefCell;
use std::rc::Rc;

use tcl_syntax::stack;

use super::{Form, Object, Value};

/// How many objects are kept: enough for the pieces of a page that is split and dropped.
const MOST_OBJECTS: usize = 4096;
/// The vectors of each capacity that are kept have room for this many elements together.
const MOST_ROOM: usize = 4096;
/// Room for more elements than this is not kept.
const LONGEST_KEPT: usize = 16;

#[derive(Default)]
struct Spares {
    /// Each is vacant, and has no other holder.
    objects: Vec<Rc<Object>>,
    /// Empty vectors, by their capacity.
    rooms: [Vec<Vec<Value>>; LONGEST_KEPT + 1],
    /// How often each capacity was wanted in vain. No more are kept, since vectors that were made
    /// elsewhere come here too.
    misses: [usize; LONGEST_KEPT + 1],
}

thread_local!(static SPARES: RefCell<Spares> = RefCell::default());

/// Nothing is kept while the thread is ending.
#[inline(always)]
fn with_spares<T>(work: impl FnOnce(&mut Spares) -> Option<T>) -> Option<T> {
    SPARES.try_with(|spares| work(&mut *spares.try_borrow_mut().ok()?)).ok()?
}

/// An object that `fill` has given its text or its form.
#[inline(always)]
pub(super) fn object(fill: impl FnOnce(&mut Object)) -> Rc<Object> {
    let mut object = with_spares(|spares| spares.objects.pop()).unwrap_or_else(allocate);
    Rc::get_mut(&mut object).map(fill);
    object.weigh();
    object
}

#[inline(never)]
fn allocate() -> Rc<Object> {
    Rc::default()
}

/// An empty vector with room for exactly `count` elements.
#[inline]
pub(crate) fn room_for(count: usize) -> Vec<Value> {
    let kept = with_spares(|spares| {
        let room = spares.rooms.get_mut(count)?.pop();
        if room.is_none() && spares.misses[count] * count.max(1) < MOST_ROOM {
            spares.misses[count] += 1;
        }
        room
    });
    kept.unwrap_or_else(|| Vec::with_capacity(count))
}

/// Drops an object that has no other holder.
#[inline(never)]
pub(super) fn recycle(mut object: Rc<Object>) {
    let Some(Object { text, form, more }) = Rc::get_mut(&mut object) else { return };
    let mut room = Vec::new();
    if form.get().is_some() {
        // The object's own drop knows how to do without the stack.
        if stack::must_not_recurse() {
            return;
        }
        if let Some(Form::List(elements)) = form.take() {
            room = elements;
            room.clear();
        }
    }
    more.take();
    text.take();
    with_spares(|spares| {
        if let capacity @ 1..=LONGEST_KEPT = room.capacity()
            && spares.rooms[capacity].len() < spares.misses[capacity]
        {
            spares.rooms[capacity].push(room);
        }
        (spares.objects.len() < MOST_OBJECTS).then(|| spares.objects.push(object))
    });
}

/// Frees all that is kept.
pub(crate) fn forget_spares() {
    with_spares(|spares| Some(std::mem::take(spares)));
}
