//! An interpreter is a guest: it needs no Tcl on the machine, and leaves its process as it was.

use std::fs;
use std::hash::{BuildHasher, RandomState};

use tcl_runtime::{ErrorKind, Interp, OutputBuffer, tcl};

use crate::in_scratch_folder;

#[test]
fn exit_ends_the_script_from_anywhere_and_carries_its_status() {
    let mut interp = Interp::new();
    for script in [
        "exit 3",
        "catch {exit 3}",
        "try {exit 3} on error {} {} finally {set after 1}",
        "lsort -command {apply {args {exit 3}}} {a b}",
        "after 0 {exit 3}; vwait never",
        "trace add variable v unset {apply {args {exit 3}}}; set v 1; unset v; list; time {}",
        "[interp create] eval {exit 3}",
        "package ifneeded p 1 {exit 3}; package require p",
    ] {
        let error = interp.eval(&format!("{script}; set after 1")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Exit(3), "{script}");
        assert_eq!(interp.eval("info exists after").unwrap(), "0", "{script}");
    }
    assert_eq!(interp.run(tcl! { catch exit }).unwrap_err().kind(), ErrorKind::Exit(0));
}

#[test]
fn files_that_are_left_open_are_written() {
    let (mut interp, folder) = in_scratch_folder();
    let contents = |name| fs::read_to_string(folder.path().join(name)).unwrap().replace('\r', "");
    interp.eval("puts [open first w] one; exit").unwrap_err();
    assert_eq!(contents("first"), "one\n");
    interp.eval("puts [open second w] two").unwrap();
    drop(interp);
    assert_eq!(contents("second"), "two\n");
}

#[test]
fn the_process_keeps_its_directory_and_environment() {
    let before = std::env::current_dir().unwrap();
    let (mut interp, _folder) = in_scratch_folder();
    interp.eval("set env(SET_BY_A_SCRIPT) 1").unwrap();
    assert_eq!(std::env::current_dir().unwrap(), before);
    assert_eq!(std::env::var_os("SET_BY_A_SCRIPT"), None);
    assert_eq!(Interp::new().eval("info exists env(SET_BY_A_SCRIPT)").unwrap(), "0");
}

/// The paths are emptied first, so nothing of an installed Tcl can be found.
#[test]
fn packages_modules_and_library_commands_need_no_tcl_installed() {
    let ((mut interp, folder), output) = (in_scratch_folder(), OutputBuffer::new());
    interp.set_output(output.clone());
    fs::create_dir_all(folder.path().join("lib/p")).unwrap();
    for (name, text) in [
        ("lib/p/pkgIndex.tcl", "package ifneeded p 1.2 [list source [file join $dir p.tcl]]"),
        ("lib/p/p.tcl", "package provide p 1.2"),
        ("lib/tclIndex", "set auto_index(late) {proc late {} { return loaded }}"),
        ("m-3.4.tm", ""),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let script = "set env(TCL_LIBRARY) [pwd]/none; set auto_path lib
        tcl::tm::path remove {*}[tcl::tm::path list]; tcl::tm::path add [pwd]
        array set found [list p [package require p] m [package require m] late [late]]
        parray found; package require tcltest";
    assert_eq!(interp.eval(script).unwrap_err().to_string(), "can't find package tcltest");
    assert_eq!(output.take(), "found(late) = loaded\nfound(m)    = 3.4\nfound(p)    = 1.2\n");
}

#[test]
fn a_deep_value_is_printed_compared_hashed_and_dropped_on_a_small_stack() {
    let test = || {
        let mut interp = Interp::new();
        interp.eval("proc nest {} { dict set d {*}[lrepeat 100000 k] v; list $d }").unwrap();
        let [a, b, c, d] = [(); 4].map(|()| interp.eval("nest").unwrap());
        let hasher = RandomState::new();
        assert!(a == b);
        assert_eq!(hasher.hash_one(&c), hasher.hash_one(&a));
        assert_eq!(d.to_string().len(), 400_001);
        let script = "set keyed([nest]) 1; list [info exists keyed([nest])] \
            [expr {[nest] eq [nest]}] [llength [lsort -unique [list [nest] [nest]]]]";
        assert_eq!(interp.eval(script).unwrap(), "1 1 1");
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn exit_flushes_a_channel_that_is_written_in_tcl() {
    let mut interp = Interp::new();
    let script = "proc handler {method channel {data {}}} {
            if {$method eq {initialize}} { return {initialize finalize watch write} }
            string length [append ::written $data]
        }
        puts -nonewline [chan create write handler] abc; exit";
    assert_eq!(interp.eval(script).unwrap_err().kind(), ErrorKind::Exit(0));
    assert_eq!(interp.get::<String>("written").unwrap(), "abc");
}
