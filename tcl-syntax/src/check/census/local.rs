//! The locals of a proc: those that were meant to be links, and those that are used before they are set.

use super::super::finding::{Check, Finding, Policy};
use super::super::program::*;
use super::super::spelling;
use super::{Census, Occurrence, Owner, Variable, no_such_variable, predefined};
use crate::parameters::Parameter;
use crate::{list, name};
use foldhash::{HashMap, HashSet};

/// How many times each name follows a `$` in a body, and how many times it stands there at all.
type Counts<'s> = HashMap<&'s str, (usize, usize)>;

fn count_words(body: &str) -> Counts<'_> {
    let mut counts = Counts::default();
    for line in body.lines().filter(|line| !line.trim_start().starts_with('#')) {
        let mut is_read = false;
        for piece in line.split_inclusive(|it: char| !it.is_alphanumeric() && it != '_') {
            let word = piece.trim_end_matches(|it: char| !it.is_alphanumeric() && it != '_');
            if !word.is_empty() {
                let count = counts.entry(word).or_default();
                *count = (count.0 + usize::from(is_read), count.1 + 1);
            }
            is_read = piece.ends_with('$') || is_read && piece == "{";
        }
    }
    counts
}

impl<'p> Census<'p> {
    pub(super) fn check_locals(&mut self) {
        let (mut found, mut counts) = (Vec::new(), HashMap::<UnitId, Counts>::default());
        for (&(owner, symbol), uses) in &self.variables {
            let Owner::Frame(id) = owner else { continue };
            let (unit, name) = (&self.program.units[id.index()], self.text(symbol));
            if unit.parameter(name).is_some()
                || uses.iter().any(Occurrence::escapes)
                || self.sources.is_dependency(unit.text)
            {
                continue;
            }
            if let Some(idle) = Idle::of(uses) {
                let counts = counts
                    .entry(id)
                    .or_insert_with(|| count_words(unit.text.of(&self.sources.text)));
                found.extend(
                    self.missing_link(unit, (owner, symbol), idle, counts).map(|it| (uses[0], it)),
                );
            }
            if !self.open.contains(&owner) && !self.reached.contains(&symbol) {
                found.extend(self.unset_element(uses).or_else(|| empty_accumulator(name, uses)));
                found.extend(self.never_assigned(name, uses));
            }
        }
        self.report(found);
    }

    /// A local that does nothing useful, where a link of its name would.
    fn missing_link(
        &self,
        unit: &Unit,
        local: Variable,
        idle: Idle,
        counts: &Counts,
    ) -> Option<Finding> {
        let (name, uses) = (self.text(local.1), self.uses(local));
        let is_read_elsewhere = counts.get(name).is_some_and(|count| count.0 > 0);
        let is_seen = self.open.contains(&local.0) || self.reached.contains(&local.1);
        if idle == Idle::NeverRead && is_read_elsewhere || is_seen && idle != Idle::StartsEmpty {
            return None;
        }
        let is_declared = |owner| self.declared.contains(&(owner, local.1));
        let is_set = |owner| self.uses((owner, local.1)).iter().any(Occurrence::writes);
        let is_plain = uses[0].usage == Use::Write && !uses[0].is_element;
        // `set result [...]` is an old way to end a proc.
        let rest =
            self.sources.text.get(uses[uses.len() - 1].at.end..unit.text.end).unwrap_or_default();
        let is_result = is_plain
            && matches!(uses[0].value, Operand::Known(Value::Unknown | Value::Data))
            && !rest
                .trim_end_matches(|it: char| it == '}' || it.is_whitespace())
                .contains(['\n', ';']);
        let namespace = unit.namespace.map(Owner::Namespace).filter(|owner| *owner != self.global);
        let (meant, line) = if unit.class.is_some_and(|class| is_declared(Owner::Object(class))) {
            ("the object's variable", format!("my variable {name}"))
        } else if namespace.is_some_and(|it| is_declared(it) || is_set(it)) {
            ("the namespace's variable", format!("variable {name}"))
        } else if predefined(name)
            .is_some_and(|is_array| is_array || !is_plain || name.contains('_'))
            || namespace.is_none()
                && (is_declared(self.global) || is_set(self.global) && !is_result)
        {
            ("the global variable", format!("global {name}"))
        } else {
            let is_unused = |it: &&Parameter| !counts.contains_key(&*it.name);
            let links = self.link_names.get(&local.1).copied().filter(|_| !is_plain).unwrap_or(0);
            let mut unused = unit.parameters.iter().flat_map(|all| all.single()).filter(is_unused);
            match unused.find(|it| links > 0 || names_a_variable(&it.name, name)) {
                Some(parameter) => {
                    ("the caller's variable", format!("upvar 1 ${} {name}", parameter.name))
                }
                None if links > 1 => {
                    ("the link that it is in other procs", format!("upvar ... {name}"))
                }
                None => return None,
            }
        };
        let reason = match idle {
            Idle::NeverRead => "it is set here, and never read",
            Idle::NeverSet => "nothing here sets it",
            Idle::StartsEmpty => "it starts out unset at every call",
        };
        let message = format!("\"{name}\" is a local here, not {meant}");
        Some(
            Finding::warning(Check::MissingLink, uses[0].at, message)
                .because(reason)
                .help(format!("add `{line}` above this")),
        )
    }

