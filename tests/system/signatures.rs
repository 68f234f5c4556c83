//! The signature table and the runtime must tell the same story, and so must the manual.
//!
//! The checker and the compiler trust the table, so a command that does more than its row says would
//! be compiled wrongly.

use tcl_runtime::Interp;
use tcl_syntax::signature::{self, Dispatch, Role, Signature};

use crate::in_scratch_folder;

/// No row's rule for its counts has anything new to say beyond this.
const MOST_ARGUMENTS: usize = 7;

/// The message of a call with these arguments, if it fails.
fn complaint(interp: &mut Interp, row: &Signature, args: &[&str]) -> Option<String> {
    let words: Vec<_> = row.name.split(' ').chain(args.iter().copied()).collect();
    interp.call(words[0], words[1..].to_vec()).err().map(|error| error.to_string())
}

fn list(interp: &mut Interp, script: &str) -> Vec<String> {
    interp.eval(script).unwrap().get().unwrap()
}

#[track_caller]
fn assert_none(faults: &[String]) {
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_row_is_a_command_and_every_command_has_a_row() {
    let mut interp = Interp::new();
    let script = "concat [info commands] [info commands tcl::*] [info commands oo::\\[a-z\\]*]";
    let commands = list(&mut interp, script);
    let commands = commands.iter().map(|name| name.trim_start_matches(':'));
    let is_known = |name: &&str| signature::find(name).is_some() || *name == "tcl::Unknown";
    let mut faults: Vec<_> = commands.filter(|name| !is_known(name)).map(String::from).collect();
    for row in signature::all().iter().filter(|row| !row.name.contains(' ')) {
        interp.call("auto_load", (row.name,)).unwrap();
        if interp.call("namespace", ("which", row.name)).unwrap() == "" {
            faults.push(format!("{} does not exist", row.name));
        }
    }
    assert_none(&faults);
}

#[test]
fn a_command_offers_just_the_subcommands_that_have_rows() {
    let (mut interp, mut faults) = (Interp::new(), Vec::new());
    for row in signature::all().iter().filter(|row| row.dispatch != Dispatch::None) {
        let found = complaint(&mut interp, row, &["?", "x"]);
        if found != Some(row.unknown_subcommand("?")) {
            faults.push(format!("{}: {found:?}", row.name));
        }
    }
    assert_none(&faults);
}

#[test]
fn a_count_that_a_row_refuses_gives_the_rows_message() {
    let ((mut interp, _folder), mut faults) = (in_scratch_folder(), Vec::new());
    for row in signature::all() {
        for count in (0..=MOST_ARGUMENTS).filter(|&count| !row.accepts(count)) {
            let found = complaint(&mut interp, row, &vec!["1"; count]);
            if found != Some(row.wrong_args()) {
                faults.push(format!("{} with {count}: {found:?}", row.name));
            }
        }
    }
    assert_none(&faults);
}

/// Each word is in turn a name, a number and a list. A panic would fail this test too.
#[test]
fn a_command_whose_row_sees_no_frames_sets_no_variable_and_runs_no_script() {
    const PROBE: &str = "proc probe words { proc name args { set ::ran 1 }; set ::ran 0
        catch $words; list $::ran [expr {[info locals] ne {words}}] }";
    let mut faults = Vec::new();
    let harmless = |row: &&Signature| !matches!(row.name, "exec" | "exit" | "tclLog");
    for row in signature::all().iter().filter(harmless).filter(|row| !row.sees_frames()) {
        let (mut interp, _folder) = in_scratch_folder();
        interp.set_output(std::io::sink());
        interp.eval(PROBE).unwrap();
        let counts = (0..=MOST_ARGUMENTS).filter(|&count| row.accepts(count));
        for args in counts.flat_map(|count| ["name", "1", "a b"].map(|word| vec![word; count])) {
            let words: Vec<_> = row.name.split(' ').chain(args).collect();
            let effects = interp.call("probe", (words.clone(),)).unwrap();
            if effects != "0 0" {
                faults.push(format!("{words:?} sees its frame"));
            }
        }
    }
    assert_none(&faults);
}

#[test]
fn a_word_that_a_row_calls_data_is_never_a_variable_that_is_set() {
    const PROBE: &str = "proc probe words { catch $words; lsearch -all -inline [info locals] w? }";
    const NAMES: [&str; MOST_ARGUMENTS] = ["w0", "w1", "w2", "w3", "w4", "w5", "w6"];
    let mut faults = Vec::new();
    let returns = |row: &&Signature| !matches!(row.name, "tailcall" | "vwait");
    for row in signature::all().iter().filter(returns).filter(|row| row.sees_frames()) {
        let (mut interp, _folder) = in_scratch_folder();
        interp.set_error_output(std::io::sink());
        interp.eval(PROBE).unwrap();
        for count in (0..=MOST_ARGUMENTS).filter(|&count| row.accepts(count)) {
            let args = &NAMES[..count];
            let roles = row.roles(&args.iter().copied().map(Some).collect::<Vec<_>>());
            let words: Vec<_> = row.name.split(' ').chain(args.iter().copied()).collect();
            let set: Vec<String> = interp.call("probe", (words,)).unwrap().get().unwrap();
            let data = args.iter().zip(roles).filter(|(_, role)| *role == Role::Value);
            for (name, _) in data.filter(|(name, _)| set.iter().any(|local| local == *name)) {
                faults.push(format!("{} with {count} sets {name}", row.name));
            }
        }
    }
    assert_none(&faults);
}

#[test]
fn the_manual_lists_every_command() {
    let manual = include_str!("../../docs/compatibility.md");
    let commands = signature::all().iter().map(|row| row.name).filter(|name| !name.contains(' '));
    let commands = commands.filter(|name| !name.starts_with("tcl::mathop::"));
    let unlisted = commands.filter(|name| !manual.contains(&format!("`{name}`")));
    assert_none(&unlisted.map(String::from).collect::<Vec<_>>());
}
