//! What a whole source defines, as far as that helps to compile it.
//!
//! These are guesses, and only speed rests on them. A block that is compiled but never run costs
//! build time, and one that is missed is run by the evaluator.

use foldhash::HashMap;

use super::{Inlined, literals, subcommand};
use crate::signature::{self, Role};
use crate::tree::{Command, Part, Script, Span, Variable, Word};
use crate::{list, name, parse, stack};

/// Bodies within bodies are surveyed to this depth.
const DEPTH: usize = 32;

/// The procs of a source.
#[derive(Default)]
pub struct Survey {
    /// What each proc does with each parameter, by the last part of its name.
    parameters: HashMap<String, Vec<Role>>,
    /// The built-ins that share a name with one of the procs, and so are better not inlined.
    pub shadowed: Inlined,
    /// Whether the source applies lambdas at all.
    pub(super) applies: bool,
}

/// The parameters of the proc being surveyed, with what has been seen done to them.
type Uses = Vec<(String, Role)>;

impl Survey {
    /// Surveys a source.
    pub fn of(source: &str) -> Survey {
        let mut survey = Survey { applies: source.contains("apply"), ..Survey::default() };
        survey.script(source, &parse::script(source, Span::whole(source)), &mut Vec::new(), 0);
        survey
    }

    /// The role of each argument of the proc with this name.
    pub(super) fn roles(&self, tail: &str) -> &[Role] {
        self.parameters.get(tail).map_or(&[], Vec::as_slice)
    }

    fn script(&mut self, source: &str, script: &Script, uses: &mut Uses, depth: usize) {
        if depth < DEPTH {
            for command in &script.commands {
                stack::guard(|| self.command(source, command, uses, depth + 1));
            }
        }
    }

    fn command(&mut self, source: &str, command: &Command, uses: &mut Uses, depth: usize) {
        let words = command.words.as_slice();
        for part in words.iter().flat_map(|word| &word.parts) {
            if let Part::Script(script) = part {
                self.script(source, script, uses, depth);
            }
        }
        // This covers `[list expr $test]` and `uplevel 1 expr $test` alike.
        for pair in
            words.windows(2).filter(|pair| matches!(pair[0].literal(), Some("expr" | "::expr")))
        {
            note(uses, &pair[1], Role::Expression);
        }
        let written = words[0].literal().unwrap_or_default().trim_start_matches(':');
        if let ("proc", [_, name, parameters, body]) = (written, words) {
            return self.procedure(source, name, parameters, body, depth);
        }
        let (roles, args) =
            match signature::find(written).and_then(|it| subcommand(it, &words[1..])) {
                Some((row, args)) => (row.roles(&literals(args)), args),
                None => (self.roles(name::tail(written)).to_vec(), &words[1..]),
            };
        for (word, role) in args.iter().zip(roles) {
            let role = match role {
                Role::Script | Role::DistantScript | Role::Definition => Role::Script,
                Role::Unknown if written == "uplevel" => Role::Script,
                Role::Expression => Role::Expression,
                _ => continue,
            };
            note(uses, word, role);
            match (role, word.content(source)) {
                (Role::Script, Some(span)) => {
                    self.script(source, &parse::script(source, span), uses, depth);
                }
                // The commands in a condition are found by reading it as the words of one command.
                (_, Some(span)) => self.brackets(source, span, uses, depth),
                _ => {}
            }
        }
    }

    fn brackets(&mut self, source: &str, span: Span, uses: &mut Uses, depth: usize) {
        let script = parse::script(source, span);
        let words = script.commands.iter().flat_map(|command| &command.words);
        for part in words.flat_map(|word| &word.parts) {
            if let Part::Script(script) = part {
                self.script(source, script, uses, depth);
            }
        }
    }

    fn procedure(&mut self, source: &str, name: &Word, formals: &Word, body: &Word, depth: usize) {
        let Some(tail) = name.literal().map(name::tail) else { return };
        self.shadowed = self.shadowed | Inlined::named(tail).unwrap_or_default();
        let names = formals.literal().and_then(parameter_names);
        let (Some(names), Some(body)) = (names, body.content(source)) else { return };
        let mut uses = names.into_iter().map(|name| (name, Role::Value)).collect();
        self.script(source, &parse::script(source, body), &mut uses, depth);
        self.parameters.insert(tail.to_owned(), uses.into_iter().map(|(_, role)| role).collect());
    }
}

fn note(uses: &mut Uses, word: &Word, role: Role) {
    if let [Part::Variable(Variable { name, index: None, .. })] = word.parts.as_slice()
        && let Some((_, known @ Role::Value)) = uses.iter_mut().find(|(each, _)| each == name)
    {
        *known = role;
    }
}

/// The names in a list of parameters, if it is a sound one.
pub(super) fn parameter_names(formals: &str) -> Option<Vec<String>> {
    let name_of = |formal: &str| match list::split(formal).ok()?.as_slice() {
        [name] | [name, _] if name::is_simple(name) => Some(name.to_string()),
        _ => None,
    };
    list::split(formals).ok()?.iter().map(|formal| name_of(formal)).collect()
}
