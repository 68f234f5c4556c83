//! Programs of several files, and scripts checked for an interpreter.

use tcl_syntax::check::{
    Arity, Command, File, Finding, Input, Interpreter, Severity, check_program,
};
use tcl_syntax::tree::Span;

/// The files of a program. Those under `lib/` are dependencies.
fn files<'a>(texts: &[(&'a str, &'a str)]) -> Vec<File<'a>> {
    let file =
        |&(name, text): &(&'a str, _)| File { name, text, is_dependency: name.starts_with("lib/") };
    texts.iter().map(file).collect()
}

/// Each finding as its severity, its check, and the file and the word of each of its places.
fn found(input: &Input) -> Vec<String> {
    let place = |file: usize, at: Span| {
        format!("{}: {}", input.files[file].name, at.of(input.files[file].text))
    };
    let show = |finding: Finding| {
        let notes: String =
            finding.notes.iter().map(|it| format!(" | {}", place(it.file, it.at))).collect();
        format!(
            "{:?} {} {}{notes}",
            finding.severity,
            finding.check.name(),
            place(finding.file, finding.at)
        )
    };
    check_program(input).into_iter().map(show).collect()
}

fn found_in(texts: &[(&str, &str)]) -> Vec<String> {
    found(&Input { files: &files(texts), ..Input::default() })
}

#[test]
fn levels_arrays_and_arity_are_followed_into_other_files() {
    let main = "source util.tcl\nset n 1; fill n\nfar\nfill a b";
    let util = "proc fill name { upvar 1 $name t; set t(k) 1 }\nproc far {} { upvar 2 x y }";
    for name in ["util.tcl", "lib/util.tcl"] {
        let expected = [
            format!("Error array_misuse main: n | {name}: t(k) | main: n"),
            format!("Error bad_level main: far | {name}: 2"),
            format!("Error arity main: fill a b | {name}: fill"),
        ];
        assert_eq!(found_in(&[("main", main), (name, util)]), expected);
    }
}

#[test]
fn a_dependency_keeps_its_findings_to_itself() {
    let broken = "proc p {} { llength }";
    assert_eq!(found_in(&[("main", "p"), ("p.tcl", broken)]), ["Error arity p.tcl: llength"]);
    assert!(found_in(&[("main", "p"), ("lib/p.tcl", broken)]).is_empty());
    assert!(found_in(&[("main", "#![allow(arity)]\np"), ("p.tcl", broken)]).is_empty());
}

#[test]
fn what_another_file_replaces_is_known() {
    let own_read = ("io.tcl", "proc read {} { return line }");
    assert!(found_in(&[("main", "source io.tcl; read"), own_read]).is_empty());
    assert!(
        found_in(&[("main", "package require io; read"), ("lib/io.tcl", own_read.1)]).is_empty()
    );
    let old = ("lib/old.tcl", "rename namespace _namespace; proc namespace args {}");
    assert_eq!(
        found_in(&[("main", "namespace eval n { llength }"), old]),
        ["Error arity main: llength"]
    );
    let wrapper = "rename proc _proc; _proc proc {n a b} { _proc $n [linsert $a 0 this] $b }";
    let main = "package require wrap; proc size {} { return $this }; size 1";
    assert!(found_in(&[("main", main), ("lib/wrap.tcl", wrapper)]).is_empty());
}

#[test]
fn a_file_runs_in_the_frame_and_the_namespace_that_source_it() {
    let part = ("app/part.tcl", "upvar 1 outer v; proc area {w h} {}");
    let main =
        "proc area {} {}; namespace eval n { source [file join $dir part.tcl] }; area; n::area 1";
    assert_eq!(
        found_in(&[("main", main), part]),
        ["Error arity main: n::area 1 | app/part.tcl: area"]
    );
}

#[test]
fn a_template_loads_from_the_file_that_holds_it() {
    let area = "proc area {w h} {}";
    let provides = format!("{area}; eval \"package provide shapes $version; namespace export *\"");
    assert_eq!(
        found_in(&[("main", "package require shapes; area 1"), ("lib/shapes.tcl", &provides)]),
        ["Error arity main: area 1 | lib/shapes.tcl: area"]
    );
    let sources = ("lib/b/init.tcl", "eval \"source $dir/part.tcl; namespace export *\"");
    let main = ("main", "source b/init.tcl; area 1");
    assert_eq!(
        found_in(&[main, sources, ("lib/b/part.tcl", area), ("lib/c/part.tcl", "")]),
        ["Error arity main: area 1 | lib/b/part.tcl: area"]
    );
}

#[test]
fn a_namespace_is_one_level_and_holds_the_procs() {
    let files =
        &files(&[("main", "upvar 1 a b; proc split {} {}; ::lib::split; ::split a; uplevel 2 {}")]);
    let findings = found(&Input { files, namespace: Some("lib"), ..Input::default() });
    assert_eq!(findings, ["Error bad_level main: 2"]);
}

#[test]
fn what_was_not_found_is_a_warning_unless_that_is_expected() {
    let text = "package require gone\ncatch { package require gone }\n#[allow(not_found)]\nsource gone\nsource gone";
    let words = text.match_indices("gone").map(|(start, _)| (0, Span { start, end: start + 4 }));
    let (files, not_found) = (&files(&[("main", text)]), &words.collect::<Vec<_>>());
    let findings = check_program(&Input { files, not_found, ..Input::default() });
    let shown: Vec<_> =
        findings.iter().map(|it| (it.severity, files[0].position(it.at.start))).collect();
    assert_eq!(shown, [(Severity::Warning, (1, 17)), (Severity::Warning, (5, 8))]);
    assert_eq!(findings[0].message, "can't find package gone");
}

#[test]
fn an_interpreter_closes_the_list_of_commands_and_gives_their_counts() {
    let arity = Some(Arity { least: 1, most: Some(1), usage: "text".into() });
    let commands = vec![
        Command { name: "::log".into(), arity },
        Command { name: "::read".into(), arity: None },
    ];
    let interpreter = Some(&Interpreter { commands, absent: vec!["exec".into()] });
    let check =
        |text| found(&Input { files: &files(&[("t", text)]), interpreter, ..Input::default() });
    let expected =
        ["Error arity t: log", "Error unknown_command t: exec", "Error unknown_command t: nope"];
    assert_eq!(check("log a; read; log; exec ls; nope"), expected);
    assert!(check("proc log {} {}; log").is_empty());
}

#[test]
fn a_finding_is_rendered_with_the_line_of_each_place() {
    let files = &files(&[("main.tcl", "\n  one"), ("one.tcl", "proc one x {}")]);
    let text = check_program(&Input { files, ..Input::default() })[0].render(files);
    let expected = "wrong # args: should be \"one x\"\n --> main.tcl:2:3\n2 |   one\n  |   ^^^\n\
        arity: it is given 0 arguments\nnote: the proc is defined here\n --> one.tcl:1:6\n1 | proc one x {}\n";
    assert!(text.starts_with(expected), "{text}");
}

#[test]
fn deny_makes_warnings_errors_and_an_open_list_admits_other_commands() {
    let severities = |text| {
        check_program(&Input { files: &files(&[("t", text)]), ..Input::default() })
            .iter()
            .map(|it| it.severity)
            .collect::<Vec<_>>()
    };
    assert_eq!(severities("retrun"), [Severity::Warning]);
    assert_eq!(severities("#![deny(unknown_command)]\nretrun"), [Severity::Error]);
    assert_eq!(
        severities("#![deny(all)]\nretrun\n#[allow(unknown_command)]\nretrun"),
        [Severity::Error]
    );
    assert_eq!(severities("#![commands(read)]\nread; other"), [Severity::Error]);
    assert_eq!(severities("#![commands(read, ..)]\nread; other"), []);
}
