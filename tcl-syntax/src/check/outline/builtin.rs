//! Built-in commands: checks each call against its signature and picks its outline.

use super::super::finding::Finding;
use super::super::program::*;
use super::super::spelling;
use super::super::survey::Meaning;
use super::Outliner;
use super::word::Arg;
use super::{rules, usage};
use crate::signature::{self, Access, Dispatch, Role, Signature, Touches};
use crate::tree::{Part, Span};
use crate::{name, number, parse};

impl Outliner<'_> {
    pub(super) fn builtin(&mut self, command: &'static Signature, words: &[Arg<'_>]) -> Operand {
        let Some((row, args)) = self.subcommand(command, words) else { return Operand::UNKNOWN };
        if args.iter().any(|arg| arg.expand) {
            self.expanded(row, words, args);
            return Operand::UNKNOWN;
        }
        if !usage::may_fit(row, args) {
            let colons = if words[0].ends.0.starts_with("::") { "\"::" } else { "\"" };
            let message = row.wrong_args().replacen('"', colons, 1);
            self.refuse_builtin(self.wrong_count(words, message, args.len()), row, words);
            return Operand::UNKNOWN;
        }
        self.apply_rules(row, words, args);
        match (row.name, args) {
            ("set", [name]) => {
                let name = self.placed(name);
                return self.load(name);
            }
            ("expr", _) => return self.expr(args),
            _ => self.action(row, words, args),
        }
        if gives_data(row.name) { Operand::DATA } else { Operand::UNKNOWN }
    }

    /// Whether the first word may mean some other command than the built-in, if it does not fit that.
    fn may_be_other(&self, words: &[Arg<'_>]) -> bool {
        let is_lost =
            self.site.policy.is_guess && self.site.namespace.is_none() && !self.site.in_method;
        self.may_be_hidden(words[0].ends.0)
            || is_lost && !matches!(self.resolve(words[0].ends.0), Meaning::Builtin(_))
    }

    fn refuse_builtin(&mut self, finding: Finding, row: &Signature, words: &[Arg<'_>]) {
        match self.may_be_other(words) {
            true => self.unresolved(words),
            false => self.refuse(finding, if row.sees_frames() { words } else { &words[..1] }),
        }
    }

    /// Runs the checks that need only the words, and notes what the words are taken for.
    fn apply_rules(&mut self, row: &'static Signature, words: &[Arg<'_>], args: &[Arg<'_>]) {
        let (unit, symbols) = (self.unit(), &self.program.symbols);
        let parameters = unit.parameters.as_ref();
        let is_variable = &|name: &str| {
            unit.parameter(name).is_some()
                || symbols
                    .find(name)
                    .is_some_and(|it| self.variables.contains_key(&(self.site.unit, it)))
        };
        let (source, body) = (self.source, unit.text.of(self.source));
        let finding = rules::check(&rules::Builtin {
            name: row.name,
            args,
            source,
            parameters,
            body,
            is_variable,
        });
        finding.filter(|_| !self.may_be_other(words)).into_iter().for_each(|it| self.report(it));
        let data = match (row.name, args) {
            ("foreach" | "lmap" | "dict for" | "dict map", [_, list, ..])
            | ("lsort", [.., list])
            | ("lsearch", [.., list, _]) => list,
            (
                "dict exists" | "dict get" | "dict keys" | "dict size" | "join" | "lassign"
                | "lindex" | "linsert" | "llength" | "lrange" | "lreplace",
                [first, ..],
            ) => first,
            (
                "list" | "lappend" | "set" | "variable" | "return" | "vwait" | "namespace code"
                | "namespace which" | "dict set" | "array set",
                _,
            ) => {
                let skipped = usize::from(matches!(
                    row.name,
                    "lappend" | "set" | "variable" | "dict set" | "array set"
                ));
                let literals = args.iter().skip(skipped).filter(|arg| arg.text.is_some());
                return literals.for_each(|arg| _ = self.names(std::slice::from_ref(arg)));
            }
            _ => return,
        };
        if data.text.is_some() {
            self.names(std::slice::from_ref(data));
        }
        self.program.data_words.insert(data.at);
    }

    /// Follows subcommands to the row that `words` call. Without one, the call is dealt with.
    fn subcommand<'a, 'w>(
        &mut self,
        command: &'static Signature,
        words: &'a [Arg<'w>],
    ) -> Option<(&'static Signature, &'a [Arg<'w>])> {
        let (row, args) = command.resolve(&words[1..], |arg| arg.text);
        let (false, Some(first)) = (row.dispatch == Dispatch::None, args.first()) else {
            return Some((row, args));
        };
        match first.text {
            word if row.name == "after" && word.is_none_or(|it| number::parse(it).is_some()) => {
                return Some((row, args));
            }
            // These count their arguments before they read them.
            Some(_) if row.name == "trace info" && args.len() < 2 => {}
            Some(word) if self.may_be_added(row, word) => self.unresolved(words),
            Some(word) => {
                self.refuse_builtin(usage::unknown_subcommand(row, word, first.at), row, words)
            }
            None if row.sees_frames() => self.unresolved(words),
            None => {}
        }
        None
    }

    /// Whether a package may have added the subcommand `word`, as tcllib's dicttool does.
    fn may_be_added(&self, ensemble: &Signature, word: &str) -> bool {
        let mut known = signature::subcommands(ensemble.name);
        (self.commands.loads.any || self.commands.extends_ensembles || self.site.policy.is_guess)
            && ensemble.dispatch == Dispatch::Ensemble
            && !known.any(|row| spelling::is_slip(word, row.word()))
    }

    fn action(&mut self, row: &'static Signature, words: &[Arg<'_>], args: &[Arg<'_>]) {
        match row.name {
            "if" => self.conditional(words),
            "switch" => self.switch(row, words),
            "while" => self.looping(&args[0], &args[1], None),
            "for" => {
                self.code(&args[0], Form::Script);
                self.looping(&args[1], &args[3], Some(&args[2]));
            }
            "foreach" | "lmap" => self.foreach(row.name, args),
            "dict for" | "dict map" => self.dict_loop(&args[0], &args[2]),
            "dict filter" if args.len() == 4 && args[1].text == Some("script") => {
                self.dict_loop(&args[2], &args[3]);
            }
            "dict with" | "dict update" => self.dict_body(row.name, args),
            "time" => self.time(&args[0]),
            "catch" => self.catch(args),
            "try" => self.attempt(words),
            "eval" => self.concatenated(args),
            "subst" => self.subst(args),
            "return" => self.leave(args),
            "break" => self.jump(Exit::Break, &words[0]),
            "continue" => self.jump(Exit::Continue, &words[0]),
            "error" | "throw" => self.emit(Action::Leave(Exit::Error)),
            "exit" => self.emit(Action::Leave(Exit::Halt)),

            "upvar" => self.upvar(args),
            "global" => self.global(args),
            "variable" => self.variable(args),
            "namespace upvar" => self.namespace_upvar(args),
            "uplevel" => self.uplevel(row, words),
            "namespace eval" => self.namespace_eval(args),
            "namespace inscope" if args.len() == 2 && args[0].ends.0.starts_with("::") => {
                self.namespace_eval(args);
            }
            "namespace import" => self.import(args),
            "tailcall" => self.tailcall(words),
            "coroutine" => self.coroutine(words),
            "info level" => {
                let level = args.first().map(|level| self.placed(level));
                self.emit(Action::AskLevel(level));
            }
            "info frame" => self.emit(Action::AskLevel(None)),

            "proc" => self.proc(args),
            // A proc that is only read is a template, and its body runs in some other frame.
            "info body" => {
                let name = name::tail(args[0].ends.1).to_owned();
                self.program.mentions.entry(name).or_insert(Mention::Handled);
            }
            "apply" => self.apply(words),
            "oo::class" => self.class(words),
            "oo::define" | "oo::objdefine" => self.define(row.name, args),
            "after" => self.event(&args[1..]),
            "after idle" => self.event(args),
            "fileevent" | "chan event" | "package ifneeded" => self.event(&args[2..]),
            "trace add variable"
            | "trace variable"
            | "trace add execution"
            | "trace add command" => {
                self.trace(row.name, args);
            }
            "package require" | "source"
                if args.iter().any(|it| self.not_found.contains(&it.at.start)) =>
            {
                let name = args.iter().find(|arg| self.not_found.contains(&arg.at.start));
                self.report(usage::not_found(row.name, name.unwrap_or(&args[0]), self.source));
                self.emit(Action::Opaque(if row.name == "source" {
                    Exposure::Frame
                } else {
                    Exposure::Above
                }));
            }
            "source" => self.source(&words[0], &args[args.len() - 1]),
            "namespace code" if !self.site.in_method => self.scoped(&args[0]),
            "lsort" => self.lsort(row, args),
            "socket" if args[0].text == Some("-server") && args.len() > 2 => {
                self.later(&args[1], 3)
            }
            "interp bgerror" if args.len() == 2 && args[0].text == Some("") => {
                self.later(&args[1], 2)
            }
            "package require" if matches!(args[0].text, Some("Tcl" | "TclOO")) => {}
            // Any use of such a channel runs its handler at level 0, much as a trace would.
            "chan create" | "chan push" if self.sources.is_dependency(words[0].at) => {}
            "chan create" | "chan push" => self.program.traces = Traces::Unknown,
            // Deleting an object runs its destructor.
            "rename" if args[1].text.is_none_or(str::is_empty) => self.unresolved(&words[..1]),
            "string is" => match usage::unknown_class(&args[0]) {
                Some(finding) => self.report(finding),
                None => self.plain(row, words, args),
            },
            _ => self.plain(row, words, args),
        }
    }

    /// A command whose words are values and names of variables.
    fn plain(&mut self, row: &'static Signature, words: &[Arg<'_>], args: &[Arg<'_>]) {
        if !row.sees_frames() || self.variable_command(row.name, args) {
            return;
        }
        match row.touches {
            Touches::AnyFrame => return self.unresolved(words),
            Touches::OuterFrames => return self.emit(Action::Opaque(Exposure::Above)),
            Touches::Nothing | Touches::Words | Touches::Channel | Touches::Context => {}
        }
        let texts: Vec<_> = args.iter().map(|arg| arg.text).collect();
        for (arg, role) in args.iter().zip(row.roles(&texts)) {
            match (role, row.name) {
                (Role::Unknown, "dict filter") | (Role::Script, _) => return self.opaque(),
                (Role::Variable(access), _) => self.access(arg, use_of(access), Operand::UNKNOWN),
                (Role::Unknown, _) => self.access(arg, Use::MayWrite, Operand::UNKNOWN),
                _ => {}
            }
        }
    }

    /// A call with `{*}`, whose words have no known places after the first such.
    fn expanded(&mut self, row: &'static Signature, words: &[Arg<'_>], args: &[Arg<'_>]) {
        match row.name {
            "lappend" | "append" | "dict set" | "dict lappend" | "dict unset"
                if !args[0].expand =>
            {
                self.access(&args[0], Use::MayWrite, Operand::UNKNOWN);
            }
            "return" => self.emit(Action::Divert),
            "error" | "throw" => self.emit(Action::Leave(Exit::Error)),
            "exit" => self.emit(Action::Leave(Exit::Halt)),
            name if row.sees_frames() => {
                if name.starts_with("trace add") || name == "trace variable" {
                    let is_trusted = self.sources.is_dependency(args[0].at);
                    self.program.traces = self.program.traces.max(if is_trusted {
                        Traces::Outlined
                    } else {
                        Traces::Unknown
                    });
                }
                self.program.catches_computed_code |= self.site.policy.handled || name == "catch";
                // Only these take a list of the names that they set, or code that they run here.
                match name {
                    "binary scan" | "foreach" | "global" | "lassign" | "lmap"
                    | "namespace upvar" | "regexp" | "scan" | "source" | "upvar" | "variable" => {
                        self.opaque()
                    }
                    _ => self.unresolved(&[&words[..1], args].concat()),
                }
            }
            _ => {}
        }
    }

    fn subst(&mut self, args: &[Arg<'_>]) {
        let (text, options) = (&args[args.len() - 1], &args[..args.len() - 1]);
        let Some(template) = text.text else { return self.substitutes() };
        let is_verbatim =
            |content: &Span| options.is_empty() && content.of(self.source) == template;
        let Some(Span { start, .. }) = text.content.filter(is_verbatim) else {
            if template.contains(['[', '$']) {
                self.names(args);
                self.substitutes();
            }
            return;
        };
        let placed = |at: Span| Span { start: start + at.start, end: start + at.end };
        let (parts, error) = parse::subst(template, parse::Substitutions::ALL);
        for part in &parts {
            match part {
                Part::Text(_) => {}
                Part::Variable(variable) if variable.index.is_none() => {
                    let value = self.constant(variable.name);
                    self.load(Placed { value, at: placed(variable.span) });
                }
                Part::Variable(variable) if !variable.span.of(template).contains('[') => {
                    let value = self.element_of(variable.name);
                    self.load(Placed { value, at: placed(variable.span) });
                }
                // A command may do anything, and may end the substitution with `break`.
                _ => {
                    self.names(args);
                    return self.substitutes();
                }
            }
        }
        if let Some(mut error) = error {
            error.at = placed(error.at);
            self.syntax_error(&error, "text");
            self.opaque();
        }
    }
}

/// Whether the command gives a number or a list, and so hardly a name.
fn gives_data(command: &str) -> bool {
    matches!(
        command,
        "array get"
            | "array size"
            | "clock seconds"
            | "dict create"
            | "dict merge"
            | "dict size"
            | "incr"
            | "info exists"
            | "lappend"
            | "linsert"
            | "llength"
            | "lsort"
            | "split"
            | "string compare"
            | "string equal"
            | "string first"
            | "string last"
            | "string length"
            | "string match"
    )
}

fn use_of(access: Access) -> Use {
    match access {
        Access::Read => Use::Read,
        Access::Write => Use::Receive,
        Access::Update => Use::Append,
        Access::Modify => Use::Modify,
        Access::MayWrite | Access::Fill => Use::MayWrite,
        Access::Unset => Use::MayReplace,
        Access::Query => Use::AskElements,
        Access::Watch => Use::Unwatch,
    }
}
