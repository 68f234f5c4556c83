//! The first pass: everything that may change what a command name means.
//!
//! It errs towards finding too much. Text that merely looks like a definition, in a string or
//! among the arguments of another command, is *doubtful*: it may be run by `eval`, so the names in
//! it lose their meaning, but it defines nothing that a call is checked against.

mod blocks;
mod commands;
mod definitions;

use super::literal;
use crate::signature::{self, Dispatch, Role, Signature};
use crate::tree::{Part, Script, Span, Word};
use crate::{parse, stack};
pub(super) use commands::{Commands, Meaning, function_arity, home, path};
use foldhash::HashMap;
use std::rc::Rc;

/// The commands that make or change others.
const KEYWORDS: [&str; 8] =
    ["proc", "rename", "interp", "namespace", "coroutine", "trace", "oo::class", "oo::define"];

/// Longer words are not split into the names that they may hold.
const LONGEST_DATA: usize = 400;

/// Surveys `script`. `external` lists the commands that it says come from outside.
pub(super) fn survey(source: &str, script: &Script<'_>, external: Option<&[String]>) -> Commands {
    let mut survey = Survey {
        source,
        commands: Commands::default(),
        imports: Vec::new(),
        exports: HashMap::default(),
        runs: Vec::new(),
    };
    for name in external.unwrap_or_default() {
        survey.external(name);
    }
    let place = Place {
        namespace: Some("".into()),
        trust: Trust::Certain,
        handled: false,
        in_proc: false,
        depth: 0,
    };
    survey.script(script, &place);
    survey.finish()
}

struct Survey<'s> {
    source: &'s str,
    commands: Commands,
    /// Patterns, with the namespace that imports them.
    imports: Vec<(Option<String>, String)>,
    /// The patterns that each namespace exports.
    exports: HashMap<String, Vec<String>>,
    /// The variables that the proc being surveyed runs in its caller's frame.
    runs: Vec<blocks::Run>,
}

/// Where a command stands.
#[derive(Clone)]
struct Place {
    namespace: Option<Rc<str>>,
    trust: Trust,
    handled: bool,
    /// Whether it runs in the frame of the proc being surveyed.
    in_proc: bool,
    depth: usize,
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

impl Place {
    fn at_least(&self, trust: Trust) -> Place {
        Place { trust: if trust > self.trust { trust } else { self.trust }, ..self.clone() }
    }

    fn in_frame(&self, namespace: Option<String>) -> Place {
        Place { namespace: namespace.map(Rc::from), in_proc: false, ..self.clone() }
    }