    /// A read of an element of an array whose keys are all literal, and none of them that one.
    fn unset_element(&self, uses: &[Occurrence]) -> Option<(Occurrence, Finding)> {
        let key = |it: &Occurrence| Some(name::split_element(self.text(it.name?))?.1);
        let mut keys = Vec::new();
        for other in uses.iter().filter(|it| !it.reads() && !it.removes()) {
            match (other.usage, other.value) {
                (Use::Fill(_), Operand::Known(Value::Text(pairs))) => {
                    keys.extend(list::split(self.text(pairs)).ok()?.into_iter().step_by(2))
                }
                _ => keys.push(key(other)?.into()),
            }
        }
        let known: HashSet<&str> = keys.iter().map(|key| &**key).collect();
        let read = uses.iter().find(|it| {
            it.reads() && !known.is_empty() && key(it).is_some_and(|key| !known.contains(key))
        })?;
        let help = match spelling::nearest(key(read)?, known.iter().copied()) {
            Some(near) => format!("did you mean the key `{near}`?"),
            None => {
                "set the element first, or link the array if it belongs to somebody else".to_owned()
            }
        };
        let message = format!("can't read \"{}\": no such element in array", self.text(read.name?));
        let finding = Finding::likely(Check::UndefinedVariable, read.at, message)
            .because("nothing in this body sets that element");
        Some((*read, finding.help(help)))
    }

    /// A `$` on a local that nothing in the body sets. No `catch` is there to test for that.
    fn never_assigned(&self, name: &str, uses: &[Occurrence]) -> Option<(Occurrence, Finding)> {
        let is_substituted = |it: &&Occurrence| it.at.of(&self.sources.text).starts_with('$');
        let read =
            *uses.iter().find(is_substituted).filter(|_| uses.iter().all(Occurrence::reads))?;
        let written = read
            .name
            .map_or(read.at.of(&self.sources.text).trim_start_matches('$'), |it| self.text(it));
        let finding = no_such_variable(read.at, written)
            .because(format!(
                "nothing in this body sets `{name}`, and the `catch` around this hides that"
            ))
            .help("check its name, or link it with `global`, `variable` or `upvar`");
        let is_hidden =
            read.policy.handled && !read.policy.reported && uses.iter().all(|it| it.policy.handled);
        is_hidden.then_some((
            Occurrence { policy: Policy { reported: true, ..read.policy }, ..read },
            finding,
        ))
    }
}

/// How the uses of a local show that it achieves nothing.
#[derive(Clone, Copy, PartialEq)]
enum Idle {
    NeverRead,
    NeverSet,
    /// It is asked about, unset or counted in before anything can have set it.
    StartsEmpty,
}

impl Idle {
    fn of(uses: &[Occurrence]) -> Option<Idle> {
        let (first, is_stored) = (&uses[0], |it: &Occurrence| {
            it.writes() && !matches!(it.usage, Use::Receive | Use::MayWrite)
        });
        if uses.iter().all(|it| it.writes() || it.removes()) && uses.iter().any(is_stored) {
            Some(Idle::NeverRead)
        } else if first.reads() {
            None
        } else if !uses.iter().any(Occurrence::writes) {
            Some(Idle::NeverSet)
        } else {
            let is_counter =
                first.usage == Use::Increment || first.usage == Use::Append && first.is_element;
            (!first.in_loop && (first.asks() || is_counter)).then_some(Idle::StartsEmpty)
        }
    }
}

/// Whether a parameter is called as one is that holds the name of the variable `local`.
fn names_a_variable(parameter: &str, local: &str) -> bool {
    let (parameter, local) = (parameter.to_lowercase(), local.to_lowercase());
    let rest = parameter
        .strip_prefix(&local)
        .or(parameter.strip_suffix(&local))
        .map(|it| it.trim_matches('_'));
    matches!(rest, Some("" | "v" | "n" | "name" | "ref"))
        || parameter.ends_with("var")
        || parameter.ends_with("varname")
}

/// A read of a list or a text that is only added to under a test in a loop.
fn empty_accumulator(name: &str, uses: &[Occurrence]) -> Option<(Occurrence, Finding)> {
    let [added, read, rest @ ..] = uses else { return None };
    let is_fault = added.usage == Use::Append
        && added.in_loop
        && added.is_conditional
        && !added.is_element
        && read.reads()
        && !read.in_loop
        && !read.is_conditional
        && rest.iter().all(Occurrence::reads);
    let finding = || {
        no_such_variable(read.at, name)
            .because(format!("`{name}` does not exist unless the loop adds to it"))
            .note(added.at, "only this sets it")
            .help(format!("put `set {name} {{}}` before the loop"))
    };
    is_fault.then(|| (*read, finding()))
}
