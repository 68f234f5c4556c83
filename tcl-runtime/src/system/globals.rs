//! The global variables that describe the system. Each is made when a script first looks for it.

use std::path::Path;

pub(crate) use tcl_syntax::package::PATCH_LEVEL;

use super::{environment, os, path};
use crate::engine::hooks::DeferredGlobal;
use crate::engine::{Frame, Vm};
use crate::value::{Outcome, Value};

/// Where systems keep Tcl's own script library. Only packages such as `tcltest` are wanted there.
const LIBRARIES: &[&str] =
    &["/usr/share/tcltk/tcl8.6", "/usr/share/tcl8.6", "/usr/lib/tcl8.6", "/usr/local/lib/tcl8.6"];

/// Where systems keep other packages.
const PACKAGE_FOLDERS: &[&str] =
    &["/usr/local/share/tcltk", "/usr/local/lib/tcltk", "/usr/share/tcltk", "/usr/lib/tcltk"];

pub(crate) const VERSION: DeferredGlobal =
    ("tcl_version", |frame| set(frame, "::tcl_version", "8.6".into()));
pub(crate) const PATCH: DeferredGlobal =
    ("tcl_patchLevel", |frame| set(frame, "::tcl_patchLevel", PATCH_LEVEL.into()));
pub(crate) const INTERACTIVE: DeferredGlobal =
    ("tcl_interactive", |frame| set(frame, "::tcl_interactive", 0.into()));
pub(crate) const PLATFORM: DeferredGlobal =
    ("tcl_platform", |frame| frame.vm().ignore(describe_platform(frame)));
pub(crate) const LIBRARY: DeferredGlobal =
    ("tcl_library", |frame| set_unless_safe(frame, "::tcl_library", |vm| library(vm).into()));
pub(crate) const PACKAGE_PATH: DeferredGlobal = ("tcl_pkgPath", |frame| {
    set_unless_safe(frame, "::tcl_pkgPath", |_| package_folders().map(Value::from).collect());
});
pub(crate) const AUTO_PATH: DeferredGlobal =
    ("auto_path", |frame| set_unless_safe(frame, "::auto_path", search_path));
pub(crate) const ENVIRONMENT: DeferredGlobal = ("env", |frame| {
    if !frame.vm().is_safe() {
        frame.vm().ignore(environment::make_array(frame));
    }
});

fn set(frame: &Frame, name: &str, value: Value) {
    frame.vm().ignore(frame.set(&name.into(), value));
}

fn set_unless_safe(frame: &Frame, name: &str, value: fn(&Vm) -> Value) {
    if !frame.vm().is_safe() {
        set(frame, name, value(frame.vm()));
    }
}

/// The folder of an installed Tcl's script library, or the empty string.
pub(crate) fn library(vm: &Vm) -> String {
    let installed = || LIBRARIES.iter().find(|folder| Path::new(folder).is_dir()).copied();
    environment::get(vm, "TCL_LIBRARY").unwrap_or_else(|| installed().unwrap_or_default().into())
}

fn package_folders() -> impl Iterator<Item = &'static str> {
    PACKAGE_FOLDERS.iter().copied().filter(|folder| Path::new(folder).is_dir())
}

fn search_path(vm: &Vm) -> Value {
    let chosen = Value::from(environment::get(vm, "TCLLIBPATH").unwrap_or_default());
    let mut folders = chosen.list().unwrap_or_default().to_vec();
    let library = library(vm);
    let beside = if library.is_empty() { String::new() } else { path::parent(&library) };
    for folder in [library, beside].into_iter().chain(package_folders().map(String::from)) {
        if !folder.is_empty() && !folders.iter().any(|known| *known == folder.as_str()) {
            folders.push(folder.into());
        }
    }
    folders.into()
}

fn describe_platform(frame: &Frame) -> Outcome<()> {
    let byte_order = if cfg!(target_endian = "little") { "littleEndian" } else { "bigEndian" };
    let mut facts: Vec<(&str, Value)> = vec![
        ("engine", "Tcl".into()),
        ("byteOrder", byte_order.into()),
        ("wordSize", size_of::<i64>().into()),
        ("pointerSize", size_of::<usize>().into()),
        ("platform", os::PLATFORM.into()),
        ("pathSeparator", os::PATH_SEPARATOR.into()),
        ("threaded", 1.into()),
    ];
    if !frame.vm().is_safe() {
        facts.extend(
            ["machine", "os", "osVersion"].into_iter().zip(os::identity().map(Value::from)),
        );
        facts.push(("user", os::user_name().into()));
    }
    let array = Value::from("::tcl_platform");
    facts
        .into_iter()
        .try_for_each(|(key, fact)| frame.set_element(&array, &key.into(), fact).map(drop))
}
