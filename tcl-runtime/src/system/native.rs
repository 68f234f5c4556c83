//! Tcl's strings as the system takes them: file names, arguments and the environment.
//!
//! On Unix those are bytes in the encoding of `encoding system`. Elsewhere they are Unicode already.

use std::ffi::{OsStr, OsString};

use super::{encoding, os};
use crate::engine::Vm;

/// A string for the system. A character that the encoding lacks becomes `?`.
pub(crate) fn to_os(vm: &Vm, text: &str) -> OsString {
    os::encode(encoding::system(vm), text)
}

/// A string from the system. A byte that means nothing becomes the character with its number.
pub(crate) fn from_os(vm: &Vm, native: &OsStr) -> String {
    os::decode(encoding::system(vm), native)
}
