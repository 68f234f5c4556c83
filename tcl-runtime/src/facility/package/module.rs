//! Modules: packages that are one file, named `NAME-VERSION.tm`, in a folder of the module path.

use std::cell::RefCell;
use std::path::Path;

use tcl_syntax::list;

use super::{Version, registry};
use crate::engine::Vm;
use crate::system::{environment, globals, os, path};
use crate::value::{Outcome, error};

/// The minor versions whose modules suit Tcl 8.6, from the most to the least apt.
const MINORS: [u8; 7] = [6, 5, 4, 3, 2, 1, 0];

#[derive(Default)]
struct ModulePath(RefCell<Option<Vec<String>>>);

/// The folders that are searched, in order.
pub(crate) fn folders(vm: &Vm) -> Vec<String> {
    vm.state::<ModulePath>().0.borrow_mut().get_or_insert_with(|| default_folders(vm)).clone()
}

fn default_folders(vm: &Vm) -> Vec<String> {
    let mut folders = Vec::new();
    let library = globals::library(vm);
    if let Some(root) = Path::new(&library).parent() {
        // Debian keeps its modules inside the library, and others beside it.
        folders.push(path::inside(&library, "tcl8"));
        folders.extend(under_root(&path::name_of(root)));
    }
    for minor in MINORS {
        for name in [format!("TCL8.{minor}_TM_PATH"), format!("TCL8_{minor}_TM_PATH")] {
            let listed = environment::get(vm, &name).unwrap_or_default();
            let listed = listed.split(os::PATH_SEPARATOR).filter(|folder| !folder.is_empty());
            folders.extend(listed.map(String::from));
        }
    }
    folders.reverse();
    folders
}

/// The folders that `tcl::tm::roots` adds for one root.
pub(crate) fn under_root(root: &str) -> impl Iterator<Item = String> {
    let leaves = MINORS.into_iter().map(|minor| format!("8.{minor}")).chain(["site-tcl".into()]);
    leaves.map(move |leaf| path::join([root, "tcl8", &leaf]))
}

/// Puts each folder in turn at the front of the path, or else none of them.
pub(crate) fn add(vm: &Vm, added: impl IntoIterator<Item = String>) -> Outcome<()> {
    let mut folders = folders(vm);
    let contains = |outer: &str, inner: &str| inner.starts_with(&format!("{outer}/"));
    for folder in added {
        if let Some(inner) = folders.iter().find(|known| contains(&folder, known)) {
            return Err(error!("{folder} is ancestor of existing module path {inner}."));
        }
        if let Some(outer) = folders.iter().find(|known| contains(known, &folder)) {
            return Err(error!("{folder} is subdirectory of existing module path {outer}."));
        }
        if !folders.contains(&folder) {
            folders.insert(0, folder);
        }
    }
    vm.state::<ModulePath>().0.replace(Some(folders));
    Ok(())
}

/// Takes a folder off the path.
pub(crate) fn remove(vm: &Vm, folder: &str) {
    let kept = folders(vm).into_iter().filter(|known| known != folder).collect();
    vm.state::<ModulePath>().0.replace(Some(kept));
}

/// Offers every module in the folders where the one with this name would be.
pub(crate) fn find(vm: &Vm, name: &str) {
    let registry = registry(vm);
    let prefix = &name[..name.rfind("::").map_or(0, |at| at + 2)];
    for root in folders(vm) {
        let folder = path::inside(&root, &prefix.replace("::", "/"));
        let files = path::resolve(vm, &folder).map(|folder| path::entries(&folder));
        for file in files.unwrap_or_default() {
            let Some((tail, version)) = identify(&file) else { continue };
            let name = format!("{prefix}{tail}");
            if registry.offers(&name).iter().all(|offer| offer.0 != version) {
                let provide = list::join(["package", "provide", &name, &version.to_string()]);
                let source =
                    list::join(["source", "-encoding", "utf-8", &path::inside(&folder, &file)]);
                registry.offer(&name, version, format!("{provide};{source}").into());
            }
        }
    }
}

/// The package and the version that a file holds, if it is named as a module is.
fn identify(file: &str) -> Option<(&str, Version)> {
    let (name, version) = file.strip_suffix(".tm")?.split_once('-')?;
    let is_name = name.starts_with(|c: char| c == '_' || c.is_alphabetic())
        && name.chars().all(|c| c == '_' || c == ':' || c.is_alphanumeric());
    Some((name, Version::parse(version).ok()?)).filter(|_| is_name)
}
