//! Finding the files and packages that a script asks for.
//!
//! Any braced word may be a script for some command that nobody knows yet, such as a method of snit,
//! so all are searched. A false find costs at most a file too many.

use tcl_syntax::package::{Requirement, Version};
use tcl_syntax::tree::{Command, Expr, Part, Script, Span, Word};
use tcl_syntax::{list, parse, stack};

use super::guess::{self, Guesser};

/// A script without any of these asks for nothing.
const KEYWORDS: [&str; 5] = ["source", "package", "auto_path", "tm::", "tclPkgSetup"];

/// Commands whose later words may be a command.
const PREFIXES: [&str; 6] = ["list", "uplevel", "eval", "catch", "interp", "namespace"];

/// The longest list for whose elements the body of a `foreach` is searched in turn.
const MOST_TURNS: usize = 200;

/// Something that a script asks for or gives. Its names are guesses.
#[derive(Clone)]
pub(super) enum Need {
    /// `package require`.
    Package(String, Vec<Requirement>),
    /// `source`, and the encoding that it names.
    File(String, Option<String>),
    /// A folder that is put on `auto_path` or the module path.
    Folder(String),
    /// `package provide` or `package ifneeded`.
    Provided(String),
}

/// A need, and the word that names it.
#[derive(Clone)]
pub(super) struct Mention {
    pub need: Need,
    pub at: Span,
    /// Whether the word has no variable, which might have had another value.
    pub is_literal: bool,
}

struct Scanner<'s> {
    text: &'s str,
    guesser: Guesser,
    /// Only the outermost loop is followed, so that the work does not multiply.
    is_in_loop: bool,
    mentions: Vec<Mention>,
}

/// What a script asks for, in the order of its text.
pub(super) fn scan(text: &str, mut guesser: Guesser) -> Vec<Mention> {
    let pass = |guesser| {
        let mut scanner = Scanner { text, guesser, is_in_loop: false, mentions: Vec::new() };
        scanner.search(Span::whole(text));
        scanner
    };
    let first = pass(guesser.clone());
    if first.mentions.iter().all(|mention| mention.is_literal) {
        return first.mentions;
    }
    // A proc may use a variable that is set below it.
    guesser.foresee(first.guesser);
    pass(guesser).mentions
}

impl Scanner<'_> {
    fn search(&mut self, span: Span) {
        let text = span.of(self.text);
        if !KEYWORDS.iter().chain(&["file "]).any(|keyword| text.contains(keyword)) {
            return;
        }
        let script = parse::script(self.text, span);
        match script.error.as_ref().and_then(|_| parse::expr(self.text, span).ok()) {
            Some(expression) => self.expression(&expression),
            None => self.script(&script),
        }
    }

    fn script(&mut self, script: &Script) {
        script.commands.iter().for_each(|command| stack::guard(|| self.command(command)));
    }

    fn expression(&mut self, expression: &Expr) {
        let operands: Vec<&Expr> = match expression {
            Expr::Constant(_) => return,
            Expr::Word(word) => return self.word(word),
            Expr::Unary(_, operand) => vec![operand],
            Expr::Chain(first, rest) => rest.iter().map(|link| &link.1).chain([&**first]).collect(),
            Expr::And(all) | Expr::Or(all) | Expr::Function { args: all, .. } => {
                all.iter().collect()
            }
            Expr::Choice(all) => all.iter().collect(),
        };
        operands.into_iter().for_each(|operand| stack::guard(|| self.expression(operand)));
    }

    fn word(&mut self, word: &Word) {
        match word.content(self.text) {
            Some(content) if content != word.span => self.search(content),
            _ => {
                for part in &word.parts {
                    if let Part::Script(script) = part {
                        self.script(script);
                    }
                }
            }
        }
    }

    fn command(&mut self, command: &Command) {
        let words = self.guesser.words(command);
        self.guesser.follow(&words);
        if let ("foreach", [_, variable, values, _]) = (words[0].as_str(), &words[..]) {
            let values = list::split(values).unwrap_or_default();
            if !self.is_in_loop && (1..=MOST_TURNS).contains(&values.len()) {
                self.word(&command.words[2]);
                self.is_in_loop = true;
                for value in values {
                    self.guesser.set(variable, value.into());
                    self.word(&command.words[3]);
                }
                self.is_in_loop = false;
                return;
            }
            self.guesser.set(variable, guess::UNKNOWN.into());
        }
        let is_prefix =
            PREFIXES.contains(&words[0].as_str()) || words.iter().any(|it| it == "invokehidden");
        for start in 0..if is_prefix { words.len().min(5) } else { 1 } {
            for (need, position) in needs(&words[start..]) {
                let word = &command.words[start + position];
                let is_literal = !word.span.of(self.text).contains('$');
                self.mentions.push(Mention { need, at: word.span, is_literal });
            }
        }
        command.words.iter().for_each(|word| self.word(word));
    }
}

/// What a command asks for, each with the position of the word that names it.
fn needs(words: &[String]) -> Vec<(Need, usize)> {
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    let folders = |first: usize| {
        (first..words.len()).map(|at| (Need::Folder(words[at].into()), at)).collect()
    };
    match (words[0].trim_start_matches("::"), &words[1..]) {
        ("source", [name]) => vec![(Need::File((*name).into(), None), 1)],
        ("source", ["-encoding", encoding, name]) => {
            vec![(Need::File((*name).into(), Some((*encoding).into())), 3)]
        }
        ("package", [action, "-exact", name, only]) if is_require(action) => {
            let only = Version::parse(only).map(|only| Requirement::Between(only.clone(), only));
            vec![(Need::Package((*name).into(), only.into_iter().collect()), 3)]
        }
        ("package", [action, name, wanted @ ..]) if is_require(action) => {
            let wanted: Result<_, _> = wanted.iter().map(|it| Requirement::parse(it)).collect();
            vec![(Need::Package((*name).into(), wanted.unwrap_or_default()), 2)]
        }
        ("package", ["provide", name, _] | ["ifneeded", name, _, _]) => {
            vec![(Need::Provided((*name).into()), 2)]
        }
        ("tclPkgSetup", [folder, _, _, files]) => {
            let file = |entry: &str| {
                let name = format!("{folder}/{}", list::split(entry).ok()?.first()?);
                Some((Need::File(name, None), 4))
            };
            list::split(files).unwrap_or_default().iter().filter_map(|entry| file(entry)).collect()
        }
        ("lappend", ["auto_path" | "::auto_path", ..]) | ("tcl::tm::path", ["add", ..]) => {
            folders(2)
        }
        ("linsert", [_, _, ..]) => folders(3),
        _ => Vec::new(),
    }
}

fn is_require(action: &str) -> bool {
    !action.is_empty() && "require".starts_with(action)
}
