//! Real packages, unchanged: Debian's tcllib and tcltest must give what they give in tclsh.
//!
//! Each script in `scripts/` has tclsh's output beside it. To record that again, run
//! `tclsh NAME.tcl > NAME.out`. These tests need the packages installed, so they are only built
//! with `--features tcllib`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tcl_runtime::{Interp, OutputBuffer, Result, Script, Value, include_tcl, tcl};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/tcllib/scripts")
}

/// Runs a script after some compiled files, and holds its output against the recording.
fn check(name: &str, compiled: &[Script]) {
    let (mut interp, output) = (Interp::new(), OutputBuffer::new());
    interp.set_output(output.clone());
    let script = folder().join(name).with_extension("tcl");
    let finish =
        |outcome: Result<Value>| outcome.unwrap_or_else(|error| panic!("{}", error.trace()));
    for file in compiled {
        finish(interp.run(file));
        // The package is now loaded, so the script's `package require` reads none of it again.
        assert_ne!(finish(interp.call("package", ("provide", name.replace('_', "::")))), "");
    }
    finish(interp.call("source", (script.to_str().unwrap(),)));
    assert_eq!(output.take(), fs::read_to_string(script.with_extension("out")).unwrap());
}

macro_rules! through_package_require {
    ($($name:ident)*) => {
        mod required {
            $(#[test]
            fn $name() {
                super::check(stringify!($name), &[]);
            })*
        }
    };
}

through_package_require! {
    base64 cmdline control csv generator json json_write math_statistics md5 oo_util snit
    struct_list struct_matrix struct_set struct_tree tcltest textutil uri yaml
}

mod compiled {
    use super::*;

    #[test]
    fn csv() {
        check("csv", &[include_tcl!("/usr/share/tcltk/tcllib1.21/csv/csv.tcl")]);
    }

    #[test]
    fn struct_list() {
        check("struct_list", &[include_tcl!("/usr/share/tcltk/tcllib1.21/struct/list.tcl")]);
    }

    #[test]
    fn math_statistics() {
        check(
            "math_statistics",
            &[include_tcl!(#![allow(all)] "/usr/share/tcltk/tcllib1.21/math/statistics.tcl")],
        );
    }

    /// The first file sources the parser and renames its procs. Compiling that too replaces them.
    #[test]
    fn json() {
        let package = include_tcl!("/usr/share/tcltk/tcllib1.21/json/json.tcl");
        let parser = include_tcl!("/usr/share/tcltk/tcllib1.21/json/json_tcl.tcl");
        check("json", &[package, tcl!("json::SwitchTo {}"), parser, tcl!("json::SwitchTo tcl")]);
    }
}

#[test]
fn the_recordings_are_what_tclsh_prints() {
    let files = fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path());
    for script in files.filter(|file| file.extension().is_some_and(|extension| extension == "tcl"))
    {
        let run = Command::new("tclsh").arg(&script).env("LC_ALL", "C.UTF-8").output().unwrap();
        let recorded = fs::read_to_string(script.with_extension("out")).unwrap();
        assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
        assert_eq!(String::from_utf8_lossy(&run.stdout), recorded, "{}", script.display());
    }
}
