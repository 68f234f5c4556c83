//! The embedded file system, as scripts see it.

use std::fs;
use std::process::Command;

use tcl_runtime::__private::parsed_at_run_time;
use tcl_runtime::{Interp, OutputBuffer, Script, include_tcl, tcl, tcl_procs};

use crate::project::{Project, checkout, output_of};

const TOUR: &str = include_str!("tour.out");

/// Gives the embedded name of the tour's folder.
fn tour_folder() -> Script {
    tcl! {
        #![embed("tests/whole/tour/data", "tests/whole/tour/plugins")]
        set tour [file dirname [info script]]/tests/whole/tour
    }
}

fn with_tour() -> Interp {
    let mut interp = Interp::new();
    interp.run(tour_folder()).unwrap();
    interp
}

#[test]
fn every_way_of_reading_gives_what_it_does_on_a_disk() {
    let (mut interp, output) = (Interp::new(), OutputBuffer::new());
    interp.set_output(output.clone());
    interp.run(include_tcl!(#![embed("tests/whole/tour")] "tests/whole/tour/main.tcl")).unwrap();
    assert_eq!(output.take(), TOUR);
    assert_eq!(interp.eval("lindex [file split $here] 1").unwrap().to_string()[..9], *"embedded-");
}

#[test]
#[ignore = "needs tclsh"]
fn the_recording_is_what_tclsh_prints() {
    assert_eq!(output_of(Command::new("tclsh").arg(checkout("tests/whole/tour/main.tcl"))), TOUR);
}

#[test]
fn a_file_with_a_computed_name_runs_as_native_code() {
    let mut interp = with_tour();
    let before = parsed_at_run_time();
    let result = interp.run(tcl! { set name two; source $tour/plugins/$name.tcl });
    assert_eq!((result.unwrap().to_string(), parsed_at_run_time()), ("two".into(), before));
}

#[test]
fn nothing_embedded_can_be_changed() {
    let mut interp = with_tour();
    interp.eval("set file $tour/data/lines.txt; close [file tempfile disk]").unwrap();
    for (script, start) in [
        ("open $file w", "couldn't open"),
        ("open $file r+", "couldn't open"),
        ("open $tour/data/new a", "couldn't open"),
        ("file delete $file", "error deleting"),
        ("file delete -force $tour/data", "error deleting"),
        ("file mkdir $tour/data/new", "can't create directory"),
        ("file rename -force $file $disk", "error renaming"),
        ("file copy $disk $tour/data", "error copying"),
        ("file mtime $file 1", "could not set modification time"),
        ("file attributes $file -permissions 0644", "could not set permissions"),
        ("file link $tour/data/new $disk", "could not create new link"),
        ("file tempfile name $tour/data/", "can't create temporary file"),
    ] {
        let error = interp.eval(script).unwrap_err();
        let message = error.to_string();
        assert!(
            message.starts_with(start) && message.ends_with(": read-only file system"),
            "{message}"
        );
        assert_eq!(error.code(), "POSIX EROFS {read-only file system}");
    }
    assert_eq!(interp.eval("file delete $disk; file writable $file").unwrap(), "0");
}

#[test]
fn a_copy_on_the_disk_can_be_changed() {
    let (mut interp, folder) = (with_tour(), tempfile::tempdir().unwrap());
    interp.set("folder", folder.path().to_str().unwrap()).unwrap();
    interp.eval("file copy $tour/data $folder").unwrap();
    assert_eq!(
        interp.eval("list [file system $tour] [file system $folder]").unwrap(),
        "embedded native"
    );
    let copy = folder.path().join("data/deep/down.txt");
    assert_eq!(fs::read_to_string(&copy).unwrap(), "deep\n");
    assert!(!copy.metadata().unwrap().permissions().readonly());
}

#[test]
#[cfg(unix)]
fn another_process_can_be_fed_an_embedded_file() {
    let script = "cd $tour/data; exec cat < deep/down.txt";
    assert_eq!(with_tour().eval(script).unwrap(), "deep");
}

#[test]
fn a_safe_interpreter_gains_no_way_to_the_disk() {
    let mut interp = Interp::safe();
    assert_eq!(interp.run(tcl!(#![embed("tests/whole/tour/data")] "info script")).unwrap(), "");
    for script in ["source Cargo.toml", "open Cargo.toml", "glob *", "file exists Cargo.toml"] {
        assert!(interp.eval(script).is_err(), "{script}");
    }
    let child = "[interp create -safe] eval [list source $tour/plugins/one.tcl]";
    assert_eq!(with_tour().eval(child).unwrap_err().to_string(), "invalid command name \"source\"");
}

tcl_procs! {
    #![embed("tests/whole/tour/auto")]
    proc loudly text { shout $text }
}

#[test]
fn the_procs_of_a_library_see_its_files() {
    assert_eq!(loudly(&mut Interp::new(), "hi").unwrap(), "HI");
}

#[test]
fn a_binary_has_its_files_and_none_of_their_paths() {
    let bytes: Vec<u8> = (0..=255).chain(*b"\r\n\x1a\xef\xbb\xbf").collect();
    let main = r#"fn main() -> std::process::ExitCode {
        tcl_runtime::tcl! {
            #![embed("scripts", concat!(env!("CARGO_MANIFEST_DIR"), "/../beside"))]
            source scripts/windows.tcl
            foreach name $argv { puts [binary encode hex [read [open $name rb]]] }
            puts [lsort [glob "scripts/*"]]
            puts [lsort [glob -tails -directory [file dirname [info script]]/../beside * .*]]
        }.main()
    }"#;
    let windows = "\u{feff}puts \\\r\n  sourced\r\n";
    let project = Project::new(&[("main.rs", main), ("scripts/windows.tcl", windows)]);
    project.write("scripts/bytes", &bytes);
    project.write("scripts/shadowed", "binary");
    for name in [".git/config", ".hg/store", "CVS/Root", "target/CACHEDIR.TAG", ".kept"] {
        project.write(&format!("../beside/{name}"), "");
    }
    let project = project.ship();
    let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let expected = format!(
        "sourced\n{}\n{}\nscripts/bytes scripts/shadowed scripts/windows.tcl\n. .. .kept\n",
        hex(&bytes),
        hex(windows.as_bytes())
    );
    assert_eq!(project.run(&["scripts/bytes", "scripts/windows.tcl"]), expected);
    assert!(!project.holds(project.elsewhere().parent().unwrap().file_name().unwrap()));

    // The user's own file is never hidden by an embedded one.
    fs::create_dir(project.elsewhere().join("scripts")).unwrap();
    fs::write(project.elsewhere().join("scripts/shadowed"), "disk").unwrap();
    assert_eq!(project.run(&["scripts/shadowed"]).lines().nth(1).unwrap(), hex(b"disk"));
}
