//! The workloads of `benches/packages`, with Debian's tcllib named whole in `#![packages]`.

use std::fs;

use crate::project::{Project, checkout, output_of};

const TCLLIB: &str = "/usr/share/tcltk/tcllib1.21";

/// Runs `workload.tcl`. Then, in a new interpreter, loads a package and counts the scripts that are
/// parsed for the first call of one of its procs.
const MAIN: &str = r#"
use tcl_runtime::{__private::parsed_at_run_time, Interp, Value, tcl};

fn main() -> tcl_runtime::Result<()> {
    let program = tcl! { #![embed("scripts")] #![packages(TCLLIB)] set auto_path {} };
    let interp = || {
        let mut interp = Interp::new();
        interp.run(&program).map(|_| interp)
    };
    interp()?.eval("source scripts/workload.tcl")?;
    let (mut interp, arguments) = (interp()?, Vec::from_iter(std::env::args()));
    interp.call("package", ("require", &arguments[1]))?;
    let call: Vec<Value> = Value::from(arguments[2].as_str()).get()?;
    let before = parsed_at_run_time();
    interp.call(&call[0], call[1..].to_vec())?;
    println!("parsed {}", parsed_at_run_time() - before);
    Ok(())
}
"#;

fn check(name: &str, package: &str, call: &str) {
    let read = |extension| {
        fs::read_to_string(checkout(&format!("benches/packages/{name}.{extension}"))).unwrap()
    };
    let main = MAIN.replace("TCLLIB", &format!("{TCLLIB:?}"));
    let project =
        Project::new(&[("main.rs", &main), ("scripts/workload.tcl", &read("tcl"))]).ship();
    assert_eq!(project.run(&[package, call]), read("out") + "parsed 0\n");
    assert!(!project.holds(TCLLIB));
}

macro_rules! workloads {
    ($($test:ident: $package:literal $call:literal)*) => {
        $(#[test]
        #[ignore = "needs tcllib"]
        fn $test() {
            check(stringify!($test).trim_start_matches("slow_"), $package, $call);
        })*
    };
}

workloads! {
    wrap: "textutil::adjust" "textutil::adjust::adjust {a b c} -length 3"
    markdown: "Markdown" "Markdown::html_escape a<b"
    html: "struct::tree" "struct::tree::tree_tcl"
    slow_aes: "aes" "aes::Init ecb 0123456789abcdef 0123456789abcdef"
    slow_diff: "struct::list" "struct::list::LlongestCommonSubsequence {a b} {b c}"
    slow_graph: "struct::graph" "struct::graph::graph_tcl"
    slow_linear: "math::linearalgebra" "math::linearalgebra::norm {3 4}"
    slow_sha256: "sha256" "sha2::SHA256Init"
    slow_snit: "snit" "snit::Expand {a %B%} %B% b"
    slow_yaml: "yaml" "yaml::list2yaml {a b}"
}

#[test]
#[ignore = "needs tcllib"]
fn what_other_files_replace_gives_no_false_error() {
    let main = "package require stooop
        namespace import stooop::*
        source [file dirname [info script]]/helper.tcl
        class box { proc box {this size} { set ($this,size) $size }; proc ~box this {} }
        puts [read $box::([new box 3],size) more than two words]";
    let project = Project::new(&[
        ("main.rs", &crate::project::MAIN.replace("vendor", TCLLIB)),
        ("scripts/main.tcl", main),
        ("scripts/helper.tcl", "proc read args { return $args }"),
    ]);
    assert_eq!(project.ship().run(&[]), "3 more than two words\n");
}

#[test]
#[ignore = "needs an installed Tcl"]
fn msgcat_is_embedded_and_loads_embedded_catalogues() {
    let main = "package require msgcat
        msgcat::mclocale de
        puts [list [msgcat::mcload [file dirname [info script]]/msgs] [msgcat::mc Size]]";
    let project = Project::new(&[
        ("main.rs", &crate::project::MAIN.replace("vendor", "/usr/share/tcltk/tcl8.6")),
        ("scripts/main.tcl", main),
        ("scripts/msgs/de.msg", "msgcat::mcset de Size Größe"),
    ])
    .ship();
    assert_eq!(output_of(project.command().env("TCL_LIBRARY", "/nowhere")), "1 Größe\n");
}

/// The user time of the fastest of three builds, and the size of the binary.
#[cfg(unix)]
fn cost(script: &str) -> (f64, u64) {
    use wait4::Wait4;
    let project =
        Project::new(&[("main.rs", &format!("fn main() {{ {script}.run().unwrap(); }}"))]);
    let build = |_| {
        let mut rustc = project.rustc();
        let child = rustc.args(["main.rs", "-o"]).arg(project.binary()).spawn().unwrap();
        let ended = child.wait4().unwrap();
        assert!(ended.status.success());
        (ended.rusage.utime + ended.rusage.stime).as_secs_f64()
    };
    let seconds = (0..3).map(build).fold(f64::MAX, f64::min);
    output_of(&mut project.command());
    (seconds, project.binary().metadata().unwrap().len())
}

/// With `--nocapture` it also shows the ratio of the build times.
#[test]
#[cfg(unix)]
#[ignore = "needs tcllib"]
fn slow_one_package_out_of_all_costs_little_more_than_its_file() {
    let alone = cost(&format!("tcl_runtime::include_tcl!(\"{TCLLIB}/csv/csv.tcl\")"));
    let chosen =
        cost(&format!("tcl_runtime::tcl! {{ #![packages({TCLLIB:?})] package require csv }}"));
    let size = chosen.1 as f64 / alone.1 as f64;
    println!("time {:.2}, size {size:.3}", chosen.0 / alone.0);
    assert!(size <= 1.5);
}
