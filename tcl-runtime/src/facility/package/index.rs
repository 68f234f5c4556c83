//! The index files along `auto_path`: `pkgIndex.tcl` for packages and `tclIndex` for commands.

use std::collections::HashSet;

use super::registry;
use crate::engine::Frame;
use crate::system::{channel, files, path};
use crate::value::{Outcome, Value};

/// The folders of `auto_path`.
pub(crate) fn search_path(frame: &Frame) -> Outcome<Vec<Value>> {
    let name = Value::from("::auto_path");
    if frame.exists(&name) { Ok(frame.get(&name)?.list()?.to_vec()) } else { Ok(Vec::new()) }
}

/// Runs the index with this file name in a folder, if it has one.
pub(crate) fn read(frame: &Frame, folder: &str, file: &str) -> Outcome<()> {
    let file = path::inside(folder, file);
    if !files::find(frame.vm(), &file).is_ok_and(|file| file.status().is_ok_and(|it| it.is_file()))
    {
        return Ok(());
    }
    // An index expects to run in a proc that has `dir` and can see these globals.
    let lambda = Value::from("{dir file} {global auto_path auto_index env; source $file}");
    frame.invoke(&["::apply".into(), lambda, folder.into(), file.into()]).map(drop)
}

/// Runs the package index of each wanted folder of `auto_path`, and of each folder directly inside.
pub(crate) fn find_packages(frame: &Frame, is_wanted: impl Fn(&str) -> bool) -> Outcome<()> {
    let (mut searched, mut indexed) = (HashSet::new(), HashSet::new());
    // Later offers replace earlier ones, so the front of the path goes last. An index may add to it.
    let unsearched = |searched: &HashSet<String>| {
        let folders = search_path(frame)?.into_iter().rev().map(|folder| folder.to_string());
        Outcome::Ok(
            folders.into_iter().find(|folder| !searched.contains(folder) && is_wanted(folder)),
        )
    };
    while let Some(root) = unsearched(&searched)? {
        let inner =
            files::entries(frame.vm(), &root).into_iter().filter(|name| !name.starts_with('.'));
        for folder in inner.map(|name| path::inside(&root, &name)).chain([root.clone()]) {
            if indexed.insert(folder.clone()) {
                read_packages(frame, &folder)?;
            }
        }
        searched.insert(root);
    }
    Ok(())
}

/// A broken index must not keep other packages from loading.
pub(super) fn read_packages(frame: &Frame, folder: &str) -> Outcome<()> {
    let vm = frame.vm();
    match registry(vm).searching(vm, folder, || read(frame, folder, "pkgIndex.tcl")) {
        Err(error) if error.halted().is_none() => {
            let file = path::inside(folder, "pkgIndex.tcl");
            channel::log(
                frame,
                &format!("error reading package index file {file}: {}", error.value()),
            );
            Ok(())
        }
        outcome => outcome,
    }
}
