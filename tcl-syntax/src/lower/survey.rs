//! What a whole source defines, as far as that helps to compile it.
//!
//! These are guesses, and only speed rests on them. A block that is compiled but never run costs
//! build time, and one that is missed is run by the evaluator.

use foldhash::HashMap;

use super::{Inlined, literals, subcommand};
use crate::signature::{self, Access, Role};
use crate::tree::{Command, Part, Script, Span, Variable, Word};
use crate::{list, name, parse, stack};

/// Bodies within bodies are surveyed to this depth.
const DEPTH: usize = 32;

/// The procs and methods of a source.
#[derive(Default)]
pub struct Survey {
    /// What each proc does with each parameter, by the last part of its name.
    parameters: HashMap<String, Vec<Role>>,
    /// The same for the methods that run any of their parameters, whatever their class.
    methods: HashMap<String, Vec<Role>>,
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
        let shadowed = Inlined::forgone_by(source);
        let mut survey =
            Survey { shadowed, applies: source.contains("apply"), ..Survey::default() };
        survey.script(source, &parse::script(source, Span::whole(source)), &mut Vec::new(), 0);
        survey
    }

    /// The role of each argument of the proc with this name or, failing that, of an object.
    pub(super) fn roles(&self, tail: &str, args: &[Word]) -> Vec<Role> {
        let of_object = || {
            let roles = self.methods.get(args.first()?.literal()?)?;
            Some([&[Role::Value], roles.as_slice()].concat())
        };
        self.parameters.get(tail).cloned().or_else(of_object).unwrap_or_default()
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
        // These are found wherever they stand, as in `[list expr $test]` or `uplevel 1 expr $test`.
        for pair in words.windows(2) {
            match pair[0].literal() {
                Some("expr" | "::expr") => note(uses, &pair[1], Role::Expression),
                Some("apply" | "::apply") => note_lambda(uses, &pair[1]),
                _ => {}
            }
        }
        let written = words[0].literal().unwrap_or_default().trim_start_matches(':');
        if let ("proc", [_, name, parameters, body]) = (written, words) {
            return self.procedure(source, name, parameters, body, depth);
        }
        if let [.., keyword, name, parameters, body] = words
            && keyword.literal() == Some("method")
        {
            return self.method(source, name, parameters, body, depth);
        }
        let (roles, args) =
            match signature::find(written).and_then(|it| subcommand(it, &words[1..])) {
                Some((row, args)) => (row.roles(&literals(args)), args),
                None => (self.roles(name::tail(written), &words[1..]), &words[1..]),
            };
        for (word, role) in args.iter().zip(roles) {
            let role = match role {
                Role::Script | Role::DistantScript | Role::Definition => Role::Script,
                Role::Unknown if written == "uplevel" => Role::Script,
                Role::Expression => Role::Expression,
                Role::Target if written == "upvar" => {
                    note(uses, word, Role::Variable(Access::Query));
                    continue;
                }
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
        if let Some(roles) = self.body(source, formals, body, depth) {
            self.parameters.insert(tail.to_owned(), roles);
        }
    }

    fn method(&mut self, source: &str, name: &Word, formals: &Word, body: &Word, depth: usize) {
        if let (Some(name), Some(roles)) = (name.literal(), self.body(source, formals, body, depth))
            && roles.iter().any(|role| *role != Role::Value)
        {
            self.methods.insert(name.to_owned(), roles);
        }
    }

    /// What a body does with each of its parameters.
    fn body(
        &mut self,
        source: &str,
        formals: &Word,
        body: &Word,
        depth: usize,
    ) -> Option<Vec<Role>> {
        let names = parameter_names(formals.literal()?)?;
        let mut uses = names.into_iter().map(|name| (name, Role::Value)).collect();
        self.script(source, &parse::script(source, body.content(source)?), &mut uses, depth);
        Some(uses.into_iter().map(|(_, role)| role).collect())
    }
}

fn note(uses: &mut Uses, word: &Word, role: Role) {
    if let [Part::Variable(Variable { name, index: None, .. })] = word.parts.as_slice()
        && let Some((_, known @ Role::Value)) = uses.iter_mut().find(|(each, _)| each == name)
    {
        *known = role;
    }
}

/// Notes the parts of a lambda that is made as `[list $parameters $body]`.
fn note_lambda(uses: &mut Uses, word: &Word) {
    if let [Part::Script(script)] = word.parts.as_slice()
        && let [command] = script.commands.as_slice()
        && let [name, parameters, body, ..] = command.words.as_slice()
        && matches!(name.literal(), Some("list" | "::list"))
    {
        note(uses, parameters, Role::Parameters);
        note(uses, body, Role::Body);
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
