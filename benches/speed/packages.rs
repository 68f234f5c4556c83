//! The workloads over Debian's tcllib, which are compiled together with the packages that they need.

use crate::programs::Program;

#[cfg(feature = "tcllib")]
fn run(interp: &mut tcl_runtime::Interp, name: &str) -> tcl_runtime::Result<()> {
    let script = tcl_runtime::tcl! {
        #![with(name)]
        #![embed("benches/packages")]
        #![packages("/usr/share/tcltk/tcllib1.21")]
        source [file join [file dirname [info script]] benches packages $name.tcl]
    };
    interp.run(script).map(drop)
}

macro_rules! workloads {
    ($($name:ident)*) => {
        &[$(
            #[cfg(feature = "tcllib")]
            Program {
                name: stringify!($name),
                folder: "packages",
                compiled: |interp| run(interp, stringify!($name)),
            }
        ),*]
    };
}

/// Those that the compiler was tuned on.
pub const TUNED: &[Program] = workloads!(aes diff graph html linear markdown sha256 snit wrap yaml);

/// Those that were written afterwards. They show what other code can expect, so none is ever profiled.
pub const UNTUNED: &[Program] = workloads!(bigfloat blowfish matrix tree uri);
