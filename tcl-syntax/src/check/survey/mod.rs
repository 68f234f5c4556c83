//! The first pass: everything that may change what a command name means.
//!
//! It errs towards finding too much. Text that merely looks like a definition, in a string or
//! among the arguments of another command, is *doubtful*: it may be run by `eval`, so the names in
//! it lose their meaning, but it defines nothing that a call is checked against.

mod blocks;
mod classes;
mod commands;
mod definitions;
mod guards;
mod guess;
mod loads;
mod namespaces;

use super::directive::Header;
use super::input::{Input, Sources};
use crate::signature::{self, Role, Signature};
use crate::tree::{Part, Script, Span, Word};
use crate::visit::{Visitor, Walk};
use crate::{number, parse};
pub(super) use commands::{Commands, Meaning, home, path};
pub(super) use guards::{Excuse, outcome};
use std::rc::Rc;

/// The commands that make or change others.
const KEYWORDS: [&str; 8] =
    ["proc", "rename", "interp", "namespace", "coroutine", "trace", "oo::class", "oo::define"];

/// How many times a program is surveyed in search of the namespaces that its files run in.
const MOST_ROUNDS: usize = 4;

/// Longer words are not split into the names that they may hold.
const LONGEST_DATA: usize = 400;

/// Surveys the `scripts` of a program's files.
pub(super) fn survey(
    input: &Input,
    sources: &Sources,
    scripts: &[Script<'_>],
    header: &Header,
) -> Commands {
    let mut homes = vec![Some(String::new()); scripts.len()];
    homes[0] = path(input.namespace.unwrap_or(""), Some(""));
    // A file runs in the namespace that sources it, which only a survey shows.
    let mut round = 1;
    loop {
        let mut survey = Survey {
            walk: Walk { source: &sources.text, depth: 0 },
            sources,
            commands: Commands::new(homes.clone()),
            is_dependency: false,
            objects: Vec::new(),
            named: Vec::new(),
        };
        survey.outside(header, input.interpreter);
        for ((script, file), home) in scripts.iter().zip(sources.files).zip(&homes) {
            survey.is_dependency = file.is_dependency;
            let namespace = home.as_deref().map(Rc::from);
            let (trust, excuse) = (Trust::Certain, Excuse::default());
            survey.script(script, &Context { namespace, trust, excuse, template: None });
        }
        if round == MOST_ROUNDS || survey.commands.loads.homes == homes {
            return survey.finish();
        }
        (homes, round) = (survey.commands.loads.homes, round + 1);
    }
}

struct Survey<'s> {
    walk: Walk<'s>,
    sources: &'s Sources<'s>,
    commands: Commands,
    /// Whether the file being surveyed is a package's.
    is_dependency: bool,
    /// The maker, the name and the namespace of each `maker create name`.
    objects: Vec<(Option<String>, String, Option<String>)>,
    /// The same for each `maker name`.
    named: Vec<(String, String, Option<String>)>,
}

/// Where a command stands.
#[derive(Clone)]
struct Context {
    namespace: Option<Rc<str>>,
    trust: Trust,
    /// What the tests around it excuse.
    excuse: Excuse,
    /// The word that it is a template from. Its own spans are then not the source's.
    template: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Trust {
    Certain,
    /// Under an `if`, which often tests whether a better definition exists.
    Conditional,
    Doubtful,
    /// Doubtful, and made of words whose substitutions are surveyed elsewhere.
    Template,
}

impl Context {
    fn at_least(&self, trust: Trust) -> Context {
        Context { trust: if trust > self.trust { trust } else { self.trust }, ..self.clone() }
    }

    fn in_frame(&self, namespace: Option<String>) -> Context {
        Context { namespace: namespace.map(Rc::from), ..self.clone() }
    }

    fn doubtful(&self) -> Context {
        self.in_frame(None).at_least(Trust::Doubtful)
    }
}

fn has_keyword(text: &str) -> bool {
    text.len() > 6 && KEYWORDS.iter().any(|keyword| text.contains(keyword))
}

impl<'s> Visitor<'s> for Survey<'s> {
    type Context = Context;

    fn walk(&mut self) -> &mut Walk<'s> {
        &mut self.walk
    }

    fn command(&mut self, words: &[Word<'_>], context: &Context) {
        self.definition(words, context);
        if context.trust == Trust::Template {
            return;
        }
        words.iter().for_each(|word| self.parts(&word.parts, context));
        match signature::called(words) {
            Some((row, args)) => self.arguments(row, args, context),
            None => {
                self.inner_command(words, context);
                words[1..].iter().for_each(|word| self.data(word, context));
                if words[0].literal().is_some() {
                    words[1..].iter().for_each(|word| self.remember(word, true));
                }
            }
        }
    }
}

