//! The variables of namespaces and objects: those that nothing sets, and those used in two ways.

use super::super::finding::{Check, Finding};
use super::super::program::*;
use super::super::spelling;
use super::super::symbol::Symbol;
use super::{Census, Occurrence, Owner, Variable, no_such_variable, predefined};
use foldhash::{HashMap, HashSet};

/// Suggestions are looked for among this many names.
const MOST_NAMES: usize = 300;

impl Census<'_> {
    pub(super) fn check_shared(&mut self) {
        // The names that each owner is known to have, and those that any may have.
        let (mut members, mut anywhere) = (HashMap::<_, Vec<_>>::default(), HashSet::default());
        for (&(owner, name), uses) in &self.variables {
            if !matches!(owner, Owner::Frame(_))
                && uses.iter().any(|it| it.writes() || it.escapes())
            {
                members.entry(owner).or_default().push(name);
                anywhere.insert(name);
            }
        }
        let mut found = Vec::new();
        for (&variable, uses) in
            self.variables.iter().filter(|it| !matches!(it.0.0, Owner::Frame(_)))
        {
            let names = members
                .get(&variable.0)
                .filter(|all| all.len() < MOST_NAMES)
                .map_or(&[][..], Vec::as_slice);
            found.extend(
                uses.iter()
                    .filter_map(|read| Some((*read, self.wrong_frame(variable, read, &anywhere)?)))
                    .next()
                    .or_else(|| self.never_set(variable, uses, names))
                    .or_else(|| self.falls_back(variable, uses))
                    .or_else(|| self.two_kinds(variable, uses)),
            );
            found.extend(uses.iter().filter_map(|it| Some((*it, self.second_name(variable, it)?))));
        }
        self.report(found);
    }

    /// A read, in a script that a proc runs elsewhere, of what only that proc has.
    fn wrong_frame(
        &self,
        (owner, symbol): Variable,
        read: &Occurrence,
        anywhere: &HashSet<Symbol>,
    ) -> Option<Finding> {
        if !read.reads() || !read.is_direct || anywhere.contains(&symbol) {
            return None;
        }
        let name = self.text(symbol);
        let id = self.program.units[read.unit.index()].scheduler.unwrap_or(read.unit);
        let (unit, local) =
            (&self.program.units[id.index()], self.uses((Owner::Frame(id), symbol)));
        let parameter = unit.parameter(name);
        let origin =
            parameter.map(|it| it.at).or(local.iter().find(|it| it.writes()).map(|it| it.at))?;
        // A caller may well have a variable of the same name, so that counts only if this one is idle.
        let is_caller = owner == Owner::Unknown && !read.in_namespace;
        if is_caller && local.iter().any(Occurrence::reads) || predefined(name).is_some() {
            return None;
        }
        let finding = no_such_variable(read.at, name)
            .because("this script is in braces, and runs in another frame than the proc's")
            .note(origin, "the proc's variable is here")
            .help(format!(
                "build the command with `[list ...]`, so that `${name}` is substituted in the proc"
            ));
        Some(finding)
    }

    fn never_set(
        &self,
        (owner, symbol): Variable,
        uses: &[Occurrence],
        members: &[Symbol],
    ) -> Option<(Occurrence, Finding)> {
        let Owner::Namespace(path) = owner else { return None };
        let read = uses.iter().find(|it| it.reads() && !it.policy.handled)?;
        let is_set = |owner| {
            self.uses((owner, symbol)).iter().any(|it| !it.reads() && it.usage != Use::Link)
        };
        let (name, path) = (self.text(symbol), self.text(path));
        if is_set(owner)
            || is_set(Owner::Unknown)
            || self.program.data.contains(&symbol)
            || predefined(name).is_some()
        {
            return None;
        }
        let own = self.program.units[read.unit.index()].namespace.map(Owner::Namespace);
        let near =
            members.iter().map(|it| self.text(*it)).filter(|it| spelling::is_slip(name, it)).min();
        let is_whole = self.commands.namespaces.is_created(path)
            && !self.open.contains(&owner)
            && !self.commands.loads.other_files
            && !self.program.is_fragment
            && !self.program.computed_members.iter().any(|it| path.ends_with(&**it));
        let help = match near {
            _ if read.is_direct && is_set(self.global) => return None,
            _ if owner == self.global && own.is_some_and(is_set) => {
                format!(
                    "`{name}` is the namespace's own: use `variable {name}`, which `global` and `::` do not reach"
                )
            }
            Some(near) => format!("did you mean `{near}`?"),
            // Rust or an earlier script may set a global.
            None if is_whole && !read.is_direct => {
                format!("give it a value in `namespace eval {path}`: `variable {name} ...`")
            }
            None => return None,
        };
        let written = read.name.map_or(name, |it| self.text(it));
        let finding = no_such_variable(read.at, written)
            .because(format!("nothing in the script sets `{path}::{name}`"));
        Some((*read, finding.help(help)))
    }

    /// A write in `namespace eval` to a name that the namespace has not declared, and a global has.
    fn falls_back(&self, variable: Variable, uses: &[Occurrence]) -> Option<(Occurrence, Finding)> {
        let (Owner::Namespace(_), false) = (variable.0, variable.0 == self.global) else {
            return None;
        };
        let (write, name) =
            (uses.iter().find(|it| it.is_direct && it.writes())?, self.text(variable.1));
        let is_earlier = |it: &&Occurrence| it.unit == write.unit && it.at < write.at;
        let globals = self.uses((self.global, variable.1));
        let global = globals
            .iter()
            .take(MOST_NAMES)
            .filter(is_earlier)
            .find(|it| it.writes() && !it.is_conditional);
        let is_array = global.and_then(is_array).or(predefined(name).filter(|it| *it))?;
        let is_declared = uses.iter().any(|it| {
            it.usage == Use::Link && it.unit == write.unit
                || !it.is_direct && it.writes() && is_earlier(&it)
        });
        if is_declared || globals.iter().any(Occurrence::removes) {
            return None;
        }
        let finding = match self::is_array(write)? == is_array {
            true if global.is_none() || write.usage != Use::Write || write.is_element => {
                return None;
            }
            true => Finding::warning(
                Check::MissingLink,
                write.at,
                format!("this sets the global variable \"{name}\""),
            ),
            false => self.misuse(write, name, is_array),
        };
        let finding = global.iter().fold(finding, |finding, it| finding.note(it.at, "the global is set here"))
            .because("in `namespace eval`, a name that the namespace has not declared finds a global variable")
            .help(format!("put `variable {name}` first"));
        Some((*write, finding))
    }

    /// A variable that one body makes a scalar and another uses as an array, or the reverse.
    fn two_kinds(
        &self,
        (owner, symbol): Variable,
        uses: &[Occurrence],
    ) -> Option<(Occurrence, Finding)> {
        let name = self.text(symbol);
        let is_lasting = !self.removed.contains(&symbol) && !uses.iter().any(Occurrence::escapes);
        if owner == self.global && predefined(name) == Some(true) {
            let wrong = uses
                .iter()
                .find(|it| is_array(it) == Some(false))
                .filter(|_| !self.removed.contains(&symbol))?;
            let help = match wrong.reads() {
                true => format!("read one element, or `array get {name}`"),
                false => "choose another name".to_owned(),
            };
            return Some((
                *wrong,
                self.misuse(wrong, name, true)
                    .because(format!("`{name}` is an array that Tcl makes"))
                    .help(help),
            ));
        }
        let first = uses
            .iter()
            .filter(|it| it.writes() && is_array(it).is_some())
            .min_by_key(|it| (it.unit != UnitId::TOP, it.at))?;
        let kind = is_array(first).filter(|_| is_lasting && owner != Owner::Unknown)?;
        let is_sure = |it: &Occurrence| {
            !it.is_direct || owner == self.global || self.declared.contains(&(owner, symbol))
        };
        let wrong = uses.iter().find(|it| {
            it.unit != first.unit && is_array(it) == Some(!kind) && is_sure(it) && is_sure(first)
        })?;
        let (made, help) = match kind {
            true => ("an array", "use one of its elements, or another name".to_owned()),
            false => (
                "a scalar",
                format!("start it with `array set {name} {{}}`, or use `dict` throughout"),
            ),
        };
        let finding = self
            .misuse(wrong, name, kind)
            .because(format!("`{name}` is {made}, and nothing unsets it"))
            .note(first.at, format!("it is made {made} here"));
        Some((*wrong, finding.help(help)))
    }

    fn misuse(&self, wrong: &Occurrence, name: &str, is_array: bool) -> Finding {
        let verb = if wrong.reads() { "read" } else { "set" };
        let written = wrong.name.map_or(format!("{name}(...)"), |it| self.text(it).to_owned());
        let problem = if is_array { "variable is array" } else { "variable isn't array" };
        Finding::likely(
            Check::ArrayMisuse,
            wrong.at,
            format!("can't {verb} \"{written}\": {problem}"),
        )
    }

    /// `variable a b` in a proc, where `b` is another of the namespace's variables.
    fn second_name(&self, (owner, symbol): Variable, write: &Occurrence) -> Option<Finding> {
        let Operand::Known(Value::Text(value)) = write.value else { return None };
        let is_fault = value != symbol
            && self.program.initialised.contains(&write.at)
            && self.declared.contains(&(owner, value))
            && !write.is_direct;
        let (name, value) = (self.text(symbol), self.text(value));
        is_fault.then(|| {
            Finding::warning(
                Check::MissingLink,
                write.at,
                format!("this sets \"{name}\" to the word \"{value}\""),
            )
            .because("unlike `global`, `variable` takes names and values in turn")
            .help(format!("write `variable {name}; variable {value}`"))
        })
    }
}

/// Whether a use needs an array or a scalar, if it needs either.
fn is_array(occurrence: &Occurrence) -> Option<bool> {
    match occurrence.usage {
        Use::Fill(_) | Use::Print => Some(true),
        Use::MayWrite => None,
        _ => (occurrence.reads() || occurrence.writes()).then_some(occurrence.is_element),
    }
}
