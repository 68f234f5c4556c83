//! The index files along `auto_path`: `pkgIndex.tcl` for packages and `tclIndex` for commands.

use std::collections::HashSet;

use crate::engine::Frame;
use crate::system::{channel, path};
use crate::value::{Outcome, Value};

/// The folders of `auto_path`.
pub(crate) fn search_path(frame: &Frame) -> Outcome<Vec<Value>> {
    let name = Value::from("::auto_path");
    if frame.exists(&name) { Ok(frame.get(&name)?.list()?.to_vec()) } else { Ok(Vec::new()) }
}

/// Runs the index with this file name in a folder, if it has one.
pub(crate) fn read(frame: &Frame, folder: &str, file: &str) -> Outcome<()> {
    let file = path::inside(folder, file);
    if !path::resolve(frame.vm(), &file).is_ok_and(|path| path.is_file()) {
        return Ok(());
    }
    // An index expects to run in a proc that has `dir` and can see these globals.
    let lambda = Value::from("{dir file} {global auto_path auto_index env; source $file}");
    frame.invoke(&["::apply".into(), lambda, folder.into(), file.into()]).map(drop)
}

/// Runs the package index of each folder of `auto_path`, and of each folder directly inside those.
pub(crate) fn find_packages(frame: &Frame) -> Outcome<()> {
    let (mut searched, mut indexed) = (HashSet::new(), HashSet::new());
    // Later offers replace earlier ones, so the front of the path goes last. An index may add to it.
    let unsearched = |searched: &HashSet<String>| {
        let folders = search_path(frame)?.into_iter().rev().map(|folder| folder.to_string());
        Outcome::Ok(folders.into_iter().find(|folder| !searched.contains(folder)))
    };
    while let Some(root) = unsearched(&searched)? {
        let inner = path::resolve(frame.vm(), &root).map(|root| path::entries(&root));
        let inner = inner.unwrap_or_default().into_iter().filter(|name| !name.starts_with('.'));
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
fn read_packages(frame: &Frame, folder: &str) -> Outcome<()> {
    match read(frame, folder, "pkgIndex.tcl") {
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
