//! The stack that a Rust command gets, and stacks of the host's own.

use std::hint::black_box;
use std::thread;

use corosensei::stack::DefaultStack;
use tcl_runtime::{Caller, Interp, Operation, Result, Value};

use crate::message;

const ENDLESS: &str = "proc f {} { if 1 { foreach x 1 { f } } }; f";
const TOO_DEEP: &str = "too many nested evaluations (infinite loop?)";

#[inline(never)]
fn use_a_mebibyte() -> u8 {
    let mut buffer = [1u8; 1 << 20];
    black_box(&mut buffer)[0]
}

fn on_thread(bytes: usize, work: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(bytes).spawn(work).unwrap().join().unwrap();
}

fn recurse() {
    assert_eq!(message(Interp::safe().eval(ENDLESS)), TOO_DEEP);
}

#[test]
fn a_command_has_a_mebibyte_at_any_depth_and_in_a_coroutine() {
    for bytes in [128 << 10, 2 << 20] {
        on_thread(bytes, || {
            let mut interp = Interp::safe();
            interp.register("checksum", use_a_mebibyte);
            let down = "proc down n { expr {[checksum] + ($n ? [down [incr n -1]] : 0)} }";
            interp.eval(down).unwrap();
            assert_eq!(interp.eval("coroutine c checksum").unwrap(), "1");
            assert_eq!(interp.eval("down 899").unwrap(), "900");
            assert_eq!(interp.eval("coroutine c down 899").unwrap(), "900");
        });
    }
}

#[test]
fn so_has_a_trace_and_a_command_beneath_others() -> Result<()> {
    let mut interp = Interp::new();
    interp.trace("x", &[Operation::Write], |caller, _| caller.set("::y", use_a_mebibyte()))?;
    assert_eq!(interp.eval("coroutine c set ::x 0; set y")?, "1");

    interp.register("nest", |interp: &mut Interp, n: u32| -> Result<u32> {
        let below = if n == 0 { 0 } else { interp.call("nest", [n - 1])?.get()? };
        Ok(below + u32::from(use_a_mebibyte()))
    });
    assert_eq!(interp.eval("coroutine c nest 199")?, "200");
    Ok(())
}

#[test]
fn the_guard_holds_on_and_after_a_segment_of_stackers() {
    on_thread(2 << 20, || {
        stacker::grow(1 << 20, || Interp::safe().eval("set x 1").map(drop).unwrap());
        recurse();
        stacker::grow(256 << 10, recurse);
    });
}

#[test]
fn the_guard_holds_when_a_command_switches_stacks() {
    let mut interp = Interp::safe();
    interp.register("elsewhere", |caller: &mut Caller, body: Value| {
        stacker::grow(256 << 10, || caller.uplevel(0, body))
    });
    for start in ["elsewhere", "coroutine c elsewhere"] {
        assert_eq!(message(interp.eval(&format!("{start} {{{ENDLESS}}}"))), TOO_DEEP);
    }
    assert_eq!(message(interp.eval(&format!("elsewhere list; {ENDLESS}"))), TOO_DEEP);
}

#[test]
fn the_guard_holds_on_stacks_that_stacker_does_not_know() {
    // One that is mapped before the thread's stack lies above it, and one mapped later lies below.
    let earlier = DefaultStack::new(256 << 10).unwrap();
    on_thread(3 << 20, move || {
        recurse();
        for stack in [earlier, DefaultStack::new(256 << 10).unwrap()] {
            corosensei::on_stack(stack, || {
                recurse();
                drop((0..100_000).fold(Value::default(), |inner, _| vec![inner].into()));
            });
        }
    });
}
