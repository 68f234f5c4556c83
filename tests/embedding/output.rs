//! Where a script's output goes, and when.

use std::io::{self, BufWriter, Write};
use std::process::{self, Command};

use tcl_runtime::{Interp, OutputBuffer, Result, tcl};

use crate::message;

/// Runs itself as a child process, whose real `stdout` is then read.
#[test]
fn output_stays_in_order_with_println_and_is_never_lost() -> Result<()> {
    const CHILD: &str = "TCL_TEST_PRINTS";
    if std::env::var_os(CHILD).is_some() {
        let mut interp = Interp::new();
        interp.register("rust", |n: u32| println!("{n}"));
        print!("start:");
        interp.run(tcl! {
            for {set n 0} {$n < 1000} {incr n} { if {$n % 300 == 299} { rust $n } else { puts $n } }
        })?;
        println!("between");
        interp.eval("fconfigure stdout -buffering full; puts -nonewline last; exit").unwrap_err();
        process::exit(0);
    }
    let mut child = Command::new(std::env::current_exe().unwrap());
    child.args(["--nocapture", "output_stays_in_order"]).env(CHILD, "1");
    let numbers: String = (0..1000).map(|n| format!("{n}\n")).collect();
    let printed = crate::outside::output_of(&mut child);
    assert_eq!(printed.split_once("start:").unwrap().1, numbers + "between\nlast");
    Ok(())
}

#[test]
fn output_that_cannot_be_delivered_is_an_error() {
    let mut interp = Interp::new();
    interp.set_output(BufWriter::new(io::Cursor::new([0; 2])));
    assert!(message(interp.eval("puts {too long}")).starts_with("error flushing \"stdout\""));
    assert!(interp.eval("list silent").is_ok());
}

#[test]
fn each_stream_is_delivered_by_the_end_of_a_run() {
    let (output, errors) = (OutputBuffer::new(), OutputBuffer::new());
    let mut interp = Interp::new();
    interp.set_output(BufWriter::new(output.clone()));
    interp.set_error_output(errors.clone());
    let script = tcl! {
        fconfigure stdout -encoding utf-8 -buffering full
        puts -nonewline é
        puts stderr warning
        error failed
    };
    assert_eq!(message(interp.run(script)), "failed");
    assert_eq!((output.take(), errors.take()), ("é".into(), "warning\n".into()));
}

#[test]
fn a_safe_interpreter_has_only_the_output_that_it_is_given() -> Result<()> {
    let (output, mut interp) = (OutputBuffer::new(), Interp::safe());
    assert_eq!(message(interp.eval("puts a")), "can not find channel named \"stdout\"");
    interp.set_output(output.clone());
    interp.eval("puts b")?;
    assert_eq!(output.take(), "b\n");
    Ok(())
}

#[test]
fn a_writer_that_panics_gives_a_tcl_error() -> Result<()> {
    struct Broken;
    impl Write for Broken {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            panic!("broken")
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let mut interp = Interp::new();
    interp.set_output(Broken);
    assert!(message(interp.eval("puts a")).starts_with("error writing \"stdout\""));
    assert_eq!(interp.eval("info level")?, "0");
    Ok(())
}
