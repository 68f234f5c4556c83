//! The commands that define, move or hide other commands.

use super::super::directive::Header;
use super::super::input::{Command, Interpreter};
use super::commands::{Definition, Definitions, Proc};
use super::guess::is_core;
use super::{Commands, Context, Survey, Trust, home};
use crate::parameters::Parameters;
use crate::tree::{Part, Word};
use crate::{name, signature};

fn is_global(homes: &Definitions) -> bool {
    homes.contains_key(&None) || homes.contains_key(&Some(String::new()))
}

/// A glob pattern for the last part of a computed name.
pub(super) fn tail_pattern(word: &Word<'_>) -> String {
    let pieces = word.parts.iter().map(|part| match part {
        Part::Text(text) if !word.expand => text.replace(['[', '\\'], "?"),
        _ => "*".to_owned(),
    });
    name::tail(&pieces.collect::<String>()).to_owned()
}

impl Survey<'_> {
    /// Notes the commands that come from outside the program.
    pub(super) fn outside(&mut self, header: &Header, interpreter: Option<&Interpreter>) {
        let commands = &mut self.commands;
        let known = interpreter.iter().flat_map(|it| &it.commands);
        for name in known.clone().map(|it| &it.name).chain(&header.commands) {
            commands.namespaces.create(home(name, Some("")).as_deref());
            match name::tail(name) {
                pattern if pattern.contains('*') => commands.added.add(pattern.into()),
                tail => commands.define(tail, home(name, Some("")), Definition::Other),
            }
        }
        let arity =
            |Command { name, arity }: &Command| Some((name::qualify("", name), arity.clone()?));
        commands.arities.extend(known.filter_map(arity));
        let absent = interpreter.iter().flat_map(|it| &it.absent);
        commands.absent.extend(absent.map(|name| name::qualify("", name)));
    }

    pub(super) fn definition(&mut self, words: &[Word<'_>], context: &Context) {
        let Some((row, args)) = signature::called(words) else { return self.maker(words, context) };
        let namespace = context.namespace.as_deref();
        match (row.name, args) {
            ("proc", [name, parameters, _]) => self.proc(name, parameters, context),
            ("proc", [name, ..]) => self.replace(name, None, context),
            ("apply", [lambda, ..]) => {
                self.commands.applied.extend(lambda.variable().map(|it| name::tail(it).to_owned()))
            }
            ("rename", _) => args.iter().take(2).for_each(|name| self.replace(name, None, context)),
            ("interp alias" | "interp hide" | "interp expose", [child, name, rest @ ..])
                if child.literal() == Some("") =>
            {
                self.replace(name, Some(""), context);
                if let ("interp expose", [name]) = (row.name, rest) {
                    self.replace(name, Some(""), context);
                }
            }
            // The interpreter is probably a child, which is given its own version of a command.
            ("interp alias", [child, name, ..]) if child.literal().is_none() => {
                let names = if self.is_dependency {
                    &mut self.commands.elsewhere
                } else {
                    &mut self.commands.changed
                };
                match name.literal() {
                    Some(name) => _ = names.insert(name::tail(name).to_owned()),
                    None => self.create(name, Some(""), Definition::Other),
                }
            }
            ("interp create", [.., name]) => self.create(name, None, Definition::Other),
            ("coroutine", [name, ..]) | ("oo::copy", [_, name, ..]) => {
                self.create(name, namespace, Definition::Other)
            }
            ("oo::object", [verb, name, ..]) if verb.literal() == Some("create") => {
                self.create(name, namespace, Definition::Other)
            }
            ("oo::class" | "oo::define" | "oo::objdefine", _) => {
                self.class(row.name, args, context)
            }
            ("package require" | "package provide" | "source" | "load", _) => {
                self.load(row.name, args, context)
            }
            (command, _) if command.starts_with("namespace ") => {
                self.namespace(command, args, context)
            }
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

    /// A command that is not built in, which may make one of a name that it is given.
    fn maker(&mut self, words: &[Word<'_>], context: &Context) {
        let namespace = || context.namespace.as_deref().map(str::to_owned);
        match (words[0].literal(), &words[1..]) {
            (maker, [verb, object, ..]) if verb.literal() == Some("create") => {
                match object.literal() {
                    Some(name) if !self.is_dependency => {
                        self.objects.push((maker.map(str::to_owned), name.to_owned(), namespace()))
                    }
                    _ => self.create(object, None, Definition::Other),
                }
            }
            (None | Some("my" | "next" | "self"), _) => {}
            _ if self.is_dependency
                || context.trust >= Trust::Doubtful
                || context.namespace.as_deref() == Some("") => {}
            (Some(maker), args) => {
                // `link` makes a command of each method that it is given.
                let names = args.iter().take(if maker == "link" { args.len() } else { 1 });
                let names = names.filter_map(|word| word.literal()?.split(' ').next());
                self.named
                    .extend(names.map(|name| (maker.to_owned(), name.to_owned(), namespace())));
            }
        }
    }

    fn proc(&mut self, name: &Word<'_>, parameters: &Word<'_>, context: &Context) {
        let current = context.namespace.as_deref();
        let parsed = parameters.literal().filter(|_| context.trust < Trust::Doubtful);
        let parsed = parsed.and_then(|text| Parameters::parse(text).ok());
        let (Some(text), Some(parameters)) = (name.literal(), parsed) else {
            return self.replace(name, current, context);
        };
        let (index, tail, namespace) =
            (self.commands.procs.len(), name::tail(text), home(text, current));
        match namespace.as_deref() {
            Some("") if self.wraps(tail) => {}
            None if self.is_dependency => _ = self.commands.elsewhere.insert(tail.to_owned()),
            _ => self.commands.define(tail, namespace.clone(), Definition::Proc(index)),
        }
        self.commands.by_offset.insert(name.span.start, index);
        let is_certain = context.trust == Trust::Certain && namespace.is_some();
        self.commands
            .procs
            .push(Proc { is_certain, ..Proc::new(tail, name.span, namespace, parameters) });
    }

    /// Whether it is a package that replaces the built-in `name`. That is nearly always a wrapper, or
    /// a stand-in for an older Tcl, so a call that fits the built-in probably still means it.
    fn wraps(&mut self, name: &str) -> bool {
        let wraps = self.is_dependency
            && name != "proc"
            && name != "unknown"
            && signature::find(name).is_some();
        if wraps && !is_core(name) {
            self.commands.changed.insert(name.to_owned());
            self.commands.wrapped.insert(name.to_owned());
        }
        wraps
    }

    /// Notes a command that takes the place of any other of its name.
    fn replace(&mut self, word: &Word<'_>, current: Option<&str>, context: &Context) {
        if word
            .command_name()
            .is_some_and(|name| current.is_none_or(str::is_empty) && self.wraps(name))
        {
            return;
        }
        let (tail, commands) = (tail_pattern(word), &mut self.commands);
        let is_doubtful = context.trust >= Trust::Doubtful;
        let is_unplaced = |name| home(name, current).is_none() && name::is_qualified(name);
        match word.literal() {
            Some("") => {}
            Some(name)
                if !is_unplaced(name)
                    && !(is_doubtful && (self.is_dependency || is_core(name::tail(name)))) =>
            {
                commands.define(name::tail(name), home(name, current), Definition::Other);
            }
            // A package is taken to replace only the commands that it plainly names.
            None if tail.contains('*') && self.is_dependency => commands.added.add(tail),
            None if tail.contains('*') => commands.replaced.add(tail),
            name if self.is_dependency => {
                _ = commands.elsewhere.insert(name.map_or(&*tail, name::tail).into())
            }
            name => _ = commands.changed.insert(name.map_or(&*tail, name::tail).into()),
        }
    }

    /// Notes a command that is given a fresh name, as objects and coroutines are.
    pub(super) fn create(
        &mut self,
        word: &Word<'_>,
        current: Option<&str>,
        definition: Definition,
    ) {
        let (tail, commands) = (tail_pattern(word), &mut self.commands);
        match word.literal().map(|name| (name::tail(name), home(name, current))) {
            None if tail.contains('*') => commands.added.add(tail),
            Some((tail, home @ Some(_))) => commands.define(tail, home, definition),
            Some((tail, _)) if signature::find(tail).is_some() => {}
            _ if self.is_dependency => _ = commands.elsewhere.insert(tail),
            Some((tail, _)) => commands.define(tail, None, Definition::Other),
            None => _ = commands.changed.insert(tail),
        }
    }

    pub(super) fn finish(mut self) -> Commands {
        self.create_objects();
        self.import_all();
        let mut commands = self.commands;
        let provided = std::mem::take(&mut commands.loads.provided);
        commands.loads.required.retain(|package| !provided.contains(package));
        // A proc of the program that makes a command is seen to do so.
        let is_own = |maker: &str| {
            let all = commands.definitions.get(name::tail(maker)).into_iter().flatten();
            all.into_iter().any(|(_, it)| matches!(it, Definition::Proc(it) if !self.sources.is_dependency(commands.procs[*it].at)))
        };
        self.named.retain(|(maker, ..)| commands.loads.any && !is_own(maker));
        commands
            .hidden
            .extend(self.named.into_iter().map(|(_, name, namespace)| (namespace, name)));
        // A package's other files may be for a child interpreter, with its own global commands.
        for global in
            commands.definitions.values_mut().filter_map(|all| all.get_mut(&Some(String::new())))
        {
            if let Definition::Proc(proc) = *global
                && let at = commands.procs[proc].at
                && self.sources.is_dependency(at)
                && !commands.loads.entered.contains(&self.sources.file_of(at))
            {
                *global = Definition::Other;
            }
        }
        // Whatever replaces `proc` may change the parameters and the body that it is given.
        if commands.definitions.get("proc").is_some_and(is_global) {
            commands.definitions.values_mut().flatten().for_each(|(_, it)| *it = Definition::Other);
        }
        commands.handles_unknown |= commands.definitions.get("unknown").is_some_and(is_global);
        commands
    }
}
