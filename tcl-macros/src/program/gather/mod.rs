//! Following what the program's files ask for, until every file that it needs is taken.
//!
//! What is sure or likely to run is compiled. Where a package picks files in a way that cannot be
//! followed, all of its folder goes in as text, so a poor guess costs speed and never a file.

mod take;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::path::Path;

use tcl_syntax::package::Requirement;
use tcl_syntax::tree::Span;

use super::Contents;
use super::catalogue::{Catalogue, Package};
use super::folder::Lister;
use super::guess::{self, Guesser};
use super::index;
use super::names::{self, Names};
use super::scan::{self, Mention, Need};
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

impl Gatherer<'_> {
    fn ask(&mut self, asker: &Asker, mentions: Vec<Mention>) {
        self.queue.extend(mentions.into_iter().map(|mention| (asker.clone(), mention)));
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
        let mut is_met = !chosen.is_empty();
        for package in chosen {
            self.take_package(package, asker.form)?;
        }
        let opaque = self.catalogue.indexes.iter().filter(|(_, index)| index.is_opaque);
        for folder in Vec::from_iter(opaque.map(|(folder, _)| folder.clone())) {
            if self.catalogue.may_offer(&folder, name) {
                self.take_file(&format!("{folder}/{}", index::FILE))?;
                self.take_providers(&folder, name, asker.form)?;
                is_met = true;
            }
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
