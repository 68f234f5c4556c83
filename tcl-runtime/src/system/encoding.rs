//! The encodings that a script can name, and the one that it gets by default.

use std::cell::Cell;

pub(crate) use tcl_syntax::encoding::Encoding;

use crate::engine::Vm;
use crate::value::{Outcome, error};

#[derive(Default)]
struct System(Cell<Option<Encoding>>);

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

/// The encoding that new channels start with: UTF-8, whatever the locale, until a script sets it.
pub(crate) fn system(vm: &Vm) -> Encoding {
    vm.state::<System>().0.get().unwrap_or(Encoding::UTF8)
}

/// Changes the encoding that new channels start with.
pub(crate) fn set_system(vm: &Vm, encoding: Encoding) {
    vm.state::<System>().0.set(Some(encoding));
}
