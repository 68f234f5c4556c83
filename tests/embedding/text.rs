//! Text that arrives at run time: parsed under a name, and checked.

use tcl_runtime::__private::parsed_at_run_time;
use tcl_runtime::{Error, Interp, Rest, Result};

fn place(error: Error) -> String {
    format!("{}:{}: {error}", error.file().unwrap_or("?"), error.line().unwrap_or(0))
}

fn findings(interp: &Interp, text: &str) -> Vec<String> {
    let found = interp.check("user.tcl", text);
    found.iter().map(|it| format!("{}:{} {}", it.line(), it.column(), it.message())).collect()
}

#[test]
fn a_script_is_parsed_once_and_runs_anywhere() -> Result<()> {
    let mut interp = Interp::new();
    let script = interp.parse("count.tcl", "incr n; if {$n > 0} { list $n [info script] }")?;
    assert_eq!(interp.run(&script)?, "1 count.tcl");
    let before = parsed_at_run_time();
    assert_eq!(interp.run(&script)?, "2 count.tcl");
    assert_eq!(parsed_at_run_time(), before);
    assert_eq!(script.run()?, "1 count.tcl");
    assert_eq!(interp.parse("empty", "")?.run()?, "");
    Ok(())
}

#[test]
fn a_syntax_error_is_found_before_anything_runs() {
    let fault = |text| place(Interp::new().parse("user.tcl", text).unwrap_err());
    assert_eq!(fault("set a 1\n\nproc p {} {\n"), "user.tcl:3: missing close-brace");
    assert_eq!(
        fault("\u{feff}list\r\nlist \"a\"b"),
        "user.tcl:2: extra characters after close-quote"
    );
}

#[test]
fn errors_have_the_name_and_the_line() -> Result<()> {
    let mut interp = Interp::new();
    for (text, expected) in [
        ("nothing", "user.tcl:1: invalid command name \"nothing\""),
        ("\n\nnothing at all", "user.tcl:3: invalid command name \"nothing\""),
        ("list\r\nif 1 {\r\n  error why\r\n}", "user.tcl:3: why"),
    ] {
        let script = interp.parse("user.tcl", text)?;
        assert_eq!(place(interp.run(script).unwrap_err()), expected);
    }
    Ok(())
}

#[test]
fn errors_in_procs_have_the_name_and_the_line() -> Result<()> {
    let mut interp = Interp::new();
    let nested = "namespace eval n {\n  proc p {} {\n    error why\n  }\n}\nn::p";
    assert_eq!(place(interp.parse("user.tcl", nested)?.run().unwrap_err()), "user.tcl:3: why");
    let script = interp.parse("lib.tcl", "\nproc q {} {\n  list a \\\n    b\n  error late\n}")?;
    interp.run(script)?;
    assert_eq!(place(interp.call("q", ()).unwrap_err()), "lib.tcl:5: late");
    Ok(())
}

#[test]
fn the_check_words_the_usage_of_a_proc_as_a_call_does() -> Result<()> {
    for (parameters, usage) in
        [("a {args 1}", "p a ?args?"), ("{{a b}} {{c d} 1}", "p {a b} {?c d?}")]
    {
        let mut interp = Interp::new();
        interp.call("proc", ("p", parameters, ""))?;
        assert_eq!(findings(&interp, "p"), [format!("1:1 wrong # args: should be \"{usage}\"")]);
    }
    Ok(())
}

#[test]
fn the_check_knows_the_interpreters_commands() -> Result<()> {
    let mut interp = Interp::safe();
    interp.register("area", |w: f64, h: Option<f64>| w * h.unwrap_or(w));
    interp.register("geo::sum", |first: i64, rest: Rest<i64>| first + rest.iter().sum::<i64>());
    interp.register_async("fetch", async |key: String| key);
    interp.register("join", || ());
    interp.eval("proc helper {a {b 1} args} {}; interp alias {} other {} list; rename lsort {}")?;
    interp.set("given", 1)?;

    let sound = "area $given; geo::sum 1 2 3; fetch k; join; helper 1; other 1 2; string length a
                 oo::class create c { method m {} {} }; expr {max(1, 2)}; [area 1] method";
    assert_eq!(findings(&interp, sound), [""; 0]);
    for (text, expected) in [
        ("area 1 2 3", "1:1 wrong # args: should be \"area number ?number?\""),
        ("\n geo::sum", "2:2 wrong # args: should be \"geo::sum integer ?integer ...?\""),
        ("fetch", "1:1 wrong # args: should be \"fetch string\""),
        ("helper", "1:1 wrong # args: should be \"helper a ?b? ?arg ...?\""),
        ("aera 1", "1:1 invalid command name \"aera\""),
        ("exec ls", "1:1 invalid command name \"exec\""),
        ("lsort {b a}", "1:1 invalid command name \"lsort\""),
        ("proc p {} { set x }", "1:17 can't read \"x\": no such variable"),
    ] {
        assert_eq!(findings(&interp, text), [expected], "{text}");
    }
    assert_eq!(findings(&Interp::new(), "exec ls; parray env; nothing").len(), 1);
    Ok(())
}

#[test]
fn a_diagnostic_shows_its_place_and_nothing_is_run() {
    let mut interp = Interp::new();
    interp.register("area", |w: f64| w * w);
    let found =
        interp.check("plan.tcl", "set ran 1\naera 2\nproc p name { upvar 1 name v; set v 1 }");
    let kinds: Vec<_> = found.iter().map(|it| (it.check(), it.is_error())).collect();
    assert_eq!(kinds, [("unknown_command", true), ("missing_dollar", false)]);
    let shown = found[0].to_string();
    assert!(
        shown.starts_with("error: invalid command name \"aera\"\n --> plan.tcl:2:1\n"),
        "{shown}"
    );
    assert!(shown.contains("area"), "{shown}");
    assert!(!interp.exists("ran"));
    assert_eq!(interp.check("deep", &"[".repeat(100_000)).len(), 1);
}
