//! Command prefixes that Rust keeps.

use std::cell::RefCell;
use std::rc::Rc;

use tcl_runtime::{Callback, Interp, Result, Value, tcl};

use crate::message;

#[test]
fn a_callback_is_kept_and_called_later() -> Result<()> {
    let (mut interp, listeners) = (Interp::new(), Rc::new(RefCell::new(Vec::new())));
    let kept = Rc::clone(&listeners);
    interp.register("listen", move |listener: Callback| kept.borrow_mut().push(listener));
    interp.run(tcl! {
        namespace eval inner {
            proc heard args { list [namespace current] [info level] {*}$args }
            listen [namespace code heard]
        }
        proc setup tag { listen [list apply {{tag word} { return $tag:$word }} $tag] }
        setup "a b"
        listen {lappend log}
    })?;
    let mut call = |listener: &Callback| listener.call(&mut interp, ("[exit] $x",));
    let heard: Vec<Value> = listeners.borrow().iter().map(&mut call).collect::<Result<_>>()?;
    assert_eq!(heard, ["::inner 2 {[exit] $x}", "a b:[exit] $x", "{[exit] $x}"]);
    assert!(interp.exists("log"));
    Ok(())
}

#[test]
fn its_name_is_looked_up_at_each_call() -> Result<()> {
    let (mut interp, callback) = (Interp::new(), Value::from("a_long_name").get::<Callback>()?);
    for answer in ["first", "second"] {
        interp.eval(&format!("proc a_long_name {{}} {{ return {answer} }}"))?;
        assert_eq!(callback.call(&mut interp, ())?, answer);
    }
    let unknown = "invalid command name \"a_long_name\"";
    assert_eq!(message(callback.call(&mut Interp::new(), ())), unknown);
    assert_eq!(interp.call("list", (&callback,))?, "a_long_name");
    Ok(())
}

#[test]
fn it_must_be_a_list_with_a_name() {
    let mut interp = Interp::new();
    interp.register("later", |_: Callback| ());
    assert_eq!(message(interp.eval("later { }")), "expected command prefix but got \" \"");
    assert_eq!(message(interp.eval("later \\{")), "unmatched open brace in list");
    assert_eq!(message(interp.eval("later")), "wrong # args: should be \"later command\"");
}
