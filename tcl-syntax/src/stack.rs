//! Keeps recursion from overflowing the native stack.
//!
//! Every recursive walk passes through [`guard`], which moves to a new stack segment when the
//! current one runs low. Limits on depth are separate: they bound memory, not the stack.
//!
//! A coroutine runs on a stack of its own, and may be suspended in the middle of a segment. So
//! whoever switches stacks also switches the [`Context`], which says where the stack ends and where
//! its next segment comes from.

use std::cell::Cell;

/// The most stack that code may use between two guards.
const RED_ZONE: usize = if cfg!(debug_assertions) { 192 } else { 96 } * 1024;
const SEGMENT: usize = 4 * 1024 * 1024;
const UNMEASURED: usize = usize::MAX;

/// Calls its argument once, on a new segment whose [`Context`] it has entered.
pub type Extend = fn(&mut dyn FnMut());

/// What is known of the stack that is in use.
#[derive(Clone, Copy)]
pub struct Context {
    /// The address below which the stack counts as low.
    floor: usize,
    extend: Extend,
}

thread_local! {
    static CURRENT: Cell<Context> =
        const { Cell::new(Context { floor: UNMEASURED, extend: extend_thread }) };
}

impl Context {
    /// The context of a stack of `size` bytes, at whose top the caller stands.
    pub fn fresh(size: usize, extend: Extend) -> Context {
        Context { floor: position() - size + RED_ZONE, extend }
    }

    /// The context that is in force.
    #[inline]
    pub fn current() -> Context {
        CURRENT.get()
    }

    /// Puts it in force.
    #[inline]
    pub fn enter(self) {
        CURRENT.set(self);
    }
}

#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// Whether [`guard`] would have to do more than call its argument.
#[inline]
pub fn is_low() -> bool {
    position() < CURRENT.get().floor
}

/// Runs `work` with room on the stack.
#[inline]
pub fn guard<T>(work: impl FnOnce() -> T) -> T {
    if is_low() { grow(work) } else { work() }
}

#[cold]
#[inline(never)]
fn grow<T>(work: impl FnOnce() -> T) -> T {
    let (mut work, mut result) = (Some(work), None);
    with_room(&mut || result = work.take().map(|work| work()));
    result.expect("the work is called once")
}

fn with_room(work: &mut dyn FnMut()) {
    let context = Context::current();
    if context.floor == UNMEASURED {
        let room = stacker::remaining_stack().unwrap_or(0);
        Context::fresh(room.min(position()), context.extend).enter();
        return if is_low() { with_room(work) } else { work() };
    }
    let _restore = Restore(context);
    (context.extend)(work);
}

fn extend_thread(work: &mut dyn FnMut()) {
    stacker::grow(SEGMENT, || {
        Context::fresh(SEGMENT, extend_thread).enter();
        work();
    });
}

struct Restore(Context);

impl Drop for Restore {
    fn drop(&mut self) {
        self.0.enter();
    }
}
