//! Following what the program's files ask for, until every file that it needs is taken.
//!
//! What is sure or likely to run is compiled. Where a package picks files in a way that cannot be
//! followed, all of its folder goes in as text, so a poor guess costs speed and never a file.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fs;
use std::path::Path;

use tcl_syntax::package::Requirement;
use tcl_syntax::tree::Span;

use super::catalogue::{Catalogue, Package};
use super::folder::{Kind, Lister};
use super::guess::{self, Guesser};
use super::index;
use super::names::{self, Names};
use super::scan::{self, Mention, Need};
use super::{Contents, File};
use crate::input::Input;

/// The packages that every interpreter has.
const BUILT_IN: [&str; 3] = ["Tcl", "TclOO", "zlib"];

/// The index of a folder's commands, for `auto_load`.
const COMMAND_INDEX: &str = "tclIndex";

/// The form in which a file of Tcl goes in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Form {
    Text,
    Compiled,
}

/// Who asks for something.
#[derive(Clone)]
struct Asker {
    /// The file, or for the script of an offer, the index.
    file: String,
    /// The folder of its package, unless it is the user's own.
    package: Option<String>,
    form: Form,
}

struct Gatherer<'g> {
    names: &'g Names<'g>,
    catalogue: Catalogue<'g>,
    lister: Lister,
    contents: Contents,
    /// The folders in which a relative name is looked for.
    bases: Vec<String>,
    /// The folders of `#![packages]`.
    foreign: Vec<&'g str>,
    queue: VecDeque<(Asker, Mention)>,
    scanned: HashMap<String, Form>,
    packages: HashMap<Package, Form>,
    surrounded: HashSet<String>,
    /// The packages that the files themselves provide.
    provided: HashSet<String>,
    /// The requirements that nothing has met so far.
    unmet: Vec<(Asker, Mention)>,
}

/// Everything that goes in with the script `main`.
pub(super) fn gather(input: &Input, names: &Names, main: &str) -> syn::Result<Contents> {
    let own = input.embed.iter().map(|folder| names.of(folder));
    let foreign: Vec<_> = input.packages.iter().map(|folder| names.of(folder)).collect();
    let mut gatherer = Gatherer {
        names,
        catalogue: Catalogue::new(names),
        lister: Lister::default(),
        contents: Contents::default(),
        bases: [&names.home, names::parent(main)]
            .into_iter()
            .chain(own.clone())
            .map(String::from)
            .collect(),
        foreign: foreign.clone(),
        queue: VecDeque::new(),
        scanned: HashMap::from([(main.into(), Form::Compiled)]),
        packages: HashMap::new(),
        surrounded: HashSet::new(),
        provided: BUILT_IN.map(String::from).into(),
        unmet: Vec::new(),
    };
    let asker = Asker { file: main.into(), package: None, form: Form::Compiled };
    gatherer.ask(&asker, scan::scan(&input.source.text, Guesser::in_file(main)));
    for folder in own.clone() {
        gatherer.take_own(folder)?;
    }
    for root in own.chain(foreign) {
        gatherer.add_root(root, Form::Compiled)?;
    }
    gatherer.settle()?;
    Ok(gatherer.finish())
}

fn is_tcl(name: &str) -> bool {
    (name.ends_with(".tcl") || name.ends_with(".tm")) && names::tail(name) != index::FILE
}