impl Survey<'_> {
    fn arguments(&mut self, row: &Signature, args: &[Word<'_>], context: &Context) {
        let inner = match row.name {
            "proc" if args.len() == 3 => return self.proc_body(args, context),
            "oo::class" | "oo::define" | "oo::objdefine" if context.trust < Trust::Doubtful => {
                return;
            }
            "if" | "switch" | "catch" | "try" => self.branches(row, args, context),
            "namespace eval" => {
                let name = args.first().and_then(Word::literal);
                context.in_frame(name.and_then(|name| path(name, context.namespace.as_deref())))
            }
            "uplevel" => {
                self.inner_command(args, context);
                let is_global = args.first().and_then(Word::literal) == Some("#0");
                context.in_frame(is_global.then(String::new))
            }
            "set" | "foreach" | "lmap" | "list" | "lappend" => {
                let names = usize::from(row.name != "list");
                args.iter().enumerate().for_each(|(at, word)| self.remember(word, at >= names));
                self.flag(row.name, args, context);
                self.inner_command(args, context);
                context.clone()
            }
            "variable" => {
                self.flag(row.name, args, context);
                context.clone()
            }
            "eval" | "concat" | "linsert" | "tailcall" | "interp eval" => {
                self.inner_command(args, context);
                context.clone()
            }
            "after" | "after idle" | "fileevent" | "chan event" | "namespace code"
            | "namespace inscope" | "package ifneeded" => {
                self.inner_command(args, context);
                context.in_frame(None)
            }
            _ => context.clone(),
        };
        for (word, role) in args.iter().zip(row.roles_of(args)) {
            match (role, word.content(self.walk.source)) {
                (Role::Script | Role::DistantScript | Role::Cases, Some(_)) => {
                    self.code(word, role, &inner)
                }
                _ => self.data(word, context),
            }
        }
    }

    /// Surveys a definition that starts among the arguments, as in `list proc p {} {}`.
    fn inner_command(&mut self, words: &[Word<'_>], context: &Context) {
        for (start, word) in words.iter().enumerate() {
            if word.literal().is_some_and(|word| KEYWORDS.contains(&word.trim_start_matches(':'))) {
                self.definition(&words[start..], &context.doubtful());
            }
        }
    }

    /// Surveys a word that is not known to be code, in case it is.
    fn data(&mut self, word: &Word<'_>, context: &Context) {
        if !word.parts.iter().any(|part| matches!(part, Part::Text(text) if has_keyword(text))) {
            return;
        }
        match word.content(self.walk.source) {
            content @ Some(_) => self.text(content, &context.doubtful()),
            None => self.template(word, context),
        }
    }

    /// Surveys the script that a word with substitutions would be, with `$x` for each of them.
    fn template(&mut self, word: &Word<'_>, context: &Context) {
        let pieces = word.parts.iter().map(|part| match part {
            Part::Text(text) => text,
            _ => "${x}",
        });
        let text: String = pieces.collect();
        let script = parse::script(&text, Span::whole(&text));
        let template = context.template.or(Some(word.span));
        self.script(&script, &Context { template, ..context.doubtful().at_least(Trust::Template) });
    }

    fn remember(&mut self, word: &Word<'_>, is_value: bool) {
        let text = word.literal().filter(|text| text.len() <= LONGEST_DATA && !self.is_dependency);
        let (text, Commands { data, values, .. }) = (text.unwrap_or(""), &mut self.commands);
        let is_value = is_value && !text.contains(['$', '[', ';']);
        for token in text.split(|c: char| c.is_ascii_whitespace() || "[]{};:".contains(c)) {
            if !token.is_empty() && !data.contains(token) {
                data.insert(token.to_owned());
            }
            if is_value && !values.contains(token) {
                values.insert(token.to_owned());
            }
        }
    }

    /// The context of the scripts of a command that may not run them, or not to their end.
    fn branches(&self, row: &Signature, args: &[Word<'_>], context: &Context) -> Context {
        let first = args.first().map_or("", |word| word.span.of(self.walk.source));
        let (excuse, trust) = match row.name {
            "if" => (self.commands.guards.excuse(first), Trust::Conditional),
            "switch" => (Excuse::default(), Trust::Conditional),
            _ => (guards::probe(first), Trust::Certain),
        };
        Context { excuse: context.excuse.and(excuse), ..context.at_least(trust) }
    }

    /// Notes a variable that is set to the answer of a test of the version, or according to one.
    fn flag(&mut self, command: &str, args: &[Word<'_>], context: &Context) {
        if let ("set" | "variable", [name, value]) = (command, args)
            && let Some(name) = name.literal().filter(|_| !self.is_dependency)
        {
            let excuse = match value.literal() {
                Some(text) if number::boolean(text).is_some() => context.excuse,
                Some(_) => return,
                None => self.commands.guards.excuse(value.span.of(self.walk.source)),
            };
            self.commands.guards.add(name, excuse);
        }
    }
}
