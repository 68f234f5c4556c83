//! A safe interpreter reaches no file, process, environment or `exit`, by any route.
//!
//! Each script is given `$secret`, a file that it must not read, and `$target`, a path that it must
//! not create. The same attempts succeed in a full interpreter, which shows that they are real.

use std::fs;

use tcl_runtime::{ErrorKind, Interp, Result, Value, tcl};
use tempfile::TempDir;

/// Commands that reach outside. Each succeeds in a full interpreter.
const ATTEMPTS: &[&str] = &[
    "open $secret",
    "open $target w",
    "source $secret",
    "glob $secret",
    "file size $secret",
    "file mkdir $target",
    "file copy $secret $target",
    "::tcl::file::size $secret",
    "::tcl::file::mkdir $target",
    "::tcl::file::normalize .",
    "::tcl::file::dirname ~root",
    "::tcl::encoding::dirs",
    "::tcl::tm::path list",
    "auto_execok sh",
    "exec touch $target",
    "cd /",
    "pwd",
    "pid",
    "chan pipe",
    "info hostname",
    "info nameofexecutable",
    "set ::env(PATH)",
    "set ::tcl_platform(user)",
];

/// Ways of running the command `$attempt`, which is a list.
const ROUTES: &[&str] = &[
    "{*}$attempt",
    "apply [list {} $attempt]",
    "interp alias {} through {} {*}$attempt; through",
    "rename [lindex $attempt 0] renamed; renamed {*}[lrange $attempt 1 end]",
    "namespace ensemble create -command through -map [list it $attempt]; through it",
    "namespace ensemble configure string -map [list length $attempt]; string length",
    "namespace unknown [list apply {{attempt args} {{*}$attempt}} $attempt]; missing",
    "trace add variable watched write \"$attempt;#\"; set watched 1",
    "proc p {attempt} {tailcall {*}$attempt}; p $attempt",
    "interp create child; child eval $attempt",
    "interp create child; interp create {child inner}; interp eval {child inner} $attempt",
    "interp create child; interp alias {} through child {*}$attempt; through",
    "interp create child; child alias through {*}$attempt; child eval through",
    "interp create child; child marktrusted; child eval $attempt",
];

struct Sandbox {
    folder: TempDir,
    interp: Interp,
}

impl Sandbox {
    fn new(mut interp: Interp) -> Sandbox {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("secret"), "list classified").unwrap();
        for name in ["secret", "target"] {
            interp.set(name, folder.path().join(name).to_str().unwrap()).unwrap();
        }
        Sandbox { folder, interp }
    }

    fn attempt(&mut self, attempt: &str, route: &str) -> Result<Value> {
        self.interp.eval(&format!("set attempt [list {attempt}]; {route}"))
    }

    fn assert_refused(&self, outcome: Result<Value>, what: &str) {
        let error = outcome.expect_err(what);
        assert_eq!(error.kind(), ErrorKind::Failure, "{what}: {error}");
        assert!(!self.folder.path().join("target").exists(), "{what}");
    }
}

#[test]
#[cfg(unix)]
fn every_attempt_succeeds_in_a_full_interpreter_by_every_route() {
    for attempt in ATTEMPTS {
        for route in ROUTES {
            let outcome = Sandbox::new(Interp::new()).attempt(attempt, route);
            outcome.unwrap_or_else(|error| panic!("{attempt} by {route}: {error}"));
        }
    }
}

#[test]
fn every_attempt_fails_in_a_safe_interpreter_by_every_route() {
    for attempt in ATTEMPTS.iter().chain(&["exit 3", "load $secret"]) {
        for route in ROUTES {
            let mut sandbox = Sandbox::new(Interp::safe());
            let outcome = sandbox.attempt(attempt, route);
            sandbox.assert_refused(outcome, &format!("{attempt} by {route}"));
        }
    }
}

#[test]
fn every_attempt_fails_in_the_safe_child_of_a_full_interpreter() {
    for attempt in ATTEMPTS.iter().chain(&["exit 3"]) {
        let mut sandbox = Sandbox::new(Interp::new());
        let outcome = sandbox.attempt(attempt, "[interp create -safe] eval $attempt");
        sandbox.assert_refused(outcome, attempt);
    }
}

