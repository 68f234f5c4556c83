//! Closures as commands, and commands called from Rust.

use std::cell::Cell;
use std::rc::Rc;

use anyhow::Context;
use tcl_runtime::{Caller, Error, ErrorKind, Interp, Operation, Rest, Result, Value, tcl};

use crate::message;

#[test]
fn wrong_counts_and_types_read_as_tcls_do() -> Result<()> {
    let mut interp = Interp::new();
    interp.register("area", |w: f64, h: f64| w * h);
    interp.register("now", || 12);
    assert_eq!(interp.run(tcl! { area 2 [now] })?, "24.0");
    assert_eq!(message(interp.eval("area 1")), "wrong # args: should be \"area number number\"");
    assert_eq!(message(interp.eval("now 1")), "wrong # args: should be \"now\"");
    assert_eq!(interp.eval("now 1").unwrap_err().code(), "TCL WRONGARGS");
    assert_eq!(message(interp.eval("area 1 x")), "expected floating-point number but got \"x\"");
    Ok(())
}

#[test]
fn optional_parameters_fill_from_the_left_and_rest_takes_the_remainder() -> Result<()> {
    let mut interp = Interp::new();
    interp.register(
        "show",
        |a: Option<&str>, b: &str, c: Option<i64>, rest: Rest<bool>, d: char| {
            format!("{a:?} {b} {c:?} {:?} {d}", rest.0)
        },
    );
    assert_eq!(interp.eval("show b d")?, "None b None [] d");
    assert_eq!(interp.eval("show {} b d")?, "Some(\"\") b None [] d");
    assert_eq!(interp.eval("show a b 3 yes 0 d")?, "Some(\"a\") b Some(3) [true, false] d");
    assert_eq!(
        message(interp.eval("show b")),
        "wrong # args: should be \"show ?string? string ?integer? ?boolean ...? character\""
    );
    Ok(())
}

#[test]
fn any_error_type_becomes_a_tcl_error() -> Result<()> {
    let mut interp = Interp::new();
    interp.register("parse", |text: &str| text.parse::<u8>());
    interp.register("text", || Err::<(), _>("plain text"));
    interp.register("chain", || Err::<(), _>(anyhow::anyhow!("cause").context("task")));
    interp.register("boxed", |interp: &mut Interp| -> Result<Value, Box<dyn std::error::Error>> {
        Ok(interp.eval("throw {MY CODE} inner")?)
    });
    assert_eq!(interp.eval("parse 7")?, "7");
    assert_eq!(interp.eval("catch {parse x} why; set why")?, "invalid digit found in string");
    assert_eq!(message(interp.eval("text")), "plain text");
    assert_eq!(message(interp.eval("chain")), "task: cause");
    assert_eq!(interp.eval("boxed").unwrap_err().code(), "MY CODE");
    Ok(())
}

#[test]
fn a_command_can_be_entered_again() -> Result<()> {
    let mut interp = Interp::new();
    let calls = Cell::new(0);
    interp.register("factorial", move |interp: &mut Interp, n: u64| -> Result<(u64, u32)> {
        calls.set(calls.get() + 1);
        let below = if n == 0 { 1 } else { n * interp.call("relay", [n - 1])?.get::<u64>()? };
        Ok((below, calls.get()))
    });
    interp.run(tcl! { proc relay n { lindex [factorial $n] 0 } })?;
    assert_eq!(interp.call("factorial", [10])?, "3628800 11");

    interp.register("forever", |interp: &mut Interp| interp.eval("forever"));
    assert_eq!(message(interp.eval("forever")), "too many nested evaluations (infinite loop?)");
    Ok(())
}

#[test]
fn entering_a_mutable_closure_again_is_an_error() -> Result<()> {
    let mut interp = Interp::new();
    let watched = interp.variable("watched")?;
    interp.register("touch", move || watched.set(1));
    interp.trace("watched", &[Operation::Write], |caller, _| caller.eval("touch").map(drop))?;
    assert_eq!(
        message(interp.eval("touch")),
        "can't set \"watched\": command \"touch\" is already running, and does not take the \
         interpreter"
    );
    Ok(())
}

