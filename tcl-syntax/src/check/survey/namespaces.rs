//! Namespaces: what they export and import, their paths, and their ensembles.

use super::commands::Definition;
use super::{Commands, Context, Survey, Trust, home, path};
use crate::tree::Word;
use crate::{glob, list, name, signature};
use foldhash::{HashMap, HashSet};
use std::collections::BTreeMap;

/// What is known of the namespaces of a program.
#[derive(Default)]
pub struct Namespaces {
    /// The paths that `namespace eval` is given, and those around them.
    pub(super) created: HashSet<String>,
    /// The last parts of those.
    names: HashSet<String>,
    has_computed_names: bool,
    /// The patterns that each is sure to export.
    exports: HashMap<String, Vec<String>>,
    /// Those that may export more.
    may_export: HashSet<Option<String>>,
    /// The last names of the commands that the program defines in each.
    members: HashMap<String, HashSet<String>>,
    /// Those that look for commands in others.
    pub(super) searching: HashSet<Option<String>>,
    /// Those of them that may find commands which the program does not show.
    pub(super) open: HashSet<Option<String>>,
    /// The patterns of `namespace import`, and the namespaces of `namespace path`, with where each is used.
    imports: Vec<(Option<String>, String)>,
    paths: Vec<(Option<String>, String)>,
    ensembles: Vec<Ensemble>,
}

/// An ensemble whose subcommands are all known.
struct Ensemble {
    namespace: String,
    /// The command of each subcommand, unless they are the exported ones. One with arguments is empty.
    map: BTreeMap<String, String>,
}

fn matches(pattern: &str, name: &str) -> bool {
    glob::matches(pattern, name, glob::Case::Sensitive)
}

impl Namespaces {
    pub(super) fn create(&mut self, path: Option<&str>) {
        self.has_computed_names |= path.is_none();
        let mut path = path.unwrap_or_default();
        while !path.is_empty() && self.created.insert(path.to_owned()) {
            self.names.insert(name::tail(path).to_owned());
            path = name::qualifiers(path);
        }
    }

    pub fn is_created(&self, path: &str) -> bool {
        self.created.contains(path)
    }

    fn is_exported(&self, namespace: &str, name: &str) -> bool {
        self.exports.get(namespace).is_some_and(|all| all.iter().any(|it| matches(it, name)))
    }

    fn knows_exports(&self, namespace: &str) -> bool {
        !self.may_export.contains(&None) && !self.may_export.contains(&Some(namespace.to_owned()))
    }

    /// The namespace that `pattern` imports from, and its commands that match.
    fn origin(&self, pattern: &str, importer: Option<&str>) -> Option<(&str, Vec<&str>)> {
        let origins = [home(pattern, importer), home(pattern, Some(""))].into_iter().flatten();
        let (origin, names) = origins.into_iter().find_map(|it| self.members.get_key_value(&it))?;
        let wanted = name::tail(pattern);
        let found = match wanted.contains(['*', '?', '[', '\\']) {
            true => names.iter().filter(|name| matches(wanted, name)).map(String::as_str).collect(),
            false => names.get(wanted).map(String::as_str).into_iter().collect(),
        };
        Some((origin, found))
    }

    /// Each command that `pattern` names, and whether it is exported, if that is known.
    pub fn imported(&self, pattern: &str, importer: Option<&str>) -> Vec<(&str, bool)> {
        let origin = self.origin(pattern, importer).filter(|it| self.knows_exports(it.0));
        let (origin, names) = origin.unwrap_or_default();
        names.into_iter().map(|name| (name, self.is_exported(origin, name))).collect()
    }
}

impl Commands {
    /// Whether a namespace whose path ends as `qualifiers` does may exist.
    pub fn may_exist(&self, qualifiers: &str) -> bool {
        let is_predefined =
            matches!(name::segments(qualifiers).next(), None | Some("tcl" | "oo" | "zlib" | "pkg"));
        let Namespaces { names, has_computed_names, .. } = &self.namespaces;
        is_predefined
            || *has_computed_names
            || self.loads.is_unseen()
            || names.contains(name::tail(qualifiers))
    }

