//! Cases must give tclsh's outcome on 32 bits, and what the target lacks must be an error.

#[path = "../behaviour/outcome.rs"]
mod outcome;

use std::io::{Cursor, Write};
use std::process::ExitCode;
use std::sync::Mutex;
use std::time::Duration;

use tcl_runtime::{Interp, OutputBuffer, Result, Script, Value, tcl};

/// Its place, its compiled form if it has one, its text and its recorded outcome.
type Case = (&'static str, Option<fn() -> Script>, &'static str, &'static str);

const CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

const TOO_DEEP: &str = "error too many nested evaluations (infinite loop?)";
const TOO_NESTED: &str = "error nested too deeply: the limit is 50 levels";
const NO_PROCESSES: &str = "error \"exec\" is not supported: this target has no processes";

/// Scripts with how their outcome starts, on both targets.
const EVERYWHERE: &[(&str, &str)] = &[
    ("exec ls", NO_PROCESSES),
    ("open |ls", NO_PROCESSES),
    ("pid", "error \"pid\" is not supported: this target has no processes"),
    ("chan pipe", "error couldn't create pipe: operation not supported"),
    ("coroutine c list", "error \"coroutine\" is not supported"),
    ("after idle {set x 1}; after 0 {set y 2}; vwait x; list $x $y", "ok 1 2"),
    ("set env(NEW) 1; array get env NEW", "ok NEW 1"),
    (
        "list $tcl_platform(pointerSize) $tcl_platform(wordSize) $tcl_platform(platform)",
        "ok 4 8 unix",
    ),
    ("package require missing", "error can't find package missing"),
    ("clock format 0 -timezone Asia/Tokyo", "ok Thu Jan 01 09:00:00 JST 1970"),
    ("clock scan 1970-01-02 -format %Y-%m-%d", "ok 86400"),
    ("zlib gunzip [zlib gzip [encoding convertto shiftjis abc]]", "ok abc"),
    ("expr {rand() < 1}", "ok 1"),
    ("proc f n { if {$n} { list [f [incr n -1]] } }; f 50", "ok"),
    ("proc f {} { f }; f", TOO_DEEP),
    ("proc f {} { list [list [f]] }; f", TOO_DEEP),
    ("proc f {} \"expr {[string repeat 1+( 22]\\[f\\][string repeat ) 22]}\"; f", TOO_DEEP),
    ("proc f n { if {$n} { foreach x 1 { set y [expr {1 + [f $n]}] } } }; f 1", TOO_DEEP),
    ("set s {eval $s}; eval $s", TOO_DEEP),
    ("set s {[subst $s]}; subst $s", TOO_DEEP),
    ("proc f {} { uplevel 1 f }; f", TOO_DEEP),
    ("interp alias {} a {} b; proc b {} a; a", TOO_DEEP),
    ("oo::class create C { method m {} { my m } }; [C new] m", TOO_DEEP),
    ("proc f args { lsort -command f {a b} }; f", TOO_DEEP),
    ("proc f args { trace add variable x write f; set x 1 }; f", "error can't set"),
    ("proc f {} \"[string repeat if\\ 1\\ \\{ 45] f [string repeat \\} 45]\"; f", TOO_DEEP),
    ("proc f {} \"[string repeat {list [} 45] f [string repeat \\] 45]\"; f", TOO_DEEP),
    (
        "proc f {} { catch f; eval \"[string repeat {list [} 47] list [string repeat \\] 47]\" }; f",
        "ok",
    ),
    ("proc f {} { catch f; expr \"[string repeat -( 22]1[string repeat ) 22]\" }; f", "ok"),
    ("eval [string repeat {list [} 5000][string repeat \\] 5000]", TOO_NESTED),
    ("expr [string repeat ( 5000]1[string repeat ) 5000]", TOO_NESTED),
    ("regexp [string repeat (a 900][string repeat ) 900] [string repeat a 900]", "error"),
    (
        "proc f {} { if {[catch f]} { regexp [string repeat (a 45][string repeat ) 45] [string repeat a 45] } }; f",
        "ok",
    ),
    ("for {set i 0} {$i < 20000} {incr i} { set l [list [incr n] [lappend l]] }; unset l", "ok"),
    ("dict set d {*}[lrepeat 20000 k] v; string length $d", "ok 79999"),
    ("namespace eval [string repeat a:: 5000]b {}; namespace delete a", "ok"),
    ("namespace eval [string repeat a:: 5000]b {}", "ok"),
    (
        "set c oo::object; for {set i 0} {$i < 1000} {incr i} { set c [oo::class create c$i [list superclass $c]] }; [$c new] destroy",
        "ok",
    ),
    ("string repeat abc 2000000000", "error result exceeds max size"),
    ("lrepeat 1073741825 a b c d", "error"),
    ("binary format x4294967295x2", "error"),
    ("format %2147483647s%2147483647s%5s a b c", "error"),
];

#[cfg(target_os = "unknown")]
const HERE: &[(&str, &str)] = &[
    ("clock seconds", "error \"clock seconds\" is not supported: this target has no clock"),
    ("clock scan today", "error \"clock scan\" is not supported: this target has no clock"),
    ("after 1", "error \"after\" is not supported: this target has no clock"),
    ("time list", "error \"time\" is not supported: this target has no clock"),
    (
        "interp limit [interp create i] time -seconds 1; i eval {while 1 {}}",
        "error a time limit is not supported",
    ),
    ("puts x", "error error writing \"stdout\": this target has no standard streams"),
    ("list [gets stdin] [eof stdin]", "ok {} 1"),
    ("open x w", "error couldn't open \"x\": operation not supported"),
    ("source x", "error couldn't read file \"x\": operation not supported"),
    ("file tempfile", "error can't create temporary file: operation not supported"),
    ("pwd", "error error getting working directory name: operation not supported"),
    (
        "list [file exists x] [glob -nocomplain *] [info hostname] [info nameofexecutable]",
        "ok 0 {} {} {}",
    ),
];

#[cfg(target_os = "wasi")]
const HERE: &[(&str, &str)] = &[
    (
        "set t [clock milliseconds]; after 5 {set x 1}; vwait x; expr {[clock milliseconds] - $t >= 5}",
        "ok 1",
    ),
    ("set env(WORD)", "ok set"),
    (
        "set f [open /tmp/a w+]; puts $f one; seek $f 0; list [gets $f] [close $f] [glob /tmp/*]",
        "ok one {} /tmp/a",
    ),
    (
        "file mkdir /tmp/d; cd /tmp/d; file copy ../a b; list [file size b] [file delete -force /tmp/d]",
        "ok 4 {}",
    ),
    ("puts -nonewline {}; flush stdout", "ok"),
];

/// What `run.mjs` prints.
static REPORT: Mutex<Cursor<[u8; 1 << 16]>> = Mutex::new(Cursor::new([0; 1 << 16]));

/// Adds to the report. Unless it is `kept`, the next text replaces it, so only a trap leaves it.
fn report(text: &str, kept: bool) {
    let mut report = REPORT.lock().unwrap();
    let start = report.position();
    let _ = write!(report, "{text}\0");
    let end = report.position() - 1;
    report.set_position(if kept { end } else { start });
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    fn check(
        &mut self,
        what: &str,
        run: impl FnOnce() -> Result<Value>,
        fits: impl Fn(&str) -> bool,
    ) {
        report(&format!("stopped in {what}\n"), false);
        let ours = outcome::describe(run());
        if fits(&ours) {
            self.passed += 1;
        } else {
            self.failed += 1;
            report(&format!("FAILED {what}\n  ours: {ours:.300}\n"), true);
        }
    }
}

fn main() -> ExitCode {
    // In two parts, so that the whole mark stands nowhere else in memory.
    report("\x02rep", true);
    report(&"ORT\x02".to_lowercase(), true);
    std::panic::set_hook(Box::new(|panic| report(&format!("{panic}\n"), true)));
    let mut tally = Tally::default();
    for &(place, compiled, text, recorded) in CASES {
        tally.check(place, || Interp::new().eval(text), |ours| ours == recorded);
        if let Some(compiled) = compiled {
            tally.check(
                &format!("{place}, compiled"),
                || compiled().run(),
                |ours| ours == recorded,
            );
        }
    }
    for (script, start) in EVERYWHERE.iter().chain(HERE) {
        // The limit that a host can set does not help, and must not harm.
        let mut interp = Interp::new();
        interp.set_depth_limit(1_000_000);
        tally.check(script, || interp.eval(script), |ours| ours.starts_with(start));
        tally.check(script, || interp.eval("expr {6 * 7}"), |ours| ours == "ok 42");
    }
    check_host(&mut tally);
    report(&format!("{} passed, {} failed\n", tally.passed, tally.failed), true);
    ExitCode::from(u8::from(tally.failed > 0))
}

fn check_host(tally: &mut Tally) {
    let (mut interp, output) = (Interp::new(), OutputBuffer::new());
    interp.set_output(output.clone());
    interp.set_depth_limit(1_000_000);
    let print = || interp.run(tcl! { puts hello }).map(|_| output.take().as_str().into());
    tally.check("set_output", print, |ours| ours == "ok hello\\n");
    for (what, script) in [
        ("compiled recursion", tcl! { #![allow(all)] proc f n { list [f [incr n]] }; f 0 }),
        (
            "recursion on numbers",
            tcl! { #![allow(all)] proc f n { expr {[f [expr {$n + 1}]] + 1} }; f 0 },
        ),
    ] {
        tally.check(what, || interp.run(script), |ours| ours == TOO_DEEP);
    }
    interp.set_step_budget(Some(100));
    tally.check("a step budget", || interp.eval("while 1 {}"), |ours| ours.starts_with("error"));
    interp.set_time_budget(Some(Duration::from_secs(60)));
    let start = if cfg!(target_os = "wasi") { "ok" } else { "error a time limit is not supported" };
    tally.check("a time budget", || interp.eval("list"), |ours| ours.starts_with(start));
}
