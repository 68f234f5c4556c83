//! What the host learns from an uncaught error.

use tcl_runtime::{Error, ErrorKind, Interp, Result, include_tcl, tcl};

use crate::message;

fn place(error: &Error) -> Option<(&str, u32)> {
    error.file().zip(error.line())
}

#[test]
fn an_error_names_its_rust_file_and_line() {
    let first = line!();
    let tokens = tcl! {
        proc share n {
            expr {10 / $n}
        }
        share 0
    };
    let string = tcl!(
        r"set x 1
          error why"
    );
    let error = tokens.run().unwrap_err();
    assert_eq!(place(&error), Some((file!(), first + 3)));
    assert_eq!(place(&string.run().unwrap_err()), Some((file!(), first + 9)));

    let shown = format!("{error:?}");
    assert_eq!(shown, format!("{}:{}: {}", file!(), first + 3, error.trace()));
    assert!(shown.ends_with("(procedure \"share\" line 2)\n    invoked from within\n\"share 0\""));
}

#[test]
fn an_error_names_its_tcl_file_even_through_rust() -> Result<()> {
    let mut interp = Interp::new();
    interp.run(include_tcl!("tests/embedding/scripts/failing.tcl"))?;
    interp.register("relay", |interp: &mut Interp| interp.call("refuse", ["this"]));
    let error = interp.run(tcl! { relay }).unwrap_err();
    assert_eq!(place(&error), Some(("tests/embedding/scripts/failing.tcl", 3)));
    assert_eq!(error.code(), "REFUSED this");
    assert_eq!(place(&interp.eval("error why").unwrap_err()), None);
    Ok(())
}

#[test]
fn a_jump_that_reaches_the_top_ends_there() -> Result<()> {
    let mut interp = Interp::new();
    assert_eq!(interp.eval("return early; error late")?, "early");
    assert_eq!(message(interp.eval("break")), "invoked \"break\" outside of a loop");
    assert_eq!(interp.eval("break").unwrap_err().kind(), ErrorKind::Failure);
    assert_eq!(interp.eval("exit 2").unwrap_err().kind(), ErrorKind::Exit(2));
    Ok(())
}

#[test]
fn an_error_can_leave_its_thread_in_anyhow() {
    let work = || -> anyhow::Result<i64> { Ok(tcl! { error why }.run()?.get()?) };
    let error = std::thread::spawn(work).join().unwrap().unwrap_err();
    assert_eq!(error.downcast_ref::<Error>().unwrap().to_string(), "why");
    let cause = error.root_cause().to_string();
    assert!(cause.starts_with(concat!("at ", file!(), ":")), "{cause}");
    assert!(cause.contains("\n    while executing\n\"error why"), "{cause}");
}