    fn doubtful(&self) -> Place {
        self.in_frame(None).at_least(Trust::Doubtful)
    }
}

/// The built-in that `words` call if nothing replaces it, and its arguments.
fn builtin<'w, 's>(words: &'w [Word<'s>]) -> Option<(&'static Signature, &'w [Word<'s>])> {
    let (name, mut args) = words.split_first()?;
    let mut row = signature::find(name.literal()?.trim_start_matches("::"))?;
    while row.dispatch != Dispatch::None {
        let Some(subcommand) = args.first().and_then(|word| row.subcommand(word.literal()?)) else {
            break;
        };
        (row, args) = (subcommand, &args[1..]);
    }
    Some((row, args))
}

fn roles(row: &Signature, args: &[Word<'_>]) -> Vec<Role> {
    if args.iter().any(|word| word.expand) {
        return vec![Role::Unknown; args.len()];
    }
    row.roles(&args.iter().map(Word::literal).collect::<Vec<_>>())
}

fn has_keyword(text: &str) -> bool {
    text.len() > 6 && KEYWORDS.iter().any(|keyword| text.contains(keyword))
}

impl Survey<'_> {
    fn text(&mut self, content: Option<Span>, place: &Place) {
        if let Some(span) = content.filter(|_| place.depth < parse::nesting_limit()) {
            self.script(&parse::script(self.source, span), place);
        }
    }

    fn script(&mut self, script: &Script<'_>, place: &Place) {
        let place = Place { depth: place.depth + 1, ..place.clone() };
        stack::guard(|| script.commands.iter().for_each(|c| self.command(&c.words, &place)));
    }

    fn parts(&mut self, parts: &[Part<'_>], place: &Place) {
        for part in parts {
            match part {
                Part::Text(_) => {}
                Part::Variable(variable) => {
                    stack::guard(|| self.parts(variable.index.as_deref().unwrap_or(&[]), place));
                }
                Part::Script(script) => self.script(script, place),
            }
        }
    }

    fn command(&mut self, words: &[Word<'_>], place: &Place) {
        self.definition(words, place);
        if place.trust == Trust::Template {
            return;
        }
        words.iter().for_each(|word| self.parts(&word.parts, place));
        match builtin(words) {
            Some((row, args)) => self.arguments(row, args, place),
            None => {
                self.inner_command(words, place);
                words[1..].iter().for_each(|word| self.data(word, place));
                if words[0].literal().is_some() {
                    words[1..].iter().for_each(|word| self.remember(word));
                }
            }
        }
    }

    fn arguments(&mut self, row: &Signature, args: &[Word<'_>], place: &Place) {
        let inner = match row.name {
            "proc" if args.len() == 3 => return self.proc_body(args, place),
            "if" | "switch" => place.at_least(Trust::Conditional),
            "catch" | "try" => Place { handled: true, ..place.clone() },
            "namespace eval" => {
                let name = args.first().and_then(Word::literal);
                place.in_frame(name.and_then(|name| path(name, place.namespace.as_deref())))
            }
            "uplevel" => {
                self.uplevel(args, place);
                self.inner_command(args, place);
                let is_global = args.first().and_then(Word::literal) == Some("#0");
                place.in_frame(is_global.then(String::new))
            }
            "set" | "foreach" | "lmap" | "list" | "lappend" => {
                args.iter().for_each(|word| self.remember(word));
                self.inner_command(args, place);
                place.clone()
            }
            "eval" | "concat" | "linsert" | "tailcall" | "interp eval" => {
                self.inner_command(args, place);
                place.clone()
            }
            "after" | "after idle" | "fileevent" | "chan event" | "namespace code"
            | "namespace inscope" | "package ifneeded" => {
                self.inner_command(args, place);
                place.in_frame(None)
            }
            _ => place.clone(),
        };
        for (word, role) in args.iter().zip(roles(row, args)) {
            let content = word.content(self.source);
            match role {
                Role::Script | Role::DistantScript if content.is_some() => {
                    self.text(content, &inner)
                }
                Role::Cases if content.is_some() => self.cases(content, &inner),
                _ => self.data(word, place),
            }
        }
    }

    fn cases(&mut self, list: Option<Span>, place: &Place) {
        let items = list.and_then(|list| literal::items(self.source, list).ok());
        for body in items.unwrap_or_default().iter().skip(1).step_by(2) {
            self.text(body.content, place);
        }
    }

    /// Surveys a definition that starts among the arguments, as in `list proc p {} {}`.
    fn inner_command(&mut self, words: &[Word<'_>], place: &Place) {
        for (start, word) in words.iter().enumerate() {
            if word.literal().is_some_and(|word| KEYWORDS.contains(&word.trim_start_matches(':'))) {
                self.definition(&words[start..], &place.doubtful());
            }
        }
    }

    /// Surveys a word that is not known to be code, in case it is.
    fn data(&mut self, word: &Word<'_>, place: &Place) {
        if !word.parts.iter().any(|part| matches!(part, Part::Text(text) if has_keyword(text))) {
            return;
        }
        match word.content(self.source) {
            content @ Some(_) => self.text(content, &place.doubtful()),
            None => self.template(word, place),
        }
    }

    /// Surveys the script that a word with substitutions would be, with `$x` for each of them.
    fn template(&mut self, word: &Word<'_>, place: &Place) {
        let pieces = word.parts.iter().map(|part| match part {
            Part::Text(text) => text,
            _ => "${x}",
        });
        let text: String = pieces.collect();
        let script = parse::script(&text, Span::whole(&text));
        self.script(&script, &place.doubtful().at_least(Trust::Template));
    }

    fn remember(&mut self, word: &Word<'_>) {
        let text = word.literal().filter(|text| text.len() <= LONGEST_DATA).unwrap_or("");
        for token in text.split(|c: char| c.is_ascii_whitespace() || "[]{};:".contains(c)) {
            if !token.is_empty() && !self.commands.data.contains(token) {
                self.commands.data.insert(token.to_owned());
            }
        }
    }
}