#[test]
fn a_command_can_replace_itself_and_a_built_in() -> Result<()> {
    let mut interp = Interp::new();
    interp.register("a::b::once", |interp: &mut Interp| {
        interp.register("::a::b::once", || "later");
        interp.register("incr", |name: &str| format!("not {name}"));
        "first"
    });
    let script = tcl! {
        proc both {} { list [a::b::once] [a::b::once] [incr x] }
        both
    };
    assert_eq!(interp.run(script)?, "first later {not x}");
    Ok(())
}

#[test]
fn a_command_can_end_as_break_return_or_exit_does() -> Result<()> {
    let mut interp = Interp::new();
    for (name, kind) in [
        ("stop", ErrorKind::Break),
        ("give", ErrorKind::Return),
        ("odd", ErrorKind::Custom(9)),
        ("quit", ErrorKind::Exit(3)),
    ] {
        interp.register(name, move || Err::<(), _>(Error::new("value").with_kind(kind)));
    }
    assert_eq!(interp.eval("foreach i {1 2} stop; set i")?, "1");
    assert_eq!(interp.eval("apply {{} {give; error unreached}}")?, "value");
    assert_eq!(interp.eval("list [catch odd result] $result")?, "9 value");
    assert_eq!(interp.eval("catch quit").unwrap_err().kind(), ErrorKind::Exit(3));
    Ok(())
}

#[test]
fn a_panic_unwinds_the_frames_and_leaves_the_interpreter_working() -> Result<()> {
    let mut interp = Interp::new();
    interp.register("fail", |_: &mut Caller, n: i64| assert!(n < 0, "{n} is too large"));
    interp.run(tcl! {
        proc down n {
            set local 1
            trace add variable local unset {incr ::unwound; list}
            if {$n == 0} { fail 5 } else { down [incr n -1] }
        }
    })?;
    for _ in 0..3 {
        let error = interp.eval("down 399").unwrap_err();
        assert_eq!(error.to_string(), "Rust code panicked: 5 is too large");
        assert_eq!(error.code(), "RUST PANIC");
    }
    assert_eq!(interp.eval("list $unwound [info level] [fail -1]")?, "1200 0 {}");
    Ok(())
}

#[test]
fn dropping_the_interpreter_drops_its_closures() -> Result<()> {
    let token = Rc::new(());
    let mut interp = Interp::new();
    let (held, variable) = (Rc::clone(&token), interp.variable("x")?);
    interp.register("keep", move |_: &mut Interp| Rc::strong_count(&held));
    let (held, own) = (Rc::clone(&token), variable.clone());
    interp.trace("x", &[Operation::Read], move |_, _| own.set(Rc::strong_count(&held)))?;
    assert_eq!(interp.eval("list [keep] $x")?, "3 3");

    drop(interp);
    assert_eq!(Rc::strong_count(&token), 1);
    assert_eq!(message(variable.set(1)), "attempt to call eval in deleted interpreter");
    Ok(())
}

#[test]
fn jumps_and_codes_pass_through_a_wrapping_error() -> Result<()> {
    let mut interp = Interp::new();
    interp.register("attempt", |caller: &mut Caller, body: Value| -> anyhow::Result<Value> {
        caller.uplevel(0, body).context("attempt failed")
    });
    let script = tcl! {
        proc first {} { foreach i {1 2 3} { attempt { if {$i == 1} continue; return $i } } }
        proc fail {} { throw {MY CODE} why }
        catch { attempt fail } why options
        list [first] $why [dict get $options -errorcode]
    };
    assert_eq!(interp.run(script)?, "2 {attempt failed: why} {MY CODE}");
    assert_eq!(interp.eval("catch {attempt {exit 3}}").unwrap_err().kind(), ErrorKind::Exit(3));
    Ok(())
}
