//! Each sentence of `docs/limits.md` has a test. `sentences.txt` says which, and those that belong
//! nowhere else are here.

use std::cell::Cell;
use std::fs;
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use tcl_runtime::{ErrorKind, Interp, include_tcl, tcl};

use crate::trial::Trial;

/// The sentences and table rows of a page, without headings, labels and examples.
fn statements(page: &str) -> Vec<String> {
    let prose: String = page.split("```").step_by(2).collect();
    let mut found = Vec::new();
    for block in prose.split("\n\n").map(str::trim).filter(|block| !block.starts_with('#')) {
        if block.starts_with('|') {
            found.extend(block.lines().skip(2).map(|row| row[2..].to_owned()));
        } else {
            let text: String = block.split("**").step_by(2).collect();
            let words: Vec<&str> = text.split_whitespace().filter(|word| *word != "-").collect();
            let sentences = words.split_inclusive(|word| word.ends_with('.') && *word != "`...`");
            found.extend(sentences.map(|words| words.join(" ")));
        }
    }
    found
}

fn rust_under(folder: &Path) -> String {
    let read = |path: &Path| match path.extension() {
        _ if path.is_dir() => rust_under(path),
        Some(extension) if extension == "rs" => fs::read_to_string(path).unwrap(),
        _ => String::new(),
    };
    fs::read_dir(folder).unwrap().map(|entry| read(&entry.unwrap().path())).collect()
}

#[test]
fn each_sentence_names_tests_that_exist() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let source = ["tests", "tcl-runtime/src"].map(|folder| rust_under(&root.join(folder))).concat();
    let rows = include_str!("sentences.txt").lines().filter_map(|line| line.split_once(" | "));
    let statements = statements(include_str!("../../docs/limits.md"));
    for (statement, (start, tests)) in statements.iter().zip(rows.clone()) {
        assert!(statement.starts_with(start), "no test is named for: {statement}");
        for test in tests.split(' ') {
            assert!(source.contains(&format!("fn {test}(")), "there is no test {test}");
        }
    }
    assert_eq!(statements.len(), rows.count());
}

#[test]
fn each_limit_has_its_default_and_its_code() {
    let nested = |levels: usize| format!("expr {}1{}", "(".repeat(levels), ")".repeat(levels));
    let down = "proc p n { if {$n} { p [incr n -1] } }; p";
    for (within, beyond, code) in [
        (&*format!("{down} 990"), &*format!("{down} 1001"), "TCL LIMIT STACK"),
        (&nested(990), &nested(1001), "TCL LIMIT NESTING"),
        ("binary format x536870912", "binary format x536870913", "TCL MEMORY"),
        ("expr {1 << 4194303}", "expr {1 << 4194304}", "ARITH IOVERFLOW"),
        ("expr {2 ** 100000}", "expr {2 ** 4194304}", "NONE"),
    ] {
        let mut interp = Interp::new();
        assert_eq!(interp.call("catch", (within,)).unwrap(), "0", "{within:.50}");
        assert_eq!(interp.call("catch", (beyond,)).unwrap(), "1", "{beyond:.50}");
        assert!(interp.get::<String>("errorCode").unwrap().starts_with(code), "{beyond:.50}");
    }
}

#[test]
fn children_keep_to_the_limits_of_their_parent() {
    let mut interp = Interp::new();
    interp.set_size_limit(1000);
    interp.set_nesting_limit(5);
    interp.set_depth_limit(20);
    interp.eval("interp create c").unwrap();
    for (script, code) in [
        ("string repeat x 1001", "TCL MEMORY"),
        ("expr (((((((1)))))))", "TCL LIMIT NESTING"),
        ("proc p n { if {$n} { p [incr n -1] } }; p 30", "TCL LIMIT STACK"),
    ] {
        assert_eq!(interp.call("c", ("eval", script)).unwrap_err().code(), code);
    }
}

#[test]
fn the_checks_of_the_macros_refuse_text_beyond_the_default_nesting() {
    let findings = |levels: usize| {
        let text = format!("{}list 1{}", "list [".repeat(levels), "]".repeat(levels));
        Interp::new().check("deep", &text).iter().map(ToString::to_string).collect::<String>()
    };
    assert_eq!(findings(900), "");
    assert!(findings(1001).contains("nested too deeply: the limit is 1000 levels"));
}