    /// Whether code that is out of sight, or a computed name, may give an ensemble the subcommand `word`.
    pub fn may_gain_subcommands(&self, ensemble: usize, word: &str) -> bool {
        let is_exporting = self.namespaces.ensembles[ensemble].map.is_empty();
        is_exporting
            && (self.loads.other_files
                || self.added.matches(word)
                || self.replaced.matches(word)
                || self.changed.contains(word)
                || self.definitions.get(word).is_some_and(|all| all.contains_key(&None)))
    }

    /// The subcommands of an ensemble and the full names of their commands, if they are known.
    pub fn subcommands(&self, ensemble: usize) -> Option<BTreeMap<&str, String>> {
        let (all, Ensemble { namespace, map }) =
            (&self.namespaces, &self.namespaces.ensembles[ensemble]);
        if !map.is_empty() {
            return Some(map.iter().map(|(name, target)| (&**name, target.clone())).collect());
        }
        let names = all.members.get(namespace).filter(|_| all.knows_exports(namespace))?.iter();
        let names = names.filter(|name| all.is_exported(namespace, name));
        Some(names.map(|name| (&**name, format!("::{namespace}::{name}"))).collect())
    }
}

impl Survey<'_> {
    /// Surveys a subcommand of `namespace`.
    pub(super) fn namespace(&mut self, command: &str, args: &[Word<'_>], context: &Context) {
        let (all, current) = (&mut self.commands.namespaces, context.namespace.as_deref());
        let here = current.map(str::to_owned);
        match (command, args) {
            ("namespace eval", [name, _, ..]) => match name.literal() {
                Some(name) => all.create(path(name, current.or(Some(""))).as_deref()),
                None => all.create(None),
            },
            ("namespace ensemble create", _) => self.ensemble(args, current),
            ("namespace ensemble configure", [name, option, rest @ ..])
                if option.expand || !rest.is_empty() =>
            {
                self.commands.extends_ensembles |= name.literal().is_none() && !self.is_dependency;
                let name = name.literal().map(|name| name::tail(name).to_owned());
                self.commands.changed.extend(name);
            }
            // What a package does in namespaces of unknown names is taken to concern its own.
            ("namespace import" | "namespace path", _)
                if current.is_none() && self.is_dependency => {}
            ("namespace import", _) => {
                let is_forced = args.first().and_then(Word::literal) == Some("-force");
                for word in &args[usize::from(is_forced)..] {
                    let computed = || format!("*::{}", super::definitions::tail_pattern(word));
                    let pattern = word.literal().map_or_else(computed, str::to_owned);
                    // Only a forced import can hide a global command.
                    if (is_forced || current.is_some_and(|it| !it.is_empty()))
                        && pattern.ends_with('*')
                    {
                        all.paths.push((here.clone(), name::qualifiers(&pattern).to_owned()));
                    }
                    all.imports.push((here.clone(), pattern));
                }
            }
            ("namespace export", _) => {
                let is_plain = args.iter().all(|it| it.literal().is_some_and(|it| it != "-clear"));
                if !(is_plain && context.trust == Trust::Certain && current.is_some()
                    || current.is_none() && self.is_dependency)
                {
                    all.may_export.insert(here.clone());
                }
                if let (Some(here), Trust::Certain) = (here, context.trust) {
                    let patterns = args.iter().filter_map(Word::literal).map(str::to_owned);
                    all.exports.entry(here).or_default().extend(patterns);
                }
            }
            ("namespace path", [list]) => {
                all.searching.insert(here.clone());
                let paths = list.literal().unwrap_or("*").split_whitespace();
                all.paths.extend(paths.clone().map(|path| (here.clone(), path.to_owned())));
                // The namespace of a built-in ensemble holds its subcommands, and some hide built-ins.
                let ensembles = paths.filter_map(|path| Some(path.split_once("tcl::")?.1));
                for row in ensembles.flat_map(signature::subcommands) {
                    self.commands.define(row.word(), here.clone(), Definition::Other);
                }
            }
            ("namespace unknown", [_]) if !self.is_dependency => {
                self.commands.handles_unknown = true
            }
            _ => {}
        }
    }

    fn ensemble(&mut self, options: &[Word<'_>], namespace: Option<&str>) {
        let ensembles = &mut self.commands.namespaces.ensembles;
        let known = namespace.and_then(|namespace| known_ensemble(options, namespace));
        let definition = known.map_or(Definition::Other, |ensemble| {
            ensembles.push(ensemble);
            Definition::Ensemble(ensembles.len() - 1)
        });
        let names_command = |word: &Word<'_>| word.literal().is_some_and(|o| o.starts_with("-c"));
        match (options.chunks(2).find(|pair| names_command(&pair[0])), namespace) {
            (Some([_, name]), _) => self.create(name, namespace, definition),
            (_, Some(path)) => {
                self.commands.define(name::tail(path), home(path, Some("")), definition)
            }
            (_, None) => self.commands.added.add("*".into()),
        }
    }

    /// Makes the imports, now that the commands of every namespace are known.
    pub(super) fn import_all(&mut self) {
        let Commands { namespaces: all, definitions, changed, .. } = &mut self.commands;
        for (tail, homes) in &*definitions {
            for path in homes.keys().flatten() {
                all.members.entry(path.clone()).or_default().insert(tail.clone());
            }
        }
        // A built-in ensemble's subcommands are the commands of a namespace under `::tcl`.
        let ensembles = all.members.keys().filter_map(|path| path.strip_prefix("tcl::"));
        changed.extend(ensembles.map(str::to_owned));
        for (user, path) in std::mem::take(&mut all.paths) {
            let is_known = path.contains("tcl::")
                || all.origin(&format!("{path}::_"), user.as_deref()).is_some();
            all.open.extend((!is_known).then_some(user));
        }
        let (mut imports, mut seen) = (std::mem::take(&mut all.imports), HashSet::default());
        imports.retain(|import| seen.insert(import.clone()));
        for (importer, pattern) in imports {
            self.import(importer, &pattern);
        }
    }

    fn import(&mut self, importer: Option<String>, pattern: &str) {
        let (commands, wanted) = (&mut self.commands, name::tail(pattern));
        let mut found = Vec::new();
        match commands.namespaces.origin(pattern, importer.as_deref()) {
            None if wanted.contains(['*', '?', '[']) => {
                _ = commands.namespaces.searching.insert(importer.clone())
            }
            Some((origin, names)) if !names.is_empty() => {
                for name in names {
                    let definition = commands.definitions[name][&Some(origin.to_owned())];
                    if commands.namespaces.is_exported(origin, name) {
                        found.push((name.to_owned(), definition));
                    } else if name == wanted || !commands.namespaces.knows_exports(origin) {
                        found.push((name.to_owned(), Definition::Other));
                    }
                }
            }
            _ => found.push((wanted.to_owned(), Definition::Other)),
        }
        found.into_iter().for_each(|(name, it)| commands.define(&name, importer.clone(), it));
    }
}

fn known_ensemble(options: &[Word<'_>], namespace: &str) -> Option<Ensemble> {
    let (mut map, mut names) = (BTreeMap::new(), None);
    let target = |name: &str| format!("::{}", name::qualify(namespace, name));
    for pair in options.chunks(2) {
        match (pair[0].literal()?, pair.get(1)?.literal().map(list::split)) {
            ("-command" | "-prefixes", _) => {}
            ("-subcommands", Some(Ok(list))) => names = Some(list),
            ("-map", Some(Ok(list))) => {
                for [name, prefix] in list.as_chunks().0 {
                    let is_plain = !prefix.contains(char::is_whitespace);
                    map.insert(
                        name.to_string(),
                        if is_plain { target(prefix) } else { String::new() },
                    );
                }
            }
            _ => return None,
        }
    }
    if let Some(names) = names {
        let entry =
            |name: &str| (name.to_owned(), map.get(name).cloned().unwrap_or_else(|| target(name)));
        map = names.iter().map(|name| entry(name)).collect();
    }
    Some(Ensemble { namespace: namespace.to_owned(), map })
}
