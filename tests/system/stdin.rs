//! Standard input, which scripts share with the host. Each test runs itself again to be given one.

use std::io::{Seek, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

use tcl_runtime::Interp;

const INPUT: &[u8] = b"one\ntwo\nthree\nfour\n";

/// Runs `test` in a process that reads `input`, if this is not that process.
fn reading(input: impl FnOnce() -> Stdio, test: impl FnOnce(&mut Interp)) {
    if std::env::var_os("TCL_TEST_READS_STDIN").is_some() {
        let mut interp = Interp::new();
        interp.set_time_budget(Some(Duration::from_secs(60)));
        return test(&mut interp);
    }
    let mut again = Command::new(std::env::current_exe().unwrap());
    again
        .args(["--exact", std::thread::current().name().unwrap()])
        .env("TCL_TEST_READS_STDIN", "1");
    let output = again.stdin(input()).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains("1 passed"), "{report}");
}

fn host_line() -> String {
    std::io::stdin().lines().next().unwrap().unwrap()
}

#[test]
fn gets_sees_what_rust_has_buffered() {
    // The pipe stays open, so the system has nothing more to report.
    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(INPUT).unwrap();
    reading(
        || reader.into(),
        |interp| {
            assert_eq!(host_line(), "one");
            assert_eq!(interp.eval("gets stdin").unwrap(), "two");
            let event =
                "fileevent stdin readable {set line [gets stdin]; fileevent stdin readable {}}";
            assert_eq!(interp.eval(&format!("{event}; vwait line; set line")).unwrap(), "three");
            assert_eq!(host_line(), "four");
            if cfg!(unix) {
                let script =
                    "fconfigure stdin -blocking 0; list [gets stdin] [fblocked stdin] [tell stdin]";
                assert_eq!(interp.eval(script).unwrap(), "{} 1 -1");
            }
        },
    );
}

#[test]
fn a_file_can_be_sought_in() {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(INPUT).and_then(|()| file.rewind()).unwrap();
    reading(
        || file.into(),
        |interp| {
            assert_eq!(host_line(), "one");
            let script = "list [tell stdin] [read stdin 1] [tell stdin] [seek stdin 3 current] [gets stdin] \
            [seek stdin -5 end] [read stdin] [eof stdin] [seek stdin 4]";
            assert_eq!(interp.eval(script).unwrap(), "4 t 5 {} three {} {four\n} 1 {}");
            assert_eq!(host_line(), "two");
        },
    );
}

/// This is what tclsh gives. It is no case, because those are recorded in a child interpreter, whose
/// parent keeps `stdin` open.
#[test]
#[cfg(unix)]
fn exec_reads_the_channel_that_replaced_stdin() {
    let compiled = tcl_runtime::tcl! { exec echo hello > in; close stdin; open in; exec cat };
    let (mut interp, _folder) = crate::in_scratch_folder();
    assert_eq!(interp.run(compiled).unwrap(), "hello");
    let (mut interp, _folder) = crate::in_scratch_folder();
    assert_eq!(
        interp.eval("exec echo hello > in; close stdin; open in; exec cat").unwrap(),
        "hello"
    );
}