#[test]
fn a_list_counts_sixteen_bytes_for_each_element() {
    let small = |interp: &mut Interp| interp.set_size_limit(1600);
    trial!("llength [lrepeat 100 x]").after(small).gives("100");
    trial!("llength [lrepeat 101 x]").after(small).fails("max size");
}

#[test]
fn back_references_give_up() {
    Trial::evaluated(r"regexp {^(a*)(a*)(a*)(a*)(a*)\1\2\3\4\5b$} [string repeat a 301]b")
        .fails("too");
}

/// The least power of two that is enough steps for `script`, after `setup`.
fn steps(setup: &str, script: &str) -> u64 {
    let is_enough = |&steps: &u64| {
        let mut interp = Interp::new();
        interp.eval(setup).unwrap();
        interp.set_step_budget(Some(steps));
        interp.eval(script).map_err(|error| assert_eq!(error.kind(), ErrorKind::StepBudget)).is_ok()
    };
    (0..24).map(|power| 1 << power).find(is_enough).expect(script)
}

#[test]
fn a_glob_match_takes_at_most_the_product_of_the_lengths() {
    let setup = "set p [string repeat *a 200]b; set s [string repeat a 2000]";
    assert!(steps(setup, "string match $p $s") <= 2 * 401 * 2000 / 4096);
}

#[test]
fn long_work_takes_steps_in_proportion() {
    for (setup, script) in [
        ("set s [string repeat a [expr {$n * 20}]]", "regexp {a*b|a$} $s"),
        ("set l [lrepeat $n [string repeat a 20]]", "lsearch -regexp $l a+b"),
        ("set l [lrepeat $n [string repeat a 20]]", "lsearch $l *ab"),
        ("set l [lrepeat [expr {$n / 10}] [string repeat a 300]]", "llength [lsort $l]"),
        ("set x [expr {1 << $n * 10}]; set y [expr {$x >> $n * 5}]", "expr {$x / $y > 0}"),
        ("set x [expr {1 << $n * 10}]", "string length $x"),
        ("set l [lrepeat $n [string repeat a 40]]", "string length $l"),
        ("while {[incr n -1]} { set a($n) 1 }", "llength [array names a]"),
        ("while {[incr n -1]} { namespace eval n$n {} }", "llength [namespace children]"),
    ] {
        let [few, many] =
            [1000, 16_000].map(|n| steps(&format!("set n {n}; {setup}; list"), script));
        assert!(many >= 4 * few, "{script}: {few} and {many}");
    }
}

fn hundred_steps(interp: &mut Interp) {
    interp.set_step_budget(Some(100));
}

#[test]
fn a_step_is_a_turn_a_call_or_a_trace() {
    let reached = |trial: Trial, turns: &str| {
        let is_near = format!("expr {{abs($n - {turns}) <= 2}}");
        trial.after(hundred_steps).then(&is_near, "1").stops(ErrorKind::StepBudget);
    };
    reached(trial!("set n 0; while 1 { incr n }"), "100");
    reached(trial!("proc p {} { incr ::n }; while 1 { p }"), "50");
    reached(trial!("trace add variable v write {incr n ;#}; while 1 { set v 1 }"), "50");
}

#[test]
fn the_simplest_commands_take_no_step() {
    let simplest = "set a 1; if {$a} { set b [expr {$a + 1}] };".repeat(200);
    Trial::evaluated(&simplest).after(hundred_steps).gives("2");
    let mut interp = Interp::new();
    hundred_steps(&mut interp);
    let compiled = tcl! { proc p s { foreach i {1 2} { string toupper $s; lreverse $s } } };
    interp.run(compiled).unwrap();
    interp.set_step_budget(Some(4));
    interp.call("p", ("word",)).unwrap();
}

