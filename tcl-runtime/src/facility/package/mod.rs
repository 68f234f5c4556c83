//! Packages: which are loaded, and which scripts would load others.
//!
//! `package require` only consults this registry. When that has nothing suitable it calls the
//! `package unknown` command, whose default fills the registry from the file system: first from the
//! module path ([`module`]), then from the index files along `auto_path` ([`index`]).
//! Packages that a macro put in the binary are looked for before either (`embedded`).

mod embedded;
pub(crate) mod index;
pub(crate) mod module;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use tcl_syntax::list;
use tcl_syntax::package::Malformed;
pub(crate) use tcl_syntax::package::{OBJECT_SYSTEM_VERSION, Requirement, Version};

use crate::engine::{Frame, Vm};
use crate::limit::memory::Charge;
use crate::system::globals::PATCH_LEVEL;
use crate::system::{environment, files};
use crate::value::exception::Status;
use crate::value::{Exception, Outcome, Value, error};

/// What every interpreter provides.
const BUILT_IN: &[(&str, &str)] = &[
    ("Tcl", PATCH_LEVEL),
    ("TclOO", OBJECT_SYSTEM_VERSION),
    #[cfg(feature = "zlib")]
    ("zlib", "2.0.1"),
];

/// About how many bytes the record of a package takes, without its name and versions.
const RECORD_SIZE: usize = 512;

/// Which version wins when the latest is an alpha or a beta.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Preference {
    #[default]
    Stable,
    Latest,
}

/// What an interpreter knows of packages.
#[derive(Default)]
pub(crate) struct Registry {
    packages: RefCell<BTreeMap<String, Package>>,
    /// `package unknown`.
    pub(crate) finder: RefCell<Value>,
    pub(crate) preference: Cell<Preference>,
    stocked: Cell<bool>,
    /// Where the offers come from that are being made.
    origin: Cell<Origin>,
}

#[derive(Default)]
struct Package {
    provided: Option<Version>,
    /// The `ifneeded` scripts, in the order in which they were given.
    offers: Vec<Offer>,
    /// The version whose script is running.
    loading: Option<Version>,
    memory: Charge,
}

/// A `package ifneeded` script.
#[derive(Clone)]
pub(crate) struct Offer {
    pub(crate) version: Version,
    pub(crate) script: Value,
    origin: Origin,
}

/// Who made an offer.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Origin {
    /// A script, outside any search.
    #[default]
    Direct,
    /// An index or a module in the binary. It wins over those on the disk.
    Embedded,
    Installed,
}

impl From<Malformed> for Exception {
    fn from(text: Malformed) -> Exception {
        let (expected, text, code) = match text {
            Malformed::Version(text) => ("version number", text, "VERSION"),
            Malformed::Range(text) => ("versionMin-versionMax", text, "VERSIONRANGE"),
        };
        error!("expected {expected} but got \"{text}\"").with_code(["TCL", "VALUE", code])
    }
}

/// The interpreter's registry.
pub(crate) fn registry(vm: &Vm) -> Rc<Registry> {
    let registry = vm.state::<Registry>();
    if !registry.stocked.replace(true) {
        for (name, version) in BUILT_IN {
            registry.change(name, |package| package.provided = Version::parse(version).ok());
        }
        if let Ok(version) = Version::parse(OBJECT_SYSTEM_VERSION) {
            registry.offer("TclOO", version, "# Built in.".into());
        }
        if !vm.is_safe() {
            registry.finder.replace("::tcl::tm::UnknownHandler ::tclPkgUnknown".into());
        }
        if environment::get(vm, "TCL_PKG_PREFER_LATEST").is_some() {
            registry.preference.set(Preference::Latest);
        }
    }
    registry
}

impl Registry {
    fn change<T>(&self, name: &str, change: impl FnOnce(&mut Package) -> T) -> T {
        let mut packages = self.packages.borrow_mut();
        let package = packages.entry(name.into()).or_default();
        let result = change(package);
        let versions = package.offers.iter().map(|offer| &offer.version).chain(&package.provided);
        package.memory.set(RECORD_SIZE + name.len() + versions.map(Version::size).sum::<usize>());
        result
    }

    /// The packages that are loaded or could be.
    pub(crate) fn names(&self) -> Vec<String> {
        let packages = self.packages.borrow();
        let known =
            packages.iter().filter(|(_, it)| it.provided.is_some() || !it.offers.is_empty());
        known.map(|(name, _)| name.clone()).collect()
    }

    pub(crate) fn forget(&self, name: &str) {
        self.packages.borrow_mut().remove(name);
    }

    /// The version that is loaded.
    pub(crate) fn provided(&self, name: &str) -> Option<Version> {
        self.packages.borrow().get(name)?.provided.clone()
    }

    /// Records that a version is loaded.
    pub(crate) fn provide(&self, name: &str, version: &Version) -> Outcome<()> {
        let loaded = self.change(name, |it| it.provided.get_or_insert(version.clone()).clone());
        if loaded == *version {
            return Ok(());
        }
        let message = "conflicting versions provided for package";
        Err(coded(error!("{message} \"{name}\": {loaded}, then {version}"), "VERSIONCONFLICT"))
    }

    /// The versions that could be loaded, with their scripts.
    pub(crate) fn offers(&self, name: &str) -> Vec<Offer> {
        self.packages.borrow().get(name).map(|package| package.offers.clone()).unwrap_or_default()
    }

    /// How many there are, and so how long a walk over them takes.
    pub(crate) fn count_offers(&self, name: &str) -> usize {
        self.packages.borrow().get(name).map_or(0, |package| package.offers.len())
    }

