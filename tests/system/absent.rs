//! What is left out says so.

use tcl_runtime::Interp;

#[test]
fn sockets_extensions_threads_and_tk_are_out_of_scope() {
    let mut interp = Interp::new();
    for (script, message) in [
        ("socket -server accept 0", "\"socket\" is not supported: sockets are out of scope"),
        ("load libx.so", "\"load\" is not supported: binary extensions are out of scope"),
        ("package require Thread", "\"Thread\" is not supported: threads are out of scope"),
        ("thread::create", "\"thread::create\" is not supported: threads are out of scope"),
        ("package require Tk 8.6", "\"Tk\" is not supported: Tk is out of scope"),
        ("::ttk::label .l", "\"::ttk::label\" is not supported: Tk is out of scope"),
        ("button .b -text Go", "\"button\" is not supported: Tk is out of scope"),
    ] {
        let error = interp.eval(script).unwrap_err();
        assert_eq!(error.to_string(), message);
        assert!(error.code().starts_with("TCL UNSUPPORTED"), "{script}: {}", error.code());
    }
}

#[test]
fn a_script_may_use_their_names_for_itself() {
    let mut interp = Interp::new();
    let error = interp.eval("button pressed").unwrap_err();
    assert_eq!(error.to_string(), "invalid command name \"button\"");
    assert_eq!(interp.eval("proc wm args { return mine }; wm title .").unwrap(), "mine");
    assert_eq!(interp.eval("package provide Tk 8.6; package require Tk").unwrap(), "8.6");
}

#[test]
fn without_an_installed_tcl_a_locale_has_numbers_and_no_words() {
    let mut interp = Interp::new();
    interp.eval("set env(TCL_LIBRARY) /no/such/folder").unwrap();
    assert_eq!(interp.eval("clock format 0 -gmt 1 -locale de -format %d.%m.").unwrap(), "01.01.");
    let error = interp.eval("clock format 0 -locale de -format %B").unwrap_err();
    assert!(error.to_string().contains("message catalogues of an installed Tcl"), "{error}");
    assert_eq!(error.code(), "TCL UNSUPPORTED locale");
}
