//! Keeps recursion from overflowing the native stack.
//!
//! Every recursive walk passes through [`guard`], which moves to a new stack segment when the
//! current one runs low. Limits on depth are separate: they bound memory, not the stack.
//!
//! A coroutine runs on a stack of its own, and may be suspended in the middle of a segment. So
//! whoever switches stacks also switches the [`Context`], which says where the stack lies and where
//! its next segment comes from. The host may switch stacks too, without saying so. A guard that
//! finds itself outside the context's stack therefore measures the one that it is on, and the
//! measurement lasts only as long as that guard.

use std::cell::Cell;

/// The most stack that code may use between two guards.
const RED_ZONE: usize = if cfg!(debug_assertions) { 192 } else { 96 } * 1024;
/// How far above the frame that makes a context the frame of its caller may reach.
const HEADROOM: usize = 4096;
const SEGMENT: usize = 4 * 1024 * 1024;
const CAN_GROW: bool = !cfg!(target_family = "wasm");

/// Calls its argument once, on a new segment whose [`Context`] it has entered.
pub type Extend = fn(&mut dyn FnMut());

/// What is known of the stack that is in use.
#[derive(Clone, Copy)]
pub struct Context {
    /// The address below which the stack counts as low.
    floor: usize,
    /// How many bytes of the stack lie above the floor.
    height: usize,
    extend: Extend,
}

const UNKNOWN: Context = Context { floor: 0, height: 0, extend: extend_thread };

thread_local! {
    static CURRENT: Cell<Context> = const { Cell::new(UNKNOWN) };
    static EXTENDED: Cell<usize> = const { Cell::new(0) };
}

impl Context {
    /// The context of a stack of `size` bytes, at whose top the caller stands.
    #[inline]
    pub fn fresh(size: usize, extend: Extend) -> Context {
        let floor = position().saturating_sub(size) + RED_ZONE;
        Context { floor, height: (size + HEADROOM).saturating_sub(RED_ZONE), extend }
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

    /// Whether the caller is on this stack, at least `bytes` above the floor.
    #[inline(always)]
    fn has_room(self, bytes: usize) -> bool {
        (bytes..self.height).contains(&position().wrapping_sub(self.floor))
    }

    /// Whether the caller is on this stack at all.
    #[inline]
    fn is_in_use(self) -> bool {
        (position() + RED_ZONE).wrapping_sub(self.floor) < self.height + RED_ZONE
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
    CAN_GROW && !CURRENT.with(|current| current.get().has_room(0))
}

/// Whether work that can be done in a loop must be. Where the stack cannot grow, that is always.
#[inline]
pub fn must_not_recurse() -> bool {
    !CAN_GROW || is_low()
}

/// Whether recursion must end now with an error. Only WebAssembly says so: its engine keeps a stack
/// that a program can neither see nor extend, and that fills at about the pace of the one in memory.
#[inline]
pub fn is_exhausted() -> bool {
    /// What recursion may use, and what it must leave for the work of the last level.
    const ALLOWANCE: usize = 320 * 1024;
    const RESERVE: usize = 256 * 1024;
    thread_local!(static TOP: Cell<usize> = const { Cell::new(0) });
    if CAN_GROW {
        return false;
    }
    let here = position();
    TOP.set(TOP.get().max(here));
    TOP.get() - here > ALLOWANCE || here < RESERVE
}

/// The bytes of the segments that recursion on this thread has added and is still using.
pub fn extended() -> usize {
    EXTENDED.get()
}

/// Runs `work` with room on the stack.
#[inline]
pub fn guard<T>(work: impl FnOnce() -> T) -> T {
    if is_low() { grow(0, extend_thread, work) } else { work() }
}

/// Runs `work`, which may switch stacks, with `bytes` of stack besides what [`guard`] gives.
///
/// If the stack is not yet known, `extend` will supply its segments. They must be larger than that.
#[inline(always)]
pub fn reserve<T>(bytes: usize, extend: Extend, work: impl FnOnce() -> T) -> T {
    let context = Context::current();
    let _restore = if !CAN_GROW || context.has_room(bytes) {
        Restore(context)
    } else if enter_unknown(bytes, extend) {
        Restore(UNKNOWN)
    } else {
        return grow(bytes, extend, work);
    };
    work()
}

/// Makes a context for the stack in use, if the one in force is another's and this one has room.
///
/// That other stack may be gone by the time that this one is left, so it must not be put back.
#[inline(never)]
fn enter_unknown(bytes: usize, extend: Extend) -> bool {
    let measured = Context::fresh(measure(), extend);
    let is_fit = !Context::current().is_in_use() && measured.has_room(bytes);
    if is_fit {
        measured.enter();
    }
    is_fit
}

#[cold]
#[inline(never)]
fn grow<T>(bytes: usize, extend: Extend, work: impl FnOnce() -> T) -> T {
    let (mut work, mut result) = (Some(work), None);
    with_room(bytes, extend, &mut || result = work.take().map(|work| work()));
    result.expect("the work is called once")
}

#[inline(never)]
fn with_room(bytes: usize, extend: Extend, work: &mut dyn FnMut()) {
    let context = Context::current();
    if !context.is_in_use() {
        let _restore = Restore(UNKNOWN);
        return if enter_unknown(bytes, extend) { work() } else { extend(work) };
    }
    let _restore = Restore(context);
    (context.extend)(&mut || {
        let _counted = (bytes == 0).then(|| Counted::new(Context::current().height));
        work();
    });
}

/// The bytes that are sure to be left on a stack that the host has chosen.
///
/// `stacker` knows the thread's stack and its own segments, and takes any other stack for the last
/// of those. One that lies lower then has nothing left. One that lies higher has the thread's
/// variables between itself and the supposed end, since they are kept just above its stack.
#[inline]
fn measure() -> usize {
    let room = stacker::remaining_stack().unwrap_or(0);
    let variable = CURRENT.with(|current| std::ptr::from_ref(current).addr());
    if position().wrapping_sub(variable) < room { 0 } else { room }
}

/// Supplies segments where nothing is suspended on them.
pub fn extend_thread(work: &mut dyn FnMut()) {
    stacker::grow(SEGMENT, || {
        Context::fresh(SEGMENT, extend_thread).enter();
        work();
    });
}

struct Restore(Context);

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        self.0.enter();
    }
}

/// A segment's share of [`extended`].
struct Counted(usize);

impl Counted {
    fn new(bytes: usize) -> Counted {
        EXTENDED.set(EXTENDED.get() + bytes);
        Counted(bytes)
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        EXTENDED.set(EXTENDED.get() - self.0);
    }
}
