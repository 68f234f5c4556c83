//! The commands that define, move, import or hide other commands.

use super::super::directive::Header;
use super::super::input::{Command, Interpreter};
use super::commands::{Class, Definitions, Proc};
use super::{Commands, Context, Survey, Trust, home};
use crate::parameters::Parameters;
use crate::tree::{Part, Word};
use crate::{glob, name, parse, signature};
use foldhash::{HashMap, HashSet};

/// The last names of the commands that the script defines in each namespace.
type Members = HashMap<String, HashSet<String>>;

/// What may become of a command that already has the name of a new one.
#[derive(Clone, Copy, PartialEq)]
enum Existing {
    Replaced,
    /// Objects and coroutines are given fresh names.
    Kept,
}

fn is_global(homes: &Definitions) -> bool {
    homes.contains_key(&None) || homes.contains_key(&Some(String::new()))
}

/// A glob pattern for the last part of a computed name.
fn tail_pattern(word: &Word<'_>) -> String {
    let pieces = word.parts.iter().map(|part| match part {
        Part::Text(text) if !word.expand => text.replace(['[', '\\'], "?"),
        _ => "*".to_owned(),
    });
    name::tail(&pieces.collect::<String>()).to_owned()
}

/// The literal end of a path, as in `$folder/util.tcl` or `[file join $folder util.tcl]`.
fn ending<'w>(path: &'w Word<'_>) -> Option<&'w str> {
    match (path.literal(), path.parts.last()?) {
        (Some(text), _) => Some(text),
        (_, Part::Text(text)) => text.contains('/').then_some(text),
        (_, Part::Script(script)) => match signature::called(&script.commands.last()?.words)? {
            (row, [.., last]) if matches!(row.name, "file join" | "file normalize") => {
                crate::stack::guard(|| ending(last))
            }
            _ => None,
        },
        _ => None,
    }
}

