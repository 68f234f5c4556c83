//! The encodings that a script can name, and the one that it gets by default.

pub(crate) use tcl_syntax::encoding::Encoding;

use super::family;
use crate::engine::Vm;
use crate::value::{Outcome, error};

/// The encoding with this name.
pub(crate) fn named(name: &str) -> Outcome<Encoding> {
    Encoding::named(name).ok_or_else(|| {
        let hint = match cfg!(feature = "encodings") {
            true => "",
            false => ": most need the \"encodings\" feature of tcl-runtime",
        };
        error!("unknown encoding \"{name}\"{hint}").with_code(["TCL", "LOOKUP", "ENCODING", name])
    })
}

/// The encoding of new channels and of the system's names: UTF-8, whatever the locale, until a
/// script sets it.
pub(crate) fn system(vm: &Vm) -> Encoding {
    family(vm).encoding.get().unwrap_or(Encoding::UTF8)
}

/// Changes that encoding, for the whole family of interpreters.
pub(crate) fn set_system(vm: &Vm, encoding: Encoding) {
    family(vm).encoding.set(Some(encoding));
}
