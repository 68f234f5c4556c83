//! Modules: packages that are one file, named `NAME-VERSION.tm`, in a folder of the module path.

use std::cell::RefCell;

use tcl_syntax::list;
use tcl_syntax::package::{self, MINORS};

use super::registry;
use crate::engine::Vm;
use crate::system::{environment, files, globals, os, path};
use crate::value::{Outcome, error};

#[derive(Default)]
struct ModulePath(RefCell<Option<Vec<String>>>);

/// The folders that are searched, in order.
pub(crate) fn folders(vm: &Vm) -> Vec<String> {
    vm.state::<ModulePath>().0.borrow_mut().get_or_insert_with(|| default_folders(vm)).clone()
}

fn default_folders(vm: &Vm) -> Vec<String> {
    let mut folders = Vec::new();
    let library = globals::library(vm);
    if !library.is_empty() {
        // Debian keeps its modules inside the library, and others beside it.
        folders.push(path::inside(&library, "tcl8"));
        folders.extend(under_root(&path::parent(&library)));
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
    package::module_folders().map(move |folder| path::join([root, &folder]))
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

/// Offers every module in the folders below `roots` where the one with this name would be.
pub(crate) fn find(vm: &Vm, name: &str, roots: impl IntoIterator<Item = impl AsRef<str>>) {
    let registry = registry(vm);
    let prefix = &name[..name.rfind("::").map_or(0, |at| at + 2)];
    for root in roots {
        let folder = path::inside(root.as_ref(), &prefix.replace("::", "/"));
        for file in files::entries(vm, &folder) {
            let Some((tail, version)) = package::module(&file) else { continue };
            let name = format!("{prefix}{tail}");
            let provide = list::join(["package", "provide", &name, &version.to_string()]);
            let source =
                list::join(["source", "-encoding", "utf-8", &path::inside(&folder, &file)]);
            let script = format!("{provide};{source}").into();
            registry.searching(vm, &folder, || registry.offer_unless_known(&name, version, script));
        }
    }
}