impl Survey<'_> {
    /// Notes the commands that come from outside the program.
    pub(super) fn outside(&mut self, header: &Header, interpreter: Option<&Interpreter>) {
        let commands = &mut self.commands;
        for Command { name, arity } in interpreter.iter().flat_map(|it| &it.commands) {
            commands.define(name::tail(name), home(name, Some("")), None);
            commands.arities.extend(arity.clone().map(|it| (name::qualify("", name), it)));
        }
        let absent = interpreter.iter().flat_map(|it| &it.absent);
        commands.absent.extend(absent.map(|name| name::qualify("", name)));
        for name in &header.commands {
            match name::tail(name) {
                pattern if pattern.contains('*') => commands.added.add(pattern.into()),
                tail => commands.define(tail, home(name, Some("")), None),
            }
        }
    }

    /// Notes the namespace in which `source` runs the file at `path`.
    fn source(&mut self, path: &Word<'_>, context: &Context) {
        self.commands.loads_code = true;
        let Some(namespace) = context.namespace.as_deref().filter(|it| !it.is_empty()) else {
            return;
        };
        match ending(path).map(|ending| self.sources.find(ending, path.span)) {
            Some(Some(file)) => self.commands.homes[file] = Some(namespace.to_owned()),
            None if !self.is_dependency => {
                let files = self.commands.homes.iter_mut().zip(self.sources.files).skip(1);
                let others =
                    files.filter(|(home, file)| home.as_deref() == Some("") && !file.is_dependency);
                others.for_each(|(home, _)| *home = None);
            }
            _ => {}
        }
    }

    pub(super) fn definition(&mut self, words: &[Word<'_>], context: &Context) {
        let Some((row, args)) = signature::called(words) else {
            if let [_, method, object, ..] = words
                && method.literal() == Some("create")
            {
                self.unknown_command(object, Existing::Kept, None);
            }
            return;
        };
        let namespace = context.namespace.as_deref();
        match (row.name, args) {
            ("proc", [name, parameters, _]) => self.proc(name, parameters, context),
            ("proc" | "rename", _) => {
                for name in args.iter().take(if row.name == "proc" { 1 } else { 2 }) {
                    self.unknown_command(name, Existing::Replaced, None);
                }
            }
            ("interp alias" | "interp hide" | "interp expose", [child, name, rest @ ..])
                if child.literal() == Some("") =>
            {
                self.unknown_command(name, Existing::Replaced, Some(""));
                if let ("interp expose", [name]) = (row.name, rest) {
                    self.unknown_command(name, Existing::Replaced, Some(""));
                }
            }
            ("interp alias", [child, name, ..]) if child.literal().is_none() => {
                self.unknown_command(name, Existing::Kept, Some(""));
            }
            ("interp create", [.., name]) => self.unknown_command(name, Existing::Kept, None),
            ("coroutine", [name, ..]) | ("oo::copy", [_, name, ..]) => {
                self.unknown_command(name, Existing::Kept, namespace);
            }
            ("oo::class" | "oo::object", [method, name, rest @ ..])
                if method.literal() == Some("create") =>
            {
                self.unknown_command(name, Existing::Kept, namespace);
                if name.literal().is_some() {
                    self.class(name).created = true;
                    self.declarations(name, rest, context);
                }
            }
            ("oo::define", [class, rest @ ..]) => self.declarations(class, rest, context),
            ("namespace ensemble create", _) => self.ensemble(args, namespace),
            ("namespace ensemble configure", [name, _, _, ..]) if name.literal().is_some() => {
                self.unknown_command(name, Existing::Replaced, None);
            }
            ("namespace import", _) => {
                for word in args.iter().filter(|word| word.literal() != Some("-force")) {
                    let computed = || format!("*::{}", tail_pattern(word));
                    let pattern = word.literal().map_or_else(computed, str::to_owned);
                    self.imports.push((namespace.map(str::to_owned), pattern));
                }
            }
            ("namespace export", _) if context.trust == Trust::Certain => {
                if let Some(namespace) = namespace {
                    let patterns = args.iter().filter_map(Word::literal).map(str::to_owned);
                    self.exports.entry(namespace.to_owned()).or_default().extend(patterns);
                }
            }
            ("namespace path", [list]) => self.search_path(list, namespace),
            ("package require", [name, ..]) if matches!(name.literal(), Some("Tcl" | "TclOO")) => {}
            ("source", [.., path]) => self.source(path, context),
            ("package require" | "load", _) => self.commands.loads_code = true,
            ("namespace unknown", [_]) => self.commands.handles_unknown = true,
            (trace, _) if self.is_dependency && trace.starts_with("trace") => {}
            (
                "trace add variable"
                | "trace add execution"
                | "trace add command"
                | "trace variable",
                _,
            ) => {
                self.commands.hides_traces |= context.trust >= Trust::Doubtful;
                self.commands.traces_commands |= !row.name.ends_with("variable");
            }
            // The rest of its words are computed.
            ("trace" | "trace add", [_, ..]) if context.trust < Trust::Doubtful => {
                (self.commands.hides_traces, self.commands.traces_commands) = (true, true);
            }
            _ => {}
        }
    }

    fn proc(&mut self, name: &Word<'_>, parameters: &Word<'_>, context: &Context) {
        let current = context.namespace.as_deref();
        let parsed = parameters.literal().filter(|_| context.trust < Trust::Doubtful);
        let parsed = parsed.and_then(|text| Parameters::parse(text).ok());
        let (Some(text), Some(parameters)) = (name.literal(), parsed) else {
            return self.unknown_command(name, Existing::Replaced, current);
        };
        let (index, tail) = (self.commands.procs.len(), name::tail(text));
        let namespace = home(text, current);
        let is_settled = context.trust == Trust::Certain && namespace.is_some();
        self.commands.define(tail, namespace.clone(), is_settled.then_some(index));
        self.commands.by_offset.insert(name.span.start, index);
        let (name, at) = (tail.to_owned(), name.span);
        self.commands.procs.push(Proc { name, at, namespace, parameters, blocks: Vec::new() });
    }

    fn unknown_command(&mut self, word: &Word<'_>, existing: Existing, current: Option<&str>) {
        match (word.literal(), tail_pattern(word)) {
            (Some(""), _) => {}
            // `dict create set 1` on an object is far more likely than an object named `set`.
            (Some(name), _) if existing == Existing::Kept && signature::find(name).is_some() => {
                if current.is_some() {
                    self.commands.define(name, home(name, current), None);
                }
            }
            (Some(name), _) => self.commands.define(name::tail(name), home(name, current), None),
            (None, tail) if !tail.contains('*') => self.commands.define(&tail, None, None),
            // A package is taken to replace only the commands that it names.
            (None, pattern) if existing == Existing::Kept || self.is_dependency => {
                self.commands.added.add(pattern)
            }
            (None, pattern) => self.commands.replaced.add(pattern),
        }
    }

    fn search_path(&mut self, list: &Word<'_>, namespace: Option<&str>) {
        self.commands.searching.insert(namespace.map(str::to_owned));
        // The namespace of a built-in ensemble holds its subcommands, and some hide built-ins.
        let paths = list.literal().unwrap_or("").split("tcl::").skip(1);
        let ensembles = paths.filter_map(|path| path.split(|c: char| !c.is_alphabetic()).next());
        for row in ensembles.flat_map(signature::subcommands) {
            self.commands.define(row.word(), namespace.map(str::to_owned), None);
        }
    }

    fn ensemble(&mut self, options: &[Word<'_>], namespace: Option<&str>) {
        let names_command = |word: &Word<'_>| word.literal().is_some_and(|o| o.starts_with("-c"));
        match (options.chunks(2).find(|pair| names_command(&pair[0])), namespace) {
            (Some([_, name]), _) => self.unknown_command(name, Existing::Kept, namespace),
            (_, Some(path)) => self.commands.define(name::tail(path), home(path, Some("")), None),
            (_, None) => self.commands.added.add("*".into()),
        }
    }

    /// The entry of a class. A computed name may be any class's, and has the entry `""`.
    fn class(&mut self, name: &Word<'_>) -> &mut Class {
        self.commands.classes.entry(name.literal().map_or("", name::tail).into()).or_default()
    }

    /// Notes the variables that a class's definition, a script or one command, declares.
    fn declarations(&mut self, class: &Word<'_>, definition: &[Word<'_>], context: &Context) {
        let [script] = definition else { return self.declaration(class, definition) };
        match script.content(self.walk.source).filter(|_| context.trust != Trust::Template) {
            Some(span) => {
                let commands = parse::script(self.walk.source, span).commands;
                commands.iter().for_each(|command| self.declaration(class, &command.words));
            }
            None => self.class(class).open = true,
        }
    }

    fn declaration(&mut self, class: &Word<'_>, words: &[Word<'_>]) {
        let Some((command, names)) = words.split_first() else { return };
        let class = self.class(class);
        match command.literal() {
            Some("variable") => {
                class.open |= names.iter().any(|name| name.literal().is_none());
                class.variables.extend(names.iter().filter_map(Word::literal).map(str::to_owned));
            }
            Some(
                "constructor" | "deletemethod" | "destructor" | "export" | "filter" | "forward"
                | "method" | "mixin" | "renamemethod" | "self" | "superclass" | "unexport",
            ) => {}
            _ => class.open = true,
        }
    }

    pub(super) fn finish(mut self) -> Commands {
        let mut imports = std::mem::take(&mut self.imports);
        let mut seen = HashSet::default();
        imports.retain(|import| seen.insert(import.clone()));
        let members = self.members();
        for (importer, pattern) in imports {
            self.import(importer, &pattern, &members);
        }
        let commands = &mut self.commands;
        // Whatever replaces `proc` may change the parameters and the body that it is given.
        if commands.definitions.get("proc").is_some_and(is_global) {
            commands.definitions.values_mut().flatten().for_each(|(_, proc)| *proc = None);
        }
        commands.handles_unknown |= commands.definitions.get("unknown").is_some_and(is_global);
        // A built-in ensemble's subcommands are the commands of a namespace under `::tcl`.
        for ensemble in members.keys().filter_map(|path| path.strip_prefix("tcl::")) {
            commands.define(ensemble, Some(String::new()), None);
        }
        self.commands
    }

    fn members(&self) -> Members {
        let mut members = Members::default();
        for (tail, homes) in &self.commands.definitions {
            for path in homes.keys().flatten() {
                members.entry(path.clone()).or_default().insert(tail.clone());
            }
        }
        members
    }

    fn import(&mut self, importer: Option<String>, pattern: &str, members: &Members) {
        let matches =
            |pattern: &str, name: &str| glob::matches(pattern, name, glob::Case::Sensitive);
        let wanted = name::tail(pattern);
        let origins = [home(pattern, importer.as_deref()), home(pattern, Some(""))];
        let origin = origins.into_iter().flatten().find_map(|path| members.get_key_value(&path));
        let Some((origin, names)) = origin else {
            if wanted.contains(['*', '?', '[']) {
                self.commands.searching.insert(importer);
            } else {
                self.commands.define(wanted, importer, None);
            }
            return;
        };
        let exports = self.exports.get(origin).map_or(&[][..], Vec::as_slice);
        let origin = Some(origin.clone());
        let found: Vec<_> = match wanted.contains(['*', '?', '[', '\\']) {
            true => names.iter().filter(|name| matches(wanted, name)).collect(),
            false => names.get(wanted).into_iter().collect(),
        };
        if found.is_empty() {
            self.commands.define(wanted, importer.clone(), None);
        }
        for name in found {
            let is_exported = exports.iter().any(|pattern| matches(pattern, name));
            let proc = self.commands.definitions[name][&origin].filter(|_| is_exported);
            self.commands.define(name, importer.clone(), proc);
        }
    }
}
