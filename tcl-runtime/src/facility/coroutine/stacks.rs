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

const INITIAL_SIZE: usize = 320 << 10;
/// A Rust command may have to fit on one.
const SEGMENT_SIZE: usize = super::COMMAND_STACK + (512 << 10);

/// The address space that must be left for everything else.
const RESERVED_BYTES: usize = 128 << 20;
/// The mappings that must be left for everything else.
const RESERVED_MAPPINGS: usize = 8192;
/// How many stacks may be mapped between two looks at the address space.
const STACKS_PER_PROBE: usize = 16;
/// How many stacks of each size a thread keeps for next time.
const MOST_SPARES: usize = 8;

/// How many stacks the process has.
static STACK_COUNT: AtomicUsize = AtomicUsize::new(0);

/// How many it may have. With its guard page, each counts twice against the kernel's limit.
static MOST_STACKS: LazyLock<usize> = LazyLock::new(|| {
    let setting = std::fs::read_to_string("/proc/sys/vm/max_map_count").unwrap_or_default();
    setting.trim().parse().unwrap_or(65530_usize).saturating_sub(RESERVED_MAPPINGS) / 2
});

/// One of the stacks in [`STACK_COUNT`], and what a coroutine that has it is charged.
pub(super) struct StackRecord(Charge);

type Pool = RefCell<ArrayVec<(DefaultStack, StackRecord), MOST_SPARES>>;

thread_local! {
    static SPARE_STACKS: Pool = const { RefCell::new(ArrayVec::new_const()) };
    static SPARE_SEGMENTS: Pool = const { RefCell::new(ArrayVec::new_const()) };
    /// How many more stacks may be mapped before the next look.
    static STACKS_UNTIL_PROBE: Cell<usize> = const { Cell::new(0) };
    /// Whether a segment is in use that there was no room for.
    static IS_USING_RESERVE: Cell<bool> = const { Cell::new(false) };
}

impl StackRecord {
    fn new() -> StackRecord {
        STACK_COUNT.fetch_add(1, Ordering::Relaxed);
        StackRecord(Charge::NONE)
    }
}

impl Drop for StackRecord {
    fn drop(&mut self) {
        STACK_COUNT.fetch_sub(1, Ordering::Relaxed);
    }
}

/// A stack for a new coroutine.
pub(super) fn take() -> Outcome<(DefaultStack, StackRecord)> {
    size::check_room(INITIAL_SIZE)?;
    let fresh =
        || Some((has_room().then(|| DefaultStack::new(INITIAL_SIZE))?.ok()?, StackRecord::new()));
    let kept = SPARE_STACKS.try_with(pop).ok().flatten();
    let (stack, mut record) = kept.or_else(fresh).ok_or_else(exhausted)?;
    record.0.set(INITIAL_SIZE);
    Ok((stack, record))
}

/// Takes back the stack of a coroutine that has ended.
pub(super) fn give_back(stack: DefaultStack, mut record: StackRecord) {
    record.0 = Charge::NONE;
    SPARE_STACKS.try_with(|pool| keep(pool, (stack, record))).ok();
}

/// To be called first on a stack from [`take`].
pub(super) fn enter_context() {
    Context::fresh(INITIAL_SIZE, extend).enter();
}

/// Fails if a coroutine must not be suspended, because it would keep segments that are needed back.
///
/// Going deeper cannot fail, so it draws on the reserve. Only suspending makes that add up.
#[inline]
pub(super) fn check_reserve() -> Outcome<()> {
    if IS_USING_RESERVE.get() { Err(exhausted()) } else { Ok(()) }
}

/// Runs `work` on another segment.
pub(super) fn extend(work: &mut dyn FnMut()) {
    let kept = SPARE_SEGMENTS.try_with(pop).ok().flatten();
    let is_from_reserve = kept.is_none() && !has_room();
    let (mut stack, record) = kept.unwrap_or_else(|| {
        // As with any allocation, there is no way on if even the reserve is gone.
        (DefaultStack::new(SEGMENT_SIZE).expect("out of memory for the stack"), StackRecord::new())
    });
    let before = is_from_reserve.then(|| IS_USING_RESERVE.replace(true));
    corosensei::on_stack(&mut stack, || {
        Context::fresh(SEGMENT_SIZE, extend).enter();
        work();
    });
    match before {
        Some(before) => IS_USING_RESERVE.set(before),
        None => drop(SPARE_SEGMENTS.try_with(|pool| keep(pool, (stack, record)))),
    }
}

/// Whether one more stack may be mapped.
fn has_room() -> bool {
    if STACK_COUNT.load(Ordering::Relaxed) >= *MOST_STACKS {
        return false;
    }
    if STACKS_UNTIL_PROBE.get() == 0 && DefaultStack::new(RESERVED_BYTES).is_ok() {
        STACKS_UNTIL_PROBE.set(STACKS_PER_PROBE);
    }
    STACKS_UNTIL_PROBE.replace(STACKS_UNTIL_PROBE.get().saturating_sub(1)) > 0
}

fn pop(pool: &Pool) -> Option<(DefaultStack, StackRecord)> {
    pool.borrow_mut().pop()
}

fn keep(pool: &Pool, stack: (DefaultStack, StackRecord)) {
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
