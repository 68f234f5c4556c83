//! Packages: which are loaded, and which scripts would load others.
//!
//! `package require` only consults this registry. When that has nothing suitable it calls the
//! `package unknown` command, whose default fills the registry from the file system: first from the
//! module path ([`module`]), then from the index files along `auto_path` ([`index`]).

pub(crate) mod index;
pub(crate) mod module;
mod version;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use tcl_syntax::list;
pub(crate) use version::{Requirement, Version};

use crate::engine::{Frame, Vm};
use crate::system::environment;
use crate::system::globals::PATCH_LEVEL;
use crate::value::exception::Status;
use crate::value::{Exception, Outcome, Value, error};

/// The version of TclOO.
pub(crate) const OBJECT_SYSTEM_VERSION: &str = "1.1.0";

/// What every interpreter provides.
const BUILT_IN: &[(&str, &str)] = &[("Tcl", PATCH_LEVEL), ("TclOO", OBJECT_SYSTEM_VERSION)];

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
}

#[derive(Default)]
struct Package {
    provided: Option<Version>,
    /// The `ifneeded` scripts, in the order in which they were given.
    offers: Vec<(Version, Value)>,
    /// The version whose script is running.
    loading: Option<Version>,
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
        change(self.packages.borrow_mut().entry(name.into()).or_default())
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
    pub(crate) fn offers(&self, name: &str) -> Vec<(Version, Value)> {
        self.packages.borrow().get(name).map(|package| package.offers.clone()).unwrap_or_default()
    }

    /// Records the script that loads a version.
    pub(crate) fn offer(&self, name: &str, version: Version, script: Value) {
        self.change(name, |package| match package.offers.iter_mut().find(|it| it.0 == version) {
            Some(offer) => offer.1 = script,
            None => package.offers.push((version, script)),
        });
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
        let outcome = frame.global().eval(&script.into()).map_err(|jump| refuse_jump(jump, ""));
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
        let suitable = self.offers(name).into_iter().filter(|it| Requirement::any(wanted, &it.0));
        let best = suitable.max_by_key(|it| (stable_first && it.0.is_stable(), it.0.clone()));
        let Some((version, script)) = best else { return Ok(()) };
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
        frame.global().eval(script).map_err(|jump| refuse_jump(jump, &failed))?;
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
