//! The native stacks that coroutines run on, and the segments that any run moves on to.
//!
//! A coroutine starts on a small stack, of which only the pages that it touches take memory, and
//! moves on to larger segments if it goes deep. Each stack is a mapping with a guard page. A process
//! that has used up its mappings or its address space cannot even allocate, so stacks are refused
//! well before that.

use std::cell::{Cell, RefCell};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use arrayvec::ArrayVec;
use corosensei::stack::DefaultStack;
use tcl_syntax::stack::Context;

use crate::limit::memory::Charge;
use crate::value::{Exception, Outcome, error, size};

const FIRST_SIZE: usize = 320 << 10;
/// A Rust command may have to fit on one.
const SEGMENT_SIZE: usize = super::COMMAND_STACK + (512 << 10);

/// The address space that must be left for everything else.
const SPARE_BYTES: usize = 128 << 20;
/// The mappings that must be left for everything else.
const SPARE_MAPPINGS: usize = 8192;
/// How many stacks may be mapped between two looks at the address space.
const STRIDE: usize = 16;
/// How many stacks of each size a thread keeps for next time.
const KEPT: usize = 8;

/// How many stacks the process has.
static MAPPED: AtomicUsize = AtomicUsize::new(0);

/// How many it may have. With its guard page, each counts twice against the kernel's limit.
static MOST: LazyLock<usize> = LazyLock::new(|| {
    let setting = std::fs::read_to_string("/proc/sys/vm/max_map_count").unwrap_or_default();
    setting.trim().parse().unwrap_or(65530_usize).saturating_sub(SPARE_MAPPINGS) / 2
});

/// One of the stacks in [`MAPPED`], and what a coroutine that has it is charged.
pub(super) struct Ticket(Charge);

type Pool = RefCell<ArrayVec<(DefaultStack, Ticket), KEPT>>;

thread_local! {
    static FIRSTS: Pool = const { RefCell::new(ArrayVec::new_const()) };
    static SEGMENTS: Pool = const { RefCell::new(ArrayVec::new_const()) };
    /// How many more stacks may be mapped before the next look.
    static ALLOWANCE: Cell<usize> = const { Cell::new(0) };
    /// Whether a segment is in use that there was no room for.
    static OVERDRAWN: Cell<bool> = const { Cell::new(false) };
}

impl Ticket {
    fn new() -> Ticket {
        MAPPED.fetch_add(1, Ordering::Relaxed);
        Ticket(Charge::NONE)
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        MAPPED.fetch_sub(1, Ordering::Relaxed);
    }
}

/// A stack for a new coroutine.
pub(super) fn take() -> Outcome<(DefaultStack, Ticket)> {
    size::check_room(FIRST_SIZE)?;
    let fresh = || Some((has_room().then(|| DefaultStack::new(FIRST_SIZE))?.ok()?, Ticket::new()));
    let kept = FIRSTS.try_with(pop).ok().flatten();
    let (stack, mut ticket) = kept.or_else(fresh).ok_or_else(exhausted)?;
    ticket.0.set(FIRST_SIZE);
    Ok((stack, ticket))
}

/// Takes back the stack of a coroutine that has ended.
pub(super) fn give_back(stack: DefaultStack, mut ticket: Ticket) {
    ticket.0 = Charge::NONE;
    FIRSTS.try_with(|pool| keep(pool, (stack, ticket))).ok();
}

/// To be called first on a stack from [`take`].
pub(super) fn adopt() {
    Context::fresh(FIRST_SIZE, extend).enter();
}

/// Fails if a coroutine must not be suspended, because it would keep segments that are needed back.
///
/// Going deeper cannot fail, so it draws on what is spare. Only suspending makes that add up.
#[inline]
pub(super) fn check_overdraft() -> Outcome<()> {
    if OVERDRAWN.get() { Err(exhausted()) } else { Ok(()) }
}

/// Runs `work` on another segment.
pub(super) fn extend(work: &mut dyn FnMut()) {
    let kept = SEGMENTS.try_with(pop).ok().flatten();
    let is_overdraft = kept.is_none() && !has_room();
    let (mut stack, ticket) = kept.unwrap_or_else(|| {
        // As with any allocation, there is no way on if even the spare room is gone.
        (DefaultStack::new(SEGMENT_SIZE).expect("out of memory for the stack"), Ticket::new())
    });
    let before = is_overdraft.then(|| OVERDRAWN.replace(true));
    corosensei::on_stack(&mut stack, || {
        Context::fresh(SEGMENT_SIZE, extend).enter();
        work();
    });
    match before {
        Some(before) => OVERDRAWN.set(before),
        None => drop(SEGMENTS.try_with(|pool| keep(pool, (stack, ticket)))),
    }
}

/// Whether one more stack may be mapped.
fn has_room() -> bool {
    if MAPPED.load(Ordering::Relaxed) >= *MOST {
        return false;
    }
    if ALLOWANCE.get() == 0 && DefaultStack::new(SPARE_BYTES).is_ok() {
        ALLOWANCE.set(STRIDE);
    }
    ALLOWANCE.replace(ALLOWANCE.get().saturating_sub(1)) > 0
}

fn pop(pool: &Pool) -> Option<(DefaultStack, Ticket)> {
    pool.borrow_mut().pop()
}

fn keep(pool: &Pool, stack: (DefaultStack, Ticket)) {
    drop(pool.borrow_mut().try_push(stack));
}

#[cold]
fn exhausted() -> Exception {
    error!("too many coroutines: no room for another stack").with_code([
        "TCL",
        "LIMIT",
        "COROUTINES",
    ])
}
