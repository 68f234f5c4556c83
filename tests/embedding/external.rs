//! Rust errors that cross Tcl.

use std::fmt;
use std::rc::Rc;

use anyhow::Context;
use tcl_runtime::{Caller, Error, ErrorKind, Interp, Operation, Result, Value, tcl};

#[derive(Debug, PartialEq)]
struct Overdrawn(u32);

impl fmt::Display for Overdrawn {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "overdrawn by {}", self.0)
    }
}

impl std::error::Error for Overdrawn {}

/// An error type of the host's own, which is no more than `Display`.
struct Wrapper(Error);

impl fmt::Display for Wrapper {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "wrapped: {}", self.0)
    }
}

fn bank() -> Interp {
    let mut interp = Interp::new();
    interp.register("pay", |sum: u32| Err::<(), _>(Error::external(Overdrawn(sum))));
    interp.register("relay", |caller: &mut Caller, body: Value| caller.uplevel(0, body));
    interp.register("explain", |caller: &mut Caller, body: Value| {
        caller.uplevel(0, body).context("while paying")
    });
    interp.register("wrap", |caller: &mut Caller, body: Value| {
        caller.uplevel(0, body).map_err(Wrapper)
    });
    interp
}

#[test]
fn the_error_comes_back_by_every_way() {
    for script in [
        "pay 7",
        "proc p {} { uplevel 1 {pay 7} }; p",
        "try { pay 7 } finally { catch {pay 1}; catch {error other} }",
        "try { pay 7 } trap OTHER {} {}",
        "try { pay 7 } on error {why how} { return -options $how $why }",
        "catch {pay 7} why how; catch {pay 1}; return -options $how $why",
        "catch {pay 7} why how; dict incr how -level; return -options $how \"again: $why\"",
        "catch {pay 7} why; error $why",
        "catch {pay 7}; error again $::errorInfo $::errorCode",
        "catch {pay 7} why; throw {NEW CODE} $why",
        "trace add variable x write {pay 7;#}; set x 1",
        "trace add variable x read {pay 7;#}; catch {set x} why how; return -options $how again",
        "trace add variable x read {catch {pay 7} m o; return -options $o $m;#}; set x",
        "proc p {} {}; trace add execution p enter {pay 7;#}; p",
        "lsort -command {apply {args {pay 7}}} {a b}",
        "coroutine c apply {{} { yield; pay 7 }}; c",
        "interp create c; interp alias c pay {} pay; c eval {pay 7}",
        "oo::class create c { constructor {} { pay 7 } }; c new",
        "relay { explain { wrap { pay 7 } } }",
        "proc p {} { relay { catch {pay 7} why; return -code error $why } }; p",
    ] {
        let error = bank().eval(script).unwrap_err();
        assert_eq!(error.downcast_ref(), Some(&Overdrawn(7)), "{script}");
    }
}

#[test]
fn compiled_code_and_a_rust_trace_keep_it_too() -> Result<()> {
    let mut interp = bank();
    let script = tcl! {
        proc again {} { if {[catch {pay 7} why how]} { return -options $how $why } }
        try { again } on error {why how} { return -options $how $why } finally { set done 1 }
    };
    let error = interp.run(script).unwrap_err();
    assert_eq!((error.to_string(), error.code()), ("overdrawn by 7".into(), "NONE"));
    assert_eq!(error.downcast_ref(), Some(&Overdrawn(7)));
    assert!(error.downcast_ref::<fmt::Error>().is_none());

    interp.trace("x", &[Operation::Write], |_, _| Err(Error::external(Overdrawn(2))))?;
    let error = std::thread::spawn({
        let error = interp.set("x", 1).unwrap_err();
        move || error
    });
    assert_eq!(error.join().unwrap().downcast_ref(), Some(&Overdrawn(2)));
    Ok(())
}

#[test]
fn a_new_error_does_not_inherit_it() {
    for script in [
        "catch {pay 7}; error other",
        "catch {pay 7}; error {overdrawn by 7}",
        "try { pay 7 } finally { error other }",
        "try { pay 7 } on error why { error \"not $why\" }",
    ] {
        assert_eq!(bank().eval(script).unwrap_err().downcast_ref::<Overdrawn>(), None, "{script}");
    }
}

#[test]
fn a_script_can_trap_it_by_a_code() -> Result<()> {
    let mut interp = Interp::new();
    interp.register("pay", || Err::<(), _>(Error::external(Overdrawn(1)).with_code(["BANK"])));
    assert_eq!(interp.eval("try pay trap BANK why { set why }")?, "overdrawn by 1");
    Ok(())
}

#[test]
fn a_wrapper_of_any_type_keeps_the_code_and_the_kind() -> Result<()> {
    let mut interp = bank();
    let coded = || Error::new("why").with_code(["MY", "CODE"]);
    let shared = Rc::new(coded());
    interp.register("own", move || Err::<(), _>(Wrapper(coded())));
    interp.register("io", move || Err::<(), _>(std::io::Error::other(coded())));
    interp.register("shared", move || Err::<(), _>(Rc::clone(&shared)));
    for (name, expected) in [("own", "wrapped: why"), ("io", "why"), ("shared", "why")] {
        let error = interp.eval(name).unwrap_err();
        assert_eq!((&*error.to_string(), error.code()), (expected, "MY CODE"));
    }
    assert_eq!(interp.eval("foreach i {1 2} { wrap break }; set i")?, "1");
    assert_eq!(interp.eval("wrap {exit 4}").unwrap_err().kind(), ErrorKind::Exit(4));
    Ok(())
}

#[test]
fn a_wrapper_may_be_shared_or_of_a_type_that_borrows() {
    fn add<E: std::fmt::Display>(interp: &mut Interp, fail: impl Fn() -> E + 'static) {
        interp.register("fail", move || Err::<(), E>(fail()));
    }
    let mut interp = Interp::new();
    let shared = Rc::new(Wrapper(Error::new("why").with_code(["MY", "CODE"])));
    add(&mut interp, move || Rc::clone(&shared));
    let error = interp.eval("fail").unwrap_err();
    assert_eq!((&*error.to_string(), error.code()), ("wrapped: why", "MY CODE"));
}
