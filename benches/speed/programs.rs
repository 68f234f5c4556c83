//! The benchmark programs, compiled. Each has tclsh's output beside it, in `NAME.out`.

use std::path::{Path, PathBuf};

use tcl_runtime::{Interp, Result, include_tcl};

/// One program.
pub struct Program {
    pub name: &'static str,
    /// The folder of `benches` that it is in.
    pub folder: &'static str,
    pub compiled: fn(&mut Interp) -> Result<()>,
}

macro_rules! programs {
    ($($name:ident: $($script:expr),+;)*) => {
        &[$(Program {
            name: stringify!($name),
            folder: "programs",
            compiled: |interp| [$($script),+].iter().try_for_each(|it| interp.run(it).map(drop)),
        }),*]
    };
}

/// The programs in groups, each of which has its own mean.
pub const GROUPS: [(&str, &[&[Program]]); 3] =
    [("core", &[CORE]), ("general", &[GENERAL, TCLLIB]), ("frames", &[FRAMES])];

pub const CORE: &[Program] = programs! {
    collatz: include_tcl!("benches/programs/collatz.tcl");
    fib: include_tcl!("benches/programs/fib.tcl");
    heap: include_tcl!("benches/programs/heap.tcl");
    mandelbrot: include_tcl!("benches/programs/mandelbrot.tcl");
    scanner: include_tcl!("benches/programs/scanner.tcl");
    traces: include_tcl!("benches/programs/traces.tcl");
    uplevel_control: include_tcl!("benches/programs/uplevel_control.tcl");
    upvar_array: include_tcl!("benches/programs/upvar_array.tcl");
    upvar_calls: include_tcl!("benches/programs/upvar_calls.tcl");
    words: include_tcl!("benches/programs/words.tcl");
};

const GENERAL: &[Program] = programs! {
    ensemble: include_tcl!("benches/programs/ensemble.tcl");
    lambdas: include_tcl!("benches/programs/lambdas.tcl");
    records: include_tcl!("benches/programs/records.tcl");
    recursion: include_tcl!("benches/programs/recursion.tcl");
    regexps: include_tcl!("benches/programs/regexps.tcl");
    toplevel: include_tcl!("benches/programs/toplevel.tcl");
};

/// Each library file provides its package, so the program's `package require` loads nothing more.
/// json's first file sources its parser, which is then replaced by the compiled one.
#[cfg(feature = "tcllib")]
const TCLLIB: &[Program] = programs! {
    tcllib_csv:
        include_tcl!("/usr/share/tcltk/tcllib1.21/csv/csv.tcl"),
        include_tcl!("benches/programs/tcllib_csv.tcl");
    tcllib_json:
        include_tcl!("/usr/share/tcltk/tcllib1.21/json/json.tcl"),
        tcl_runtime::tcl!("json::SwitchTo {}"),
        include_tcl!("/usr/share/tcltk/tcllib1.21/json/json_tcl.tcl"),
        tcl_runtime::tcl!("json::SwitchTo tcl"),
        include_tcl!("benches/programs/tcllib_json.tcl");
    tcllib_statistics:
        include_tcl!(#![allow(all)] "/usr/share/tcltk/tcllib1.21/math/statistics.tcl"),
        include_tcl!("benches/programs/tcllib_statistics.tcl");
};

#[cfg(not(feature = "tcllib"))]
const TCLLIB: &[Program] = &[];

const FRAMES: &[Program] = programs! {
    generator: include_tcl!("benches/programs/generator.tcl");
    methods: include_tcl!("benches/programs/methods.tcl");
};

impl Program {
    /// Its file with this extension.
    pub fn path(&self, extension: &str) -> PathBuf {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches").join(self.folder);
        folder.join(self.name).with_extension(extension)
    }
}

/// Every program.
pub fn all() -> impl Iterator<Item = &'static Program> {
    GROUPS.into_iter().flat_map(|(_, parts)| parts.iter().copied().flatten())
}
