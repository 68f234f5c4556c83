//! The subcommands of an ensemble, and finding the one that a word means.

use super::Options;
use crate::engine::command::Stem;
use crate::engine::namespace::{Namespace, VISIT_WORK};
use crate::limit::memory::Charge;
use crate::limit::work;
use crate::value::{Exception, Table, Value, error};

/// An ensemble's subcommands at one moment.
pub(super) struct Menu {
    /// Sorted by name.
    choices: Vec<Choice>,
    /// The place of each among the choices.
    places: Table<usize>,
    /// How many arguments come before the subcommand.
    pub(super) parameters: usize,
    exact: bool,
    /// The revision of the namespace, if the choices are its exports.
    revision: Option<u64>,
    _memory: Charge,
}

/// One subcommand.
pub(super) struct Choice {
    pub(super) name: Value,
    /// The words that it stands for.
    pub(super) stem: Stem,
}

impl Menu {
    pub(super) fn new(namespace: &Namespace, options: &Options) -> Menu {
        let map = options.map.dict().ok();
        let listed = options.subcommands.list().unwrap_or_default();
        let mut names: Vec<Value> = match map {
            Some(map) if listed.is_empty() => map.keys().cloned().collect(),
            _ => listed.to_vec(),
        };
        let revision = names.is_empty().then(|| namespace.revision());
        if revision.is_some() {
            names = namespace.exported("*");
        }
        names.sort_by_cached_key(Value::to_string);
        names.dedup();
        let choice = |name: Value| {
            let prefix = match map.and_then(|map| map.get(&name)?.list().ok()) {
                Some(prefix) if !prefix.is_empty() => prefix.to_vec(),
                _ if revision.is_some() => vec![namespace.qualify(&name.text())],
                _ => vec![name.clone()],
            };
            Choice { name, stem: Stem::new(prefix) }
        };
        let mut places = Table::with_capacity(names.len());
        names.iter().zip(0..).for_each(|(name, place)| _ = places.insert(name.clone(), place));
        work::charge(names.len() * 8 * VISIT_WORK);
        Menu {
            _memory: Charge::new(names.len() * 2 * size_of::<Choice>()),
            places,
            choices: names.into_iter().map(choice).collect(),
            parameters: options.parameters.list().map_or(0, <[Value]>::len),
            exact: options.exact,
            revision,
        }
    }

    #[inline]
    pub(super) fn is_current(&self, namespace: &Namespace) -> bool {
        self.revision.is_none_or(|revision| revision == namespace.revision())
    }

    /// The subcommand that `word` is or abbreviates.
    #[inline]
    pub(super) fn choose(&self, word: &Value) -> Option<&Choice> {
        match self.places.get(word) {
            Some(place) => self.choices.get(*place),
            None if self.exact => None,
            None => self.complete(&word.text()),
        }
    }

    /// The only subcommand that starts with `prefix`.
    #[inline(never)]
    fn complete(&self, prefix: &str) -> Option<&Choice> {
        let place = self.choices.partition_point(|choice| *choice.name.text() < *prefix);
        let extends = |choice: &&Choice| choice.name.text().starts_with(prefix);
        let is_ambiguous = self.choices.get(place + 1).filter(extends).is_some();
        self.choices.get(place).filter(|choice| extends(choice) && !is_ambiguous)
    }

    /// The error for a word that means no subcommand.
    pub(super) fn refuse(&self, namespace: &Namespace, word: &Value) -> Exception {
        work::charge(self.choices.len() * VISIT_WORK);
        let names: Vec<_> = self.choices.iter().map(|choice| choice.name.to_string()).collect();
        let problem = if self.exact { "unknown" } else { "unknown or ambiguous" };
        let error = match names.as_slice() {
            [] => error!(
                "unknown subcommand \"{word}\": namespace {} does not export any commands",
                namespace.name()
            ),
            [only] => error!("{problem} subcommand \"{word}\": must be {only}"),
            [most @ .., last] => {
                error!("{problem} subcommand \"{word}\": must be {}, or {last}", most.join(", "))
            }
        };
        error.with_code(["TCL", "LOOKUP", "SUBCOMMAND", &word.text()])
    }
}
