//! What a proc's body does with its variables: which it runs as code, and which name others.

use crate::level::Level;
use crate::signature::{self, Access, Role};
use crate::tree::{Part, Span, Variable, Word};
use crate::visit::{Visitor, Walk};

/// What the code that runs in one body's frame does, in the order of the text.
#[derive(Default)]
pub struct Uses {
    /// The variables whose values are given to a command as more than data.
    pub passed: Vec<Passed>,
    /// For each `upvar 1 $variable local` and `upvar 1 ${variable}(key) local`, the variable, and
    /// the local if that is literal and stands for the whole of what the variable names.
    pub links: Vec<(String, Option<String>)>,
    /// The variables that are read or written whole.
    pub scalars: Vec<String>,
    /// The name and the literal arguments of each call of a known proc.
    pub calls: Vec<(String, Vec<Option<String>>)>,
}

/// A word that is just `$variable`.
pub struct Passed {
    /// The variable.
    pub variable: String,
    /// What the command takes it for.
    pub role: Role,
    /// Whether `uplevel 1` runs it.
    pub in_caller: bool,
    /// Whether it stands under `catch` or `try`.
    pub handled: bool,
}

/// The roles of the arguments of a command, if it is a known proc or method.
pub type Callees<'c> = &'c dyn Fn(&[Word]) -> Option<Vec<Role>>;

impl Uses {
    /// Reads the body that stands at `body`.
    pub fn of(source: &str, body: Option<Span>, callees: Callees) -> Uses {
        let mut reader = Reader { walk: Walk { source, depth: 0 }, callees, uses: Uses::default() };
        reader.text(body, &false);
        reader.uses
    }

    fn pass(&mut self, word: &Word, role: Role, in_caller: bool, handled: bool) {
        if let Some(variable) = word.variable().filter(|_| role != Role::Value).map(str::to_owned) {
            self.passed.push(Passed { variable, role, in_caller, handled });
        }
    }

    /// Notes the script of an `uplevel 1`, which may be built as `[list expr $test]`.
    fn run_in_caller(&mut self, script: &Word, handled: bool) {
        self.pass(script, Role::Script, true, handled);
        if let Some((row, args)) = script.list().and_then(signature::called) {
            let handled = handled || matches!(row.name, "catch" | "try");
            let roles = args.iter().zip(row.roles_of(args));
            for (word, role) in roles.filter(|it| matches!(it.1, Role::Script | Role::Expression)) {
                self.pass(word, role, true, handled);
            }
        }
    }

    fn upvar(&mut self, args: &[Word]) {
        let (level, pairs) = args.split_at(args.len() % 2);
        if level.iter().all(|level| level.literal().and_then(Level::parse) == Some(Level::CALLER)) {
            for [target, local] in pairs.as_chunks().0 {
                if let [Part::Variable(Variable { name, index: None, .. }), rest @ ..] =
                    &target.parts[..]
                    && rest
                        .first()
                        .is_none_or(|it| matches!(it, Part::Text(key) if key.starts_with('(')))
                {
                    let local = local.literal().filter(|_| rest.is_empty());
                    self.links.push((name.to_string(), local.map(str::to_owned)));
                }
            }
        }
    }
}

struct Reader<'s> {
    walk: Walk<'s>,
    callees: Callees<'s>,
    uses: Uses,
}

impl<'s> Visitor<'s> for Reader<'s> {
    /// Whether the command stands under `catch` or `try`.
    type Context = bool;

    fn walk(&mut self) -> &mut Walk<'s> {
        &mut self.walk
    }

    fn variable(&mut self, variable: &Variable) {
        self.uses.scalars.extend(variable.index.is_none().then(|| variable.name.to_owned()));
    }

    fn command(&mut self, words: &[Word], &handled: &bool) {
        words.iter().for_each(|word| self.parts(&word.parts, &handled));
        // These are found wherever they stand, as in `[list expr $test]` or `uplevel 1 expr $test`.
        for pair in words.windows(2) {
            match (pair[0].command_name(), pair[1].list()) {
                (Some("expr"), _) => self.uses.pass(&pair[1], Role::Expression, false, handled),
                (Some("apply"), Some([parameters, body, ..])) => {
                    self.uses.pass(parameters, Role::Parameters, false, handled);
                    self.uses.pass(body, Role::Body, false, handled);
                }
                _ => {}
            }
        }
        let (command, args, roles) = match ((self.callees)(words), signature::called(words)) {
            (Some(roles), _) => ("", &words[1..], roles),
            (None, Some((row, args))) => (row.name, args, row.roles_of(args)),
            (None, None) => return,
        };
        match (command, args) {
            _ if words.iter().any(|word| word.expand) => {}
            ("", _) => {
                let literals = args.iter().map(|arg| arg.literal().map(str::to_owned)).collect();
                self.uses.calls.push((words[0].literal().unwrap_or_default().into(), literals));
            }
            ("upvar", _) => self.uses.upvar(args),
            ("uplevel", [script]) => self.uses.run_in_caller(script, handled),
            ("uplevel", [level, script]) if level.literal() == Some("1") => {
                self.uses.run_in_caller(script, handled);
            }
            _ => {}
        }
        let handled = handled || matches!(command, "catch" | "try");
        for (word, role) in args.iter().zip(roles) {
            let role = match role {
                Role::Unknown if command == "uplevel" => Role::DistantScript,
                Role::Target if command != "upvar" => Role::Value,
                role => role,
            };
            self.uses.pass(word, role, false, handled);
            match role {
                Role::Script | Role::Expression | Role::Cases => self.code(word, role, &handled),
                Role::Variable(Access::Fill | Access::Query | Access::Watch | Access::Unset) => {}
                Role::Variable(_) => self.uses.scalars.extend(word.literal().map(str::to_owned)),
                _ => {}
            }
        }
    }
}
