//! `zlib` where it meets the host, and where it follows its manual and tclsh does not.

use tcl_runtime::{ErrorKind, Interp};

use crate::in_scratch_folder;

#[test]
fn a_compressed_file_that_is_left_open_is_complete() {
    let (mut interp, folder) = in_scratch_folder();
    interp
        .eval("puts -nonewline [zlib push gzip [open left.gz wb]] [string repeat abc 9999]")
        .unwrap();
    drop(interp);
    let mut interp = Interp::new();
    interp.set("name", folder.path().join("left.gz").to_str().unwrap()).unwrap();
    assert_eq!(interp.eval("string length [zlib gunzip [read [open $name rb]]]").unwrap(), "29997");
}

#[test]
fn expanding_is_held_to_the_size_limit_and_the_budget() {
    let mut interp = Interp::safe();
    interp.eval("set bomb [zlib deflate [string repeat x 2000000] 1]").unwrap();
    interp.set_step_budget(Some(100));
    assert_eq!(interp.eval("zlib inflate $bomb").unwrap_err().kind(), ErrorKind::StepBudget);
    interp.set_step_budget(None);
    interp.set_size_limit(64 << 10);
    for script in ["zlib inflate $bomb", "[zlib stream inflate] add $bomb"] {
        assert_eq!(interp.eval(script).unwrap_err().code(), "TCL MEMORY", "{script}");
    }
}

#[test]
fn streams_count_towards_the_memory_limit() {
    let mut interp = Interp::safe();
    interp.set_memory_limit(Some(4 << 20));
    let script = "for {set i 0} {$i < 100} {incr i} { [zlib stream gzip] put -flush x }";
    assert!(interp.eval(script).unwrap_err().code().contains("MEMORY"));
}

#[test]
fn a_stream_flushes_without_new_data_and_gives_all_that_it_has() {
    let script = "set s [zlib stream compress]; $s put [string repeat x 100000]; $s flush
        string length [[zlib stream decompress] add [$s get]]";
    assert_eq!(Interp::new().eval(script).unwrap(), "100000");
}

#[test]
#[cfg(unix)]
fn a_non_blocking_pipe_can_be_compressed_at_one_end_and_expanded_at_the_other() {
    let script = "lassign [chan pipe] r w
        foreach end [list $r $w] { fconfigure $end -blocking 0 -translation binary }
        zlib push gzip $w -level 0; zlib push gunzip $r
        puts -nonewline $w [string repeat x 300000]
        fileevent $w writable {close $w}
        fileevent $r readable {incr n [string length [read $r]]; if {[eof $r]} {set done 1}}
        vwait done; set n";
    assert_eq!(Interp::new().eval(script).unwrap(), "300000");
}
