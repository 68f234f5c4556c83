//! A Tcl program of several files, with a package and a data file, as one binary.
//!
//! ```text
//! cargo run --example program -- README.md
//! ```

fn main() -> std::process::ExitCode {
    tcl_runtime::include_tcl!(
        #![embed("examples/program/scripts")]
        #![packages("examples/program/vendor")]
        "examples/program/scripts/main.tcl"
    )
    .main()
}