#[test]
fn cancelling_takes_effect_at_the_next_step() {
    let mut interp = Interp::new();
    let handle = interp.cancel_handle();
    interp.register("cancel", move || {
        handle.cancel();
        "finished"
    });
    let error =
        interp.eval("proc next {} { set ::seen late }; set seen [cancel]; next").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
    assert_eq!(interp.eval("set seen").unwrap(), "finished");
}

/// `overstay` makes sure that the time is up. If it was up even sooner, `n` stays at zero.
#[test]
fn the_clock_is_read_every_sixteen_steps_and_for_large_values() {
    const TIME: Duration = Duration::from_millis(100);
    for (script, most) in [
        ("while 1 { incr n }".to_owned(), 16),
        ("set t $s.; incr n;".repeat(100), 1),
        ("if {$s eq $same} { incr n };".repeat(100), 1),
    ] {
        let mut interp = Interp::new();
        interp.register("overstay", || std::thread::sleep(TIME));
        interp.eval("set n 0; set s [string repeat x 60000]").unwrap();
        interp.set("same", "x".repeat(60_000)).unwrap();
        interp.set_time_budget(Some(TIME));
        let error = interp.eval(&format!("overstay; {script}")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TimeBudget);
        interp.set_time_budget(None);
        assert!(interp.get::<u32>("n").unwrap() <= most, "{script:.40}");
    }
}

#[test]
fn dropping_runs_no_tcl() {
    let (mut interp, calls) = (Interp::new(), Rc::new(Cell::new(0)));
    let counted = Rc::clone(&calls);
    interp.register("note", move || counted.update(|calls| calls + 1));
    let watched = "set v 1; trace add variable v unset {note ;#}
                   proc p {} {}; trace add command p delete {note ;#}
                   oo::class create c { destructor note }; c create o";
    interp.eval(&format!("{watched}; unset v; rename p {{}}; c destroy; {watched}")).unwrap();
    assert_eq!(calls.get(), 3);
    drop(interp);
    assert_eq!(calls.get(), 3);
}

#[test]
fn a_safe_interpreter_lacks_what_is_listed() {
    let mut interp = Interp::safe();
    let absent =
        "open file glob cd pwd source load unload exec pid exit socket fconfigure encoding";
    for command in absent.split(' ') {
        assert_eq!(interp.call("info", ("commands", command)).unwrap(), "", "{command}");
    }
    for variable in ["env", "auto_path", "tcl_platform(user)", "tcl_platform(os)"] {
        assert!(!interp.exists(variable), "{variable}");
    }
    for script in ["chan pipe", "puts stderr x", "interp hide {} list", "::tcl::file::exists ."] {
        interp.eval(script).unwrap_err();
    }
    assert_eq!(interp.eval("::tcl::file::extension a.b").unwrap(), ".b");
}

#[test]
fn a_safe_interpreter_has_no_budget_and_no_memory_limit() {
    let script = "for {set i 0} {$i < 20000} {incr i} { set a($i) [string repeat x 5000] }
                  after 100; array size a";
    assert_eq!(Interp::safe().eval(script).unwrap(), "20000");
}

#[test]
fn a_safe_script_reaches_closures_the_clock_and_later_runs() {
    let mut interp = Interp::safe();
    interp.register("exists", |path: String| Path::new(&path).exists());
    assert_eq!(interp.eval("exists .").unwrap(), "1");
    assert!(interp.eval("clock seconds").unwrap().get::<u64>().unwrap() > 1_700_000_000);
    assert_eq!(interp.eval("clock format 0 -timezone :Asia/Tokyo -format %H").unwrap(), "09");
    interp.eval("proc llength list { return fooled }").unwrap();
    assert_eq!(interp.run(tcl! { llength {a b} }).unwrap(), "fooled");
}

/// Run without limits, this file would take years, and so would the build.
#[test]
fn the_macros_read_files_and_run_nothing() {
    let endless = include_tcl!(#![allow(all)] "tests/limits/scripts/trace_chain.tcl");
    let mut interp = Interp::new();
    hundred_steps(&mut interp);
    assert_eq!(interp.run(endless).unwrap_err().kind(), ErrorKind::StepBudget);
    assert_eq!(interp.get::<u8>("i").unwrap(), 40);
}