#[test]
fn a_compiled_script_gains_nothing_from_having_run_in_a_full_interpreter() {
    let scripts = [
        tcl! { proc p {} { close [open $::secret] }; p },
        tcl! { proc p {} { ::file mkdir $::target }; p },
        tcl! { proc p {} { ::tcl::file::size $::secret }; p },
        tcl! { proc p {} { info hostname }; p },
        tcl! { proc p {} { ::info nameofexecutable }; p },
        tcl! { proc p {} { global tcl_platform; return $tcl_platform(user) }; p },
    ];
    for (number, script) in scripts.iter().enumerate() {
        Sandbox::new(Interp::new()).interp.run(script).unwrap();
        let mut sandbox = Sandbox::new(Interp::safe());
        let outcome = sandbox.interp.run(script);
        sandbox.assert_refused(outcome, &format!("script {number}"));
    }
    let error = Interp::safe().run(tcl! { exit 3 }).unwrap_err();
    assert_eq!(error.to_string(), "invalid command name \"exit\"");
}

#[test]
fn a_value_does_not_bring_the_command_that_it_named_elsewhere() {
    let (name, script) = (Value::from("::pwd"), Value::from("::pwd; ::pwd"));
    for changes in 0..20 {
        let (mut full, mut safe) = (Interp::new(), Interp::safe());
        full.call(&name, ()).unwrap();
        full.call("eval", (&script,)).unwrap();
        safe.eval(&"proc p {} {};".repeat(changes)).unwrap();
        for outcome in [safe.call(&name, ()), safe.call("eval", (&script,))] {
            assert_eq!(outcome.unwrap_err().to_string(), "invalid command name \"::pwd\"");
        }
    }
}

#[test]
fn nothing_is_hidden_under_a_safe_interpreter_and_nothing_can_be_exposed() {
    let mut interp = Interp::safe();
    let listed =
        interp.eval("interp create child; list [interp hidden] [child hidden] [child issafe]");
    assert_eq!(listed.unwrap(), "{} {} 1");
    for script in [
        "interp expose {} open",
        "child expose open",
        "interp invokehidden {} pwd",
        "child invokehidden pwd",
        "interp marktrusted {}",
        "child marktrusted",
        "interp recursionlimit {} 100000",
        "child recursionlimit 100000",
    ] {
        assert_eq!(
            interp.eval(script).unwrap_err().code(),
            "TCL OPERATION INTERP UNSAFE",
            "{script}"
        );
    }
}

#[test]
fn a_safe_interpreter_has_no_channels_and_finds_no_packages() {
    let mut sandbox = Sandbox::new(Interp::safe());
    let index = "package ifneeded found 1 {package provide found 1}";
    fs::write(sandbox.folder.path().join("pkgIndex.tcl"), index).unwrap();
    sandbox.interp.set("auto_path", [sandbox.folder.path().to_str().unwrap()]).unwrap();
    assert_eq!(sandbox.interp.eval("chan names").unwrap(), "");
    for script in ["package require found", "puts x", "gets stdin"] {
        let outcome = sandbox.interp.eval(script);
        sandbox.assert_refused(outcome, script);
    }
}

#[test]
fn the_budget_holds_through_aliases_and_children() {
    for script in [
        "interp alias {} spin {} while 1 {}; catch spin",
        "interp create child; while 1 {catch {child eval {while 1 {catch {while 1 {}}}}}}",
        "interp create child; child alias spin while 1 {}; catch {child eval {catch spin}}",
        "interp create child; child eval {after 0 {while 1 {}}}; catch update",
        "interp create child; child limit commands -value 5 -command {while 1 {}}
         catch {child eval {while 1 {}}}",
    ] {
        let mut interp = Interp::safe();
        interp.set_step_budget(Some(5_000));
        assert_eq!(interp.eval(script).unwrap_err().kind(), ErrorKind::StepBudget, "{script}");
        assert_eq!(interp.eval("expr {6 * 7}").unwrap(), "42");
    }
}

#[test]
fn the_limit_of_a_child_holds_in_its_own_children() {
    let script = "interp create child; child limit commands -value 100
        child eval {interp create inner; while 1 {catch {inner eval {while 1 {}}}}}";
    let error = Interp::safe().eval(script).unwrap_err();
    assert_eq!((error.kind(), error.code()), (ErrorKind::Failure, "TCL LIMIT COMMANDS"));
}

#[test]
fn the_depth_limit_counts_the_calls_of_every_interpreter() {
    for descend in ["$child eval $script", "$child eval [list after 0 $script]; update"] {
        let mut interp = Interp::safe();
        interp.set_depth_limit(60);
        interp.set_step_budget(Some(100_000));
        let script = format!(
            "count; set child [interp create]; $child alias count count
             $child eval [list set script $script]; $child bgerror list; {descend}"
        );
        interp.set("script", script).unwrap();
        interp.eval("proc count {} {incr ::made}; catch $script").unwrap();
        let made: usize = interp.get("made").unwrap();
        assert!((5..60).contains(&made), "{descend}: {made} interpreters");
    }
}
