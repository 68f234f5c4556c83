//! The likely value of a word, worked out without running any Tcl.
//!
//! It knows the few commands with which scripts build the names of files, and index files test
//! Tcl's version. Any other part of a word is [`UNKNOWN`], so a guess is also a pattern.

use std::collections::HashMap;

use tcl_syntax::glob::{self, Case};
use tcl_syntax::package::{PATCH_LEVEL, Requirement, Version};
use tcl_syntax::tree::{Command, Part, Word};
use tcl_syntax::{list, name, stack};

use super::names;

/// Stands in a guess for any text.
pub(super) const UNKNOWN: &str = "\u{fffc}";

/// A longer guess is no name, and repeated substitution could make it huge.
const LONGEST: usize = 8192;

/// What is known at some point of a script.
#[derive(Clone, Default)]
pub(super) struct Guesser {
    /// `info script`.
    script: Option<String>,
    /// The last value that was seen for each variable, whatever its frame or namespace.
    variables: HashMap<String, String>,
}

/// Whether nothing in a guess is unknown.
pub(super) fn is_exact(guess: &str) -> bool {
    !guess.contains(UNKNOWN)
}

/// Whether a guess could turn out to be `text`.
pub(super) fn fits(guess: &str, text: &str) -> bool {
    let escape = |c| Some('\\').filter(|_| "\\*?[".contains(c)).into_iter().chain([c]);
    let pattern: String = guess.chars().flat_map(escape).collect();
    glob::matches(&pattern.replace(UNKNOWN, "*"), text, Case::Sensitive)
}

impl Guesser {
    /// For the file with this embedded name.
    pub fn in_file(name: &str) -> Guesser {
        Guesser { script: Some(name.into()), ..Guesser::default() }
    }

    /// For an index of the folder with this embedded name, or a script from one.
    pub fn in_index(folder: &str) -> Guesser {
        let mut guesser = Guesser::default();
        guesser.set("dir", folder.into());
        guesser
    }

    pub fn set(&mut self, variable: &str, value: String) {
        self.variables.insert(name::tail(variable).into(), value);
    }

    /// Takes for each variable that has no value yet the one that it has in `later`.
    pub fn foresee(&mut self, later: Guesser) {
        for (variable, value) in later.variables {
            self.variables.entry(variable).or_insert(value);
        }
    }

    /// Takes note of a command, if it sets variables.
    pub fn follow(&mut self, words: &[String]) {
        if let [first, pairs @ ..] = words
            && matches!(first.as_str(), "set" | "variable")
        {
            for [variable, value] in pairs.as_chunks().0 {
                self.set(variable, value.clone());
            }
        }
    }

    /// The words of a command, whose name loses any leading `::`.
    pub fn words(&self, command: &Command) -> Vec<String> {
        let mut words: Vec<_> = command.words.iter().map(|word| self.word(word)).collect();
        if let Some(first) = words.first_mut() {
            *first = first.trim_start_matches("::").into();
        }
        words
    }

    pub fn word(&self, word: &Word) -> String {
        if word.expand { UNKNOWN.into() } else { self.parts(&word.parts) }
    }

    fn parts(&self, parts: &[Part]) -> String {
        let mut guess = String::new();
        for part in parts {
            let known = match part {
                Part::Text(text) => (text.len() < LONGEST).then(|| text.to_string()),
                Part::Variable(variable) => {
                    let index =
                        |parts: &Vec<_>| format!("({})", stack::guard(|| self.parts(parts)));
                    let index = variable.index.as_ref().map(index).unwrap_or_default();
                    self.variables.get(&format!("{}{index}", name::tail(variable.name))).cloned()
                }
                Part::Script(script) => {
                    stack::guard(|| self.result(&self.words(script.commands.last()?)))
                }
            };
            guess += known.as_deref().unwrap_or(UNKNOWN);
            if guess.len() > LONGEST {
                return UNKNOWN.into();
            }
        }
        guess
    }

    fn result(&self, words: &[String]) -> Option<String> {
        Some(match Vec::from_iter(words.iter().map(String::as_str))[..] {
            ["info", "script"] => self.script.clone()?,
            ["info", "patchlevel"] | ["package", "provide" | "present" | "require", "Tcl"] => {
                PATCH_LEVEL.into()
            }
            ["package", "vsatisfies", version, ref wanted @ ..] => {
                let wanted: Result<Vec<_>, _> =
                    wanted.iter().map(|it| Requirement::parse(it)).collect();
                u8::from(Requirement::any(&wanted.ok()?, &Version::parse(version).ok()?))
                    .to_string()
            }
            ["file", "join", ref parts @ ..] => {
                parts[parts.iter().rposition(|part| part.starts_with('/')).unwrap_or(0)..].join("/")
            }
            ["file", "dirname" | "dir", name] if name.contains('/') => names::parent(name).into(),
            ["file", "normalize", name] if name.starts_with('/') => names::normal(name),
            ["file", "nativename", name] => name.into(),
            ["list", ref elements @ ..] => list::join(elements),
            _ => return None,
        })
    }
}
