//! Variables, handles and traces from Rust.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use tcl_runtime::{Caller, Interp, Operation, Result, tcl};

use crate::message;

type Counts = BTreeMap<String, i64>;

#[test]
fn scalars_elements_and_arrays() -> Result<()> {
    let mut interp = Interp::new();
    interp.set("x", 1)?;
    interp.set_array("a", Counts::from([("k".into(), 1)]))?;
    interp.set_array("empty", Counts::new())?;
    interp.set("a(l m)", 2)?;
    interp.unset("a(k)")?;
    assert_eq!(interp.eval("list $x [array get a] [array exists empty]")?, "1 {{l m} 2} 1");
    assert_eq!(interp.get_array::<Counts>("a")?, Counts::from([("l m".into(), 2)]));

    assert_eq!(message(interp.get::<i64>("a")), "can't read \"a\": variable is array");
    assert_eq!(message(interp.get_array::<Counts>("x")), "can't read \"x\": variable isn't array");
    assert_eq!(message(interp.get_array::<Counts>("y")), "can't read \"y\": no such variable");
    assert_eq!(message(interp.set_array("x", ())), "can't array set \"x\": variable isn't array");
    assert_eq!(
        message(interp.set("n::x", 1)),
        "can't set \"n::x\": parent namespace doesn't exist"
    );
    assert_eq!(message(interp.unset("y")), "can't unset \"y\": no such variable");
    Ok(())
}

#[test]
fn a_caller_reaches_the_locals_of_compiled_code() -> Result<()> {
    let mut interp = Interp::new();
    interp.register("meddle", |caller: &mut Caller| -> Result<()> {
        let counts: Counts = caller.get_array("counts")?;
        caller.set_array("copy", &counts)?;
        caller.set("total", counts.values().sum::<i64>())?;
        assert!(caller.exists("counts(a)"));
        caller.unset("counts")
    });
    let script = tcl! {
        proc work {} {
            set total 0
            array set counts {a 1 b 2}
            meddle
            list $total $copy(b) [info exists counts]
        }
        work
    };
    assert_eq!(interp.run(script)?, "3 2 0");
    assert!(!interp.exists("total"));
    Ok(())
}

#[test]
fn a_handle_shares_the_variable_through_unset_and_relinking() -> Result<()> {
    let mut interp = Interp::new();
    let (x, element) = (interp.variable("x")?, interp.variable("a(k)")?);
    assert!(!x.exists() && !interp.exists("x"));
    x.set(1)?;
    element.set(5)?;
    interp.eval("unset x a(k); set x 2; set a(k) 6")?;
    assert_eq!((x.get::<i64>()?, element.get::<i64>()?), (2, 6));

    x.unset()?;
    interp.eval("set y 3; upvar 0 y x; unset a")?;
    assert_eq!(x.get::<i64>()?, 3);
    assert_eq!(
        message(element.set(1)),
        "can't set \"a(k)\": upvar refers to element in deleted array"
    );
    Ok(())
}

#[test]
fn a_handle_outlives_the_proc_of_its_variable() -> Result<()> {
    let kept = Rc::new(RefCell::new(Vec::new()));
    let mut interp = Interp::new();
    let shared = Rc::clone(&kept);
    interp.register("keep", move |caller: &mut Caller, name: &str| {
        caller.variable(name).map(|variable| shared.borrow_mut().push(variable))
    });
    interp.run(tcl! {
        proc work n { keep n; incr n }
        work 1; work 10
    })?;
    let values: Result<Vec<i64>> = kept.borrow().iter().map(|variable| variable.get()).collect();
    assert_eq!(values?, [2, 11]);
    Ok(())
}

#[test]
fn a_trace_is_told_the_name_that_was_used() -> Result<()> {
    let log = Rc::new(RefCell::new(Vec::new()));
    let mut interp = Interp::new();
    let shared = Rc::clone(&log);
    let operations = [Operation::Write, Operation::Unset];
    let trace = interp.trace("a", &operations, move |caller, access| {
        let value = caller.get::<i64>(&access.name).ok();
        shared
            .borrow_mut()
            .push(format!("{:?} {} {:?} {value:?}", access.operation, access.name, access.key));
        Ok(())
    })?;
    interp.run(tcl! {
        proc work name { upvar 1 $name v; set v(k) 1; unset v(k) }
        work a
    })?;
    trace.remove();
    interp.set("a(k)", 2)?;
    assert_eq!(*log.borrow(), ["Write v(k) Some(\"k\") Some(1)", "Unset v(k) Some(\"k\") None"]);
    Ok(())
}

#[test]
fn a_read_trace_can_supply_the_value_and_may_panic() -> Result<()> {
    let mut interp = Interp::new();
    interp.trace("square", &[Operation::Read], |caller, access| {
        let root: i64 = access.key.as_ref().and_then(|key| key.parse().ok()).expect("a number");
        caller.set(&access.name, root * root)
    })?;
    interp.set_array("square", ())?;
    assert_eq!(
        message(interp.eval("set square(x)")),
        "can't read \"square(x)\": Rust code panicked: a number"
    );
    assert_eq!(interp.run(tcl! { expr {$square(3) + $square(4)} })?, "25");
    Ok(())
}
