//! Taking a file, a folder or a package into the program.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use super::{Asker, COMMAND_INDEX, Form, Gatherer};
use crate::program::catalogue::Package;
use crate::program::folder::Kind;
use crate::program::guess::{self, Guesser};
use crate::program::scan::{self, Mention, Need};
use crate::program::{File, index, names};

fn is_tcl(name: &str) -> bool {
    (name.ends_with(".tcl") || name.ends_with(".tm")) && names::tail(name) != index::FILE
}

/// Whether a script asks where it is, other than to learn if it is the main one.
fn can_find_itself(text: &str) -> bool {
    text.lines().any(|line| line.contains("info script") && !line.contains("argv0"))
}

impl Gatherer<'_> {
    /// Takes all of a folder of the user's.
    pub(super) fn take_own(&mut self, folder: &str) -> syn::Result<()> {
        let foreign = self.foreign.clone();
        self.contents.module_roots.insert(folder.into());
        for name in self.take_folder(folder, &|name, _| !foreign.contains(&name))? {
            self.contents.own.insert(name.clone());
            let parent = names::parent(&name);
            if names::tail(&name) == index::FILE {
                self.catalogue.add_index(parent);
            } else if name.ends_with(".tm") {
                let above = std::iter::successors(Some(parent), |it| Some(names::parent(it)));
                for root in above.take_while(|root| names::is_within(root, folder)) {
                    self.catalogue.add_module_root(root.into());
                }
            }
            if is_tcl(&name) {
                self.take_script(&name, None, None, Form::Compiled)?;
            }
        }
        Ok(())
    }

    /// Takes what is wanted in a folder as data, and gives the names of the files.
    fn take_folder(
        &mut self,
        folder: &str,
        is_wanted: &dyn Fn(&str, &Path) -> bool,
    ) -> syn::Result<Vec<String>> {
        let Some(path) = self.names.path(folder) else { return Ok(Vec::new()) };
        let listed = self.lister.list(&path, folder, is_wanted);
        let mut files = Vec::new();
        for (name, kind) in listed.map_err(|reason| self.names.failure(folder, &reason))? {
            files.extend((kind != Kind::Folder).then(|| name.clone()));
            self.contents.files.entry(name).or_insert(File::new(kind));
        }
        self.contents.files.entry(folder.into()).or_insert(File::new(Kind::Folder));
        Ok(files)
    }

    /// Takes a file as data, and says whether it is there.
    pub(super) fn take_file(&mut self, name: &str) -> syn::Result<bool> {
        if let Some(file) = self.contents.files.get(name) {
            return Ok(file.kind != Kind::Folder);
        }
        let found = self.names.path(name).and_then(|path| fs::metadata(path).ok());
        let Some(found) = found.filter(fs::Metadata::is_file) else { return Ok(false) };
        let kind = self.lister.count(&found).map_err(|reason| self.names.failure(name, &reason))?;
        self.contents.files.extend(kind.map(|kind| (name.into(), File::new(kind))));
        Ok(true)
    }

    /// Takes a file as Tcl, with what it asks for, and says whether it is there.
    pub(super) fn take_script(
        &mut self,
        name: &str,
        encoding: Option<&str>,
        package: Option<&str>,
        form: Form,
    ) -> syn::Result<bool> {
        if self.scanned.get(name) >= Some(&form) {
            return Ok(true);
        }
        if !self.take_file(name)? {
            return Ok(false);
        }
        // A file in some other encoding stays data until a `source` names that.
        let Some(text) = self.names.read(name, encoding) else { return Ok(true) };
        self.scanned.insert(name.into(), form);
        let is_own = self.contents.own.contains(name);
        let package = (!is_own).then(|| package.unwrap_or(names::parent(name)).to_owned());
        if let Some(folder) = package.as_ref().filter(|_| can_find_itself(&text)) {
            self.take_surroundings(folder)?;
        }
        let mentions = scan::scan(&text, Guesser::in_file(name));
        self.ask(&Asker { file: name.into(), package, form }, mentions);
        if let Some(file) = self.contents.files.get_mut(name).filter(|_| form == Form::Compiled) {
            file.script = Some(text);
        }
        Ok(true)
    }

    /// Takes the folder of a package that can find it, without the other packages that are there.
    fn take_surroundings(&mut self, folder: &str) -> syn::Result<()> {
        if !self.surrounded.insert(folder.into()) {
            return Ok(());
        }
        let offers = self.catalogue.indexes.get(folder).into_iter().flat_map(|index| &index.offers);
        let mentions =
            offers.flat_map(|offer| scan::scan(&offer.script, Guesser::in_index(folder)));
        let entry = |mention: Mention| match mention.need {
            Need::File(name, _) => Some(names::normal(&name)),
            _ => None,
        };
        let entries: HashSet<String> = mentions.filter_map(entry).collect();
        let is_wanted = |name: &str, path: &Path| {
            !entries.contains(name) && !name.ends_with(".tm") && !path.join(index::FILE).is_file()
        };
        for name in self.take_folder(folder, &is_wanted)?.iter().filter(|name| is_tcl(name)) {
            self.take_script(name, None, Some(folder), Form::Text)?;
        }
        Ok(())
    }

    /// Takes every package of a folder, as text.
    pub(super) fn take_everything(&mut self, folder: &str) -> syn::Result<()> {
        let count = self.catalogue.indexes.get(folder).map_or(0, |index| index.offers.len());
        for number in 0..count {
            self.take_package(Package::Indexed(folder.into(), number), Form::Text)?;
        }
        self.take_surroundings(folder)
    }

    pub(super) fn take_package(&mut self, package: Package, form: Form) -> syn::Result<()> {
        if self.packages.get(&package) >= Some(&form) {
            return Ok(());
        }
        self.packages.insert(package.clone(), form);
        let (folder, number) = match package {
            Package::Indexed(folder, number) => (folder, number),
            Package::Module { file, root } => {
                self.contents.module_roots.insert(root);
                return self.take_script(&file, None, None, form).map(drop);
            }
        };
        let offer = &self.catalogue.indexes[&folder].offers[number];
        let (name, script) = (offer.name.clone(), offer.script.clone());
        let mentions = scan::scan(&script, Guesser::in_index(&folder));
        let file = format!("{folder}/{}", index::FILE);
        self.take_file(&file)?;
        let files = mentions.iter().filter(|it| matches!(it.need, Need::File(..))).count();
        // The script may do anything with a folder that it names apart from the files it sources.
        if !guess::is_exact(&script) || script.matches(&folder).count() > files {
            self.take_providers(&folder, &name, form)?;
        }
        self.ask(&Asker { file, package: Some(folder), form }, mentions);
        Ok(())
    }

    /// Takes a folder whose index cannot be followed, and compiles the files that provide `name`.
    pub(super) fn take_providers(
        &mut self,
        folder: &str,
        name: &str,
        form: Form,
    ) -> syn::Result<()> {
        self.take_everything(folder)?;
        for file in self.scripts_in(folder) {
            if self.catalogue.provides(&file, name) {
                self.take_script(&file, None, Some(folder), form)?;
            }
        }
        Ok(())
    }

    /// The files of Tcl that have been taken from a folder.
    pub(super) fn scripts_in(&self, folder: &str) -> Vec<String> {
        let inside = self.contents.files.keys().filter(|name| names::is_within(name, folder));
        inside.filter(|name| is_tcl(name)).cloned().collect()
    }

    /// Puts a folder on the search path, and takes the commands that it has an index of.
    pub(super) fn add_root(&mut self, folder: &str, form: Form) -> syn::Result<()> {
        self.catalogue.add_root(folder);
        let file = format!("{folder}/{COMMAND_INDEX}");
        if self.catalogue.is_tcl_library(folder) || self.scanned.get(&file) >= Some(&form) {
            return Ok(());
        }
        if let Some(text) = self.names.read(&file, None) {
            self.take_file(&file)?;
            self.scanned.insert(file.clone(), form);
            let asker = Asker { file, package: Some(folder.into()), form };
            self.ask(&asker, scan::scan(&text, Guesser::in_index(folder)));
        }
        Ok(())
    }
}
