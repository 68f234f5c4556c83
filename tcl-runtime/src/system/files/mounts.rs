//! Which embedded files an interpreter can see, and which names lead to them.

use std::cell::{Cell, RefCell};
use std::fs;
use std::io::ErrorKind;

use super::{Embedded, Program, Target};
use crate::engine::Vm;
use crate::system::{family, path};
use crate::value::Outcome;

/// The embedded files that a family of interpreters can see.
#[derive(Default)]
pub(crate) struct Mounts {
    programs: RefCell<Vec<&'static Program>>,
    /// The working directory, while it is an embedded one.
    pub(in crate::system) directory: RefCell<Option<String>>,
    /// A script that keeps the name which it had on the build machine.
    stand_in: Cell<Option<Embedded>>,
}

/// Lets an interpreter and its children see a program's files from now on.
pub(crate) fn mount(vm: &Vm, program: &'static Program) {
    let mounts = &family(vm).mounts;
    let mut programs = mounts.programs.borrow_mut();
    programs.retain(|mounted| !std::ptr::eq(*mounted, program));
    // Should two have one root, the one that ran last gets it.
    programs.insert(0, program);
}

/// Lets one file be read under its name, wherever the disk lacks it.
pub(crate) fn stand_in(vm: &Vm, file: Embedded) {
    family(vm).mounts.stand_in.set(Some(file));
}

/// The programs that have been mounted, the latest first.
pub(crate) fn programs(vm: &Vm) -> Vec<&'static Program> {
    family(vm).mounts.programs.borrow().clone()
}

/// The absolute name, without `.` or `..`, for one that starts among the embedded files.
pub(in crate::system) fn spell_out(vm: &Vm, name: &str) -> Option<String> {
    let mounts = &family(vm).mounts;
    let programs = mounts.programs.borrow();
    if programs.is_empty() || name.is_empty() {
        return None;
    }
    let directory = mounts.directory.borrow();
    if directory.is_none() && !programs.iter().any(|program| name.contains(&program.root[1..])) {
        return None;
    }
    let parts = path::split(&path::join([directory.as_deref().unwrap_or_default(), name]));
    let [root, top, rest @ ..] = &parts[..] else { return None };
    if root != "/" || programs.iter().all(|program| program.root[1..] != *top) {
        return None;
    }
    let mut kept = vec![top.as_str()];
    for part in rest {
        match part.trim_start_matches("./") {
            "." => {}
            ".." => drop(kept.pop()),
            part => kept.push(part),
        }
    }
    Some(format!("/{}", kept.join("/")))
}

/// The file that a name stands for, which need not exist.
pub(crate) fn locate(vm: &Vm, name: &str) -> Outcome<Target> {
    let embedded = spell_out(vm, name).and_then(|name| {
        let top = name.split('/').nth(1)?;
        let program = programs(vm).into_iter().find(|program| program.root[1..] == *top)?;
        Some(Target::Embedded(Some(program), program.get(&name)))
    });
    embedded.map_or_else(|| path::resolve(vm, name).map(Target::Disk), Ok)
}

/// The file to read for a name. If the disk has none, a relative name may be that of an embedded file
/// as its crate spells it.
pub(crate) fn find(vm: &Vm, name: &str) -> Outcome<Target> {
    let target = locate(vm, name)?;
    let Target::Disk(path) = &target else { return Ok(target) };
    let in_crate = |program: &'static Program| {
        let inside = spell_out(vm, &path::inside(program.home, name))?;
        Some(Target::Embedded(Some(program), Ok(program.get(&inside).ok()?)))
    };
    let stand_in = family(vm).mounts.stand_in.get().filter(|file| file.name == name);
    let substitute = match stand_in {
        Some(file) => Some(Target::Embedded(None, Ok(file))),
        None if name.is_empty() || path::is_absolute(name) => None,
        None => programs(vm).into_iter().find_map(in_crate),
    };
    let is_missing =
        || fs::symlink_metadata(path).is_err_and(|it| it.kind() != ErrorKind::PermissionDenied);
    Ok(substitute.filter(|_| is_missing()).unwrap_or(target))
}

/// The names in the folder with this name, or none if it cannot be read.
pub(crate) fn entries(vm: &Vm, folder: &str) -> Vec<String> {
    let entries = find(vm, folder).map(|folder| folder.entries(vm)).unwrap_or_default();
    entries.into_iter().map(|(name, _)| name).collect()
}

/// The file that `source` reads. A name that the macro followed means the file that it found.
pub(crate) fn find_script(vm: &Vm, name: &str) -> Outcome<Target> {
    let has_moved =
        path::chosen_directory(vm).is_some() || family(vm).mounts.directory.borrow().is_some();
    let mut aliases = programs(vm).into_iter().flat_map(|program| program.aliases);
    match aliases.find(|alias| alias.0 == name).filter(|_| !has_moved || path::is_absolute(name)) {
        Some((_, file)) => locate(vm, file),
        None => find(vm, name),
    }
}