impl Gatherer<'_> {
    fn ask(&mut self, asker: &Asker, mentions: Vec<Mention>) {
        self.queue.extend(mentions.into_iter().map(|mention| (asker.clone(), mention)));
    }

    /// Takes all of a folder of the user's.
    fn take_own(&mut self, folder: &str) -> syn::Result<()> {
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
    fn take_file(&mut self, name: &str) -> syn::Result<bool> {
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
    fn take_script(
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
        if let Some(folder) = package.as_ref().filter(|_| text.contains("info script")) {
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
    fn take_everything(&mut self, folder: &str) -> syn::Result<()> {
        let count = self.catalogue.indexes.get(folder).map_or(0, |index| index.offers.len());
        for number in 0..count {
            self.take_package(Package::Indexed(folder.into(), number), Form::Text)?;
        }
        self.take_surroundings(folder)
    }

    fn take_package(&mut self, package: Package, form: Form) -> syn::Result<()> {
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
    fn take_providers(&mut self, folder: &str, name: &str, form: Form) -> syn::Result<()> {
        self.take_everything(folder)?;
        let provides =
            |mention: &Mention| matches!(&mention.need, Need::Provided(it) if it == name);
        for file in self.scripts_in(folder) {
            let text = self.names.read(&file, None).unwrap_or_default();
            if text.contains(name) && scan::scan(&text, Guesser::default()).iter().any(provides) {
                self.take_script(&file, None, Some(folder), form)?;
            }
        }
        Ok(())
    }

    /// The files of Tcl that have been taken from a folder.
    fn scripts_in(&self, folder: &str) -> Vec<String> {
        let inside = self.contents.files.keys().filter(|name| names::is_within(name, folder));
        inside.filter(|name| is_tcl(name)).cloned().collect()
    }

    /// Puts a folder on the search path, and takes the commands that it has an index of.
    fn add_root(&mut self, folder: &str, form: Form) -> syn::Result<()> {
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

    /// Meets every need, including those that this brings up.
    fn settle(&mut self) -> syn::Result<()> {
        while !self.queue.is_empty() {
            let roots = self.catalogue.roots.len();
            while let Some((asker, mention)) = self.queue.pop_front() {
                self.meet(asker, mention)?;
            }
            if self.catalogue.roots.len() > roots {
                self.queue.extend(self.unmet.drain(..));
            }
        }
        Ok(())
    }

    fn meet(&mut self, asker: Asker, mention: Mention) -> syn::Result<()> {
        let is_met = match &mention.need {
            Need::Provided(name) => {
                self.provided.insert(name.clone());
                return Ok(());
            }
            Need::Folder(name) => return self.add_root(&names::normal(name), asker.form),
            Need::Package(name, _) if BUILT_IN.contains(&name.as_str()) => return Ok(()),
            Need::Package(name, wanted) => self.require(&asker, name, wanted)?,
            Need::File(name, encoding) => self.source(&asker, name, encoding.as_deref())?,
        };
        if let Some(folder) = &asker.package
            && !mention.is_literal
            && !(is_met && matches!(&mention.need, Need::File(name, _) if guess::is_exact(name)))
        {
            self.take_everything(folder)?;
        }
        if !is_met {
            self.unmet.push((asker, mention));
        }
        Ok(())
    }

    fn require(&mut self, asker: &Asker, name: &str, wanted: &[Requirement]) -> syn::Result<bool> {
        if !guess::is_exact(name) {
            // With no known start, a name could be that of every package.
            if !name.starts_with(guess::UNKNOWN) {
                for name in self.catalogue.fitting(name) {
                    self.require(asker, &name, wanted)?;
                }
            }
            return Ok(true);
        }
        let chosen = self.catalogue.choose(name, wanted);
        let is_met = !chosen.is_empty();
        for package in chosen {
            self.take_package(package, asker.form)?;
        }
        let opaque = (self.catalogue.indexes.iter())
            .filter(|(_, index)| index.is_opaque && (!is_met || index.text.contains(name)));
        for folder in Vec::from_iter(opaque.map(|(folder, _)| folder.clone())) {
            self.take_file(&format!("{folder}/{}", index::FILE))?;
            self.take_providers(&folder, name, asker.form)?;
        }
        Ok(is_met)
    }

    fn source(&mut self, asker: &Asker, name: &str, encoding: Option<&str>) -> syn::Result<bool> {
        let package = asker.package.as_deref();
        if !guess::is_exact(name) {
            // Wholly unknown, it is more likely a file of the user's than one of the package's.
            let tail = names::tail(name).trim_start_matches(guess::UNKNOWN);
            if let Some(folder) =
                package.filter(|_| name.starts_with('/') || tail.len() > ".tcl".len())
            {
                self.take_everything(folder)?;
                for file in self.scripts_in(folder).iter().filter(|it| guess::fits(name, it)) {
                    self.take_script(file, encoding, package, asker.form)?;
                }
            }
            return Ok(true);
        }
        if names::is_within(name, &self.names.root) {
            return self.take_script(&names::normal(name), encoding, package, asker.form);
        }
        if package.is_some() {
            return Ok(false);
        }
        // The user's own file names another as the build machine knows it.
        let bases = [&self.bases[..], &[names::parent(&asker.file).into()]].concat();
        let candidates: Vec<_> = match Path::new(name).has_root() {
            true => self.names.of_path(Path::new(name)).into_iter().collect(),
            false => bases.iter().map(|base| format!("{base}/{name}")).collect(),
        };
        for file in candidates.iter().map(|file| names::normal(file)) {
            if self.take_script(&file, encoding, None, asker.form)? {
                self.contents.aliases.entry(name.into()).or_insert(file);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn finish(mut self) -> Contents {
        for folder in &self.catalogue.order {
            let (index, name) =
                (&self.catalogue.indexes[folder], format!("{folder}/{}", index::FILE));
            let Some(file) = self.contents.files.get_mut(&name) else { continue };
            let is_own = self.contents.own.contains(&name);
            let is_taken =
                |at| is_own || self.packages.contains_key(&Package::Indexed(folder.clone(), at));
            file.edited = (!is_own).then(|| index.pruned(is_taken));
            let taken = index.offers.iter().enumerate().filter(|(at, _)| is_taken(*at));
            let offered = taken.map(|(_, offer)| Some(offer.name.clone()));
            let offered: BTreeSet<_> =
                if index.is_opaque { [None].into() } else { offered.collect() };
            self.contents.indexes.extend(offered.into_iter().map(|name| (name, folder.clone())));
        }
        let roots = self.foreign.iter().copied().chain(self.bases[2..].iter().map(String::as_str));
        let has_commands =
            |root: &&str| self.scanned.contains_key(&format!("{root}/{COMMAND_INDEX}"));
        self.contents.libraries = roots.filter(has_commands).map(String::from).collect();
        let is_missing = |mention: &Mention| match &mention.need {
            Need::Package(name, wanted) => {
                let is_offered =
                    || !self.catalogue.choose(name, &[]).is_empty() && !wanted.is_empty();
                mention.is_literal && (!self.provided.contains(name) || is_offered())
            }
            Need::File(name, _) => mention.is_literal || names::is_within(name, &self.names.root),
            Need::Folder(_) | Need::Provided(_) => false,
        };
        let mut not_found = BTreeMap::<String, BTreeSet<Span>>::new();
        for (asker, mention) in self.unmet.iter().filter(|(_, mention)| is_missing(mention)) {
            not_found.entry(asker.file.clone()).or_default().insert(mention.at);
        }
        Contents { not_found, ..self.contents }
    }
}
