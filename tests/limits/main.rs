//! No script can bring down its host.
//!
//! Every script here runs on a 2 MiB thread, most of them both compiled and evaluated, and the
//! interpreter must still work afterwards.

/// A [`trial::Trial`] of this script.
macro_rules! trial {
    ($script:literal) => {
        crate::trial::Trial::new($script, || tcl_runtime::tcl!(#![allow(all)] $script))
    };
}

mod budget;
mod cap;
mod coroutines;
mod depth;
mod greedy;
mod manual;
mod memory;
mod nesting;
mod recovery;
mod safe;
mod size;
mod sweep;
mod text;
mod trial;
mod walks;

#[test]
#[cfg(target_os = "linux")]
fn the_excess_cases_pass_within_two_gibibytes() {
    let output = std::process::Command::new("sh")
        .args(["-c", r#"ulimit -v 2097152 && exec "$0" --test-threads 1 depth:: nesting:: size:: greedy:: --skip generated"#])
        .arg(std::env::current_exe().expect("the test knows its program"))
        .output()
        .expect("sh runs");
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{report}{}", String::from_utf8_lossy(&output.stderr));
    assert!(report.contains("size::") && report.contains("depth::"), "{report}");
}