    /// Records the script that loads a version.
    pub(crate) fn offer(&self, name: &str, version: Version, script: Value) {
        let offer = Offer { version, script, origin: self.origin.get() };
        self.change(name, |package| {
            match package.offers.iter_mut().find(|known| known.version == offer.version) {
                Some(known)
                    if (known.origin, offer.origin) == (Origin::Embedded, Origin::Installed) => {}
                Some(known) => (known.script, known.origin) = (offer.script, offer.origin),
                None => package.offers.push(offer),
            }
        });
    }

    /// Records the script of a module, which replaces none unless it wins over that.
    fn offer_unless_known(&self, name: &str, version: Version, script: Value) {
        let known = self.offers(name).into_iter().find(|known| known.version == version);
        let origins = known.map(|known| (known.origin, self.origin.get()));
        if origins.is_none_or(|origins| origins == (Origin::Installed, Origin::Embedded)) {
            self.offer(name, version, script);
        }
    }

    /// Does `work`, whose offers count as found in a folder.
    fn searching<T>(&self, vm: &Vm, folder: &str, work: impl FnOnce() -> T) -> T {
        let is_embedded = files::find(vm, folder).is_ok_and(|folder| folder.is_embedded());
        let outer =
            self.origin.replace(if is_embedded { Origin::Embedded } else { Origin::Installed });
        let result = work();
        self.origin.set(outer);
        result
    }

    /// The loaded version, if there is one. It is an error for it not to be one that is wanted.
    pub(crate) fn present(&self, name: &str, wanted: &[Requirement]) -> Outcome<Option<Version>> {
        match self.provided(name) {
            Some(have) if !Requirement::any(wanted, &have) => {
                let need = Requirement::describe(wanted);
                let conflict =
                    error!("version conflict for package \"{name}\": have {have}, need{need}");
                Err(coded(conflict, "VERSIONCONFLICT"))
            }
            provided => Ok(provided),
        }
    }

    /// `package require`.
    pub(crate) fn require(
        &self,
        frame: &Frame,
        name: &str,
        wanted: &[Requirement],
    ) -> Outcome<Version> {
        if self.provided(name).is_none() {
            embedded::find(self, frame, name, wanted)?;
        }
        self.load_best(frame, name, wanted)?;
        if self.provided(name).is_none() {
            self.call_finder(frame, name, wanted)?;
            self.load_best(frame, name, wanted)?;
        }
        self.present(name, wanted)?.ok_or_else(|| {
            coded(error!("can't find package {name}{}", Requirement::describe(wanted)), "UNFOUND")
        })
    }

    fn call_finder(&self, frame: &Frame, name: &str, wanted: &[Requirement]) -> Outcome<()> {
        let finder = self.finder.borrow().clone();
        if finder.is_empty() {
            return Ok(());
        }
        let mut script = finder.to_string();
        list::push_element(&mut script, name, false);
        wanted.iter().for_each(|each| list::push_element(&mut script, &each.to_string(), false));
        if wanted.is_empty() {
            script.push_str(" 0-");
        }
        let outcome = frame.at_top().eval(&script.into()).map_err(|jump| refuse_jump(jump, ""));
        outcome.map(drop).map_err(|error| error.with_context("(\"package unknown\" script)"))
    }

    /// Loads the best version that is on offer, if there is one and none is loaded.
    fn load_best(&self, frame: &Frame, name: &str, wanted: &[Requirement]) -> Outcome<()> {
        if self.provided(name).is_some() {
            return Ok(());
        }
        if let Some(loading) = self.change(name, |package| package.loading.clone()) {
            let cycle =
                format!("{name} {loading} requires {name}{}", Requirement::describe(wanted));
            let message = error!("circular package dependency: attempt to provide {cycle}");
            return Err(coded(message, "CIRCULARITY"));
        }
        let stable_first = self.preference.get() == Preference::Stable;
        let mut suitable = self.offers(name);
        suitable.retain(|it| Requirement::any(wanted, &it.version));
        if suitable.iter().any(|it| it.origin == Origin::Embedded) {
            suitable.retain(|it| it.origin != Origin::Installed);
        }
        let rank = |it: &Offer| (stable_first && it.version.is_stable(), it.version.clone());
        let Some(Offer { version, script, .. }) = suitable.into_iter().max_by_key(rank) else {
            return Ok(());
        };
        self.change(name, |package| package.loading = Some(version.clone()));
        let outcome = self.load(frame, name, &version, &script);
        self.change(name, |package| {
            package.loading = None;
            package.provided.take_if(|_| outcome.is_err());
        });
        outcome.map_err(|error| {
            error.with_context(format!("(\"package ifneeded {name} {version}\" script)"))
        })
    }

    fn load(&self, frame: &Frame, name: &str, version: &Version, script: &Value) -> Outcome<()> {
        let failed = format!("attempt to provide package {name} {version} failed: ");
        frame.at_top().eval(script).map_err(|jump| refuse_jump(jump, &failed))?;
        match self.provided(name) {
            Some(provided) if provided == *version => Ok(()),
            Some(other) => Err(coded(
                error!("{failed}package {name} {other} provided instead"),
                "WRONGPROVIDE",
            )),
            None => {
                Err(coded(error!("{failed}no version of package {name} provided"), "UNPROVIDED"))
            }
        }
    }
}

fn refuse_jump(exception: Exception, preamble: &str) -> Exception {
    match exception.status() {
        Status::Error | Status::Halt => exception,
        jump => coded(error!("{preamble}bad return code: {}", jump.number()), "BADRESULT"),
    }
}

fn coded(error: Exception, kind: &str) -> Exception {
    error.with_code(["TCL", "PACKAGE", kind])
}
