//! The packages that a program's folders offer, found as `package require` would find them.

use std::collections::{BTreeMap, HashSet};

use tcl_syntax::package::{self, Requirement, Version};

use super::folder;
use super::guess::{self, Guesser};
use super::index::{self, Index};
use super::names::{self, Names};
use super::scan::{self, Need};

/// The most parts in the name of a folder that an index adds to the search.
const DEEPEST: usize = 16;

/// One version of a package.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Package {
    /// The offer with this number in the index of a folder.
    Indexed(String, usize),
    /// A file, and the folder of the module path under which its name spells the package's.
    Module { file: String, root: String },
}

pub(super) struct Catalogue<'n> {
    names: &'n Names<'n>,
    /// The folders that are searched, in order.
    pub roots: Vec<String>,
    module_roots: Vec<String>,
    /// By folder.
    pub indexes: BTreeMap<String, Index>,
    /// Those folders in order of precedence.
    pub order: Vec<String>,
    seen: HashSet<String>,
}

impl<'n> Catalogue<'n> {
    pub fn new(names: &'n Names) -> Catalogue<'n> {
        let (roots, module_roots, indexes, order, seen) = Default::default();
        Catalogue { names, roots, module_roots, indexes, order, seen }
    }

    /// Searches a folder as one of `auto_path` and of the module path.
    pub fn add_root(&mut self, root: &str) {
        if self.roots.iter().any(|known| known == root) || !self.is_folder(root) {
            return;
        }
        self.roots.push(root.into());
        self.add_module_root(root.into());
        if self.is_folder(&format!("{root}/tcl8")) {
            for folder in package::module_folders().chain(["tcl8".into()]) {
                self.add_module_root(format!("{root}/{folder}"));
            }
        }
        self.add_index(root);
        for inner in self.entries(root) {
            self.add_index(&inner);
            if self.is_tcl_library(&inner) {
                self.add_root(&inner);
            }
        }
    }

    pub fn add_module_root(&mut self, root: String) {
        if !self.module_roots.contains(&root) {
            self.module_roots.push(root);
        }
    }

    /// Reads the index of a folder, if it has one.
    pub fn add_index(&mut self, folder: &str) {
        if !self.seen.insert(folder.into()) {
            return;
        }
        let Some(text) = self.names.read(&format!("{folder}/{}", index::FILE), None) else {
            return;
        };
        let index = Index::read(folder, text);
        let others: Vec<_> = index.others.iter().map(|(other, _)| other.clone()).collect();
        let extends_path = index.text.contains("auto_path") || index.text.contains("tm::");
        let mentions =
            scan::scan(if extends_path { &index.text } else { "" }, Guesser::in_index(folder));
        self.indexes.insert(folder.into(), index);
        self.order.push(folder.into());
        others.iter().for_each(|other| tcl_syntax::stack::guard(|| self.add_index(other)));
        for mention in mentions {
            // Through a loop of links, an index could add folders for ever.
            if let Need::Folder(root) = mention.need
                && root.matches('/').count() < DEEPEST
            {
                self.add_root(&names::normal(&root));
            }
        }
    }

    /// Whether a folder is the script library of an installed Tcl, which `auto_path` always has.
    pub fn is_tcl_library(&self, folder: &str) -> bool {
        let has =
            |file| self.names.path(&format!("{folder}/{file}")).is_some_and(|it| it.is_file());
        has("init.tcl") && has("tm.tcl")
    }

    fn is_folder(&self, name: &str) -> bool {
        self.names.path(name).is_some_and(|path| path.is_dir())
    }

    /// The embedded names of what a folder holds, except what is hidden.
    fn entries(&self, name: &str) -> Vec<String> {
        let paths = self.names.path(name).and_then(|path| folder::entries(&path).ok());
        let tails = paths.iter().flatten().filter_map(|path| path.file_name()?.to_str());
        tails.filter(|tail| !tail.starts_with('.')).map(|tail| format!("{name}/{tail}")).collect()
    }

    /// Whether a folder whose index is opaque has anything to do with a package.
    pub fn may_offer(&self, folder: &str, name: &str) -> bool {
        let is_name = |letter: char| letter.is_alphanumeric() || "_:".contains(letter);
        let is_named_so = |file: &String| names::tail(file).split(['.', '-']).next() == Some(name);
        self.indexes[folder].text.split(|letter| !is_name(letter)).any(|word| word == name)
            || self
                .entries(folder)
                .iter()
                .any(|file| is_named_so(file) || self.provides(file, name))
    }

    /// Whether a file is Tcl that provides a package.
    pub fn provides(&self, file: &str, name: &str) -> bool {
        let text = Some(file)
            .filter(|file| file.ends_with(".tcl"))
            .and_then(|it| self.names.read(it, None));
        let mentions =
            text.filter(|it| it.contains(name)).map(|it| scan::scan(&it, Guesser::default()));
        mentions
            .iter()
            .flatten()
            .any(|it| matches!(&it.need, Need::Provided(given) if given == name))
    }

    /// The names of the indexed packages that fit a guess.
    pub fn fitting(&self, guess: &str) -> Vec<String> {
        let offers = self.indexes.values().flat_map(|index| &index.offers);
        let indexed = offers.map(|offer| offer.name.clone());
        let prefix = &guess[..guess.rfind("::").map_or(0, |at| at + 2)];
        let modules = self.modules(prefix).into_iter().map(|(name, ..)| name);
        indexed.chain(modules).filter(|name| guess::fits(guess, name)).collect()
    }

    /// The modules whose names are `prefix` and one more part.
    fn modules(&self, prefix: &str) -> Vec<(String, Version, Package)> {
        let mut modules = Vec::new();
        for root in &self.module_roots {
            for file in
                self.entries(&names::normal(&format!("{root}/{}", prefix.replace("::", "/"))))
            {
                if let Some((tail, version)) = package::module(names::tail(&file)) {
                    let name = format!("{prefix}{tail}");
                    modules.push((name, version, Package::Module { file, root: root.clone() }));
                }
            }
        }
        modules
    }

    /// The package that `package require` would load. There are several if the best is offered only
    /// on some condition, and none if nothing suits.
    pub fn choose(&self, name: &str, wanted: &[Requirement]) -> Vec<Package> {
        let modules = self.modules(&name[..name.rfind("::").map_or(0, |at| at + 2)]).into_iter();
        let mut offers: Vec<_> = (modules.filter(|module| module.0 == name))
            .map(|(_, version, package)| (version, true, package))
            .filter(|(version, ..)| Requirement::any(wanted, version))
            .collect();
        // The indexes are read only if no module suits.
        for folder in self.order.iter().take(if offers.is_empty() { usize::MAX } else { 0 }) {
            // Within an index, a later offer replaces an earlier one.
            for (number, offer) in self.indexes[folder].offers.iter().enumerate().rev() {
                if offer.name == name && Requirement::any(wanted, &offer.version) {
                    let package = Package::Indexed(folder.clone(), number);
                    offers.push((offer.version.clone(), offer.is_certain, package));
                }
            }
        }
        offers
            .sort_by_key(|(version, ..)| std::cmp::Reverse((version.is_stable(), version.clone())));
        let enough = offers.iter().position(|offer| offer.1).map_or(offers.len(), |last| last + 1);
        offers.into_iter().take(enough).map(|offer| offer.2).collect()
    }
}
