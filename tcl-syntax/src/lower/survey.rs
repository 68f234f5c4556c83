//! What a whole source defines, as far as that helps to compile it.
//!
//! These are guesses, and only speed rests on them. A block that is compiled but never run costs
//! build time, and one that is missed is run by the evaluator.

use foldhash::HashMap;

use super::Inlined;
use crate::name;
use crate::parameters::Parameters;
use crate::signature::{self, Access, Role};
use crate::tree::{Span, Word};
use crate::uses::Uses;
use crate::visit::{Visitor, Walk};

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

impl Survey {
    /// Surveys a source.
    pub fn of(source: &str) -> Survey {
        let survey = Survey { applies: source.contains("apply"), ..Survey::default() };
        let mut finder = (survey, Walk { source, depth: 0 });
        finder.text(Some(Span::whole(source)), &());
        finder.0
    }

    /// The role of each argument of the proc with this name or, failing that, of an object.
    pub(super) fn roles(&self, tail: &str, args: &[Word]) -> Vec<Role> {
        let of_object = || {
            let roles = self.methods.get(args.first()?.literal()?)?;
            Some([&[Role::Value], roles.as_slice()].concat())
        };
        self.parameters.get(tail).cloned().or_else(of_object).unwrap_or_default()
    }

    /// The same for a command that is not a built-in.
    fn callee(&self, words: &[Word]) -> Option<Vec<Role>> {
        let tail = name::tail(words[0].literal().unwrap_or_default());
        signature::called(words).is_none().then(|| self.roles(tail, &words[1..]))
    }

    /// What a body does with each of its parameters.
    fn body(&self, source: &str, formals: &Word, body: &Word) -> Option<Vec<Role>> {
        let uses = Uses::of(source, Some(body.content(source)?), &|words| self.callee(words));
        let role_of = |name: &String| {
            uses.passed.iter().filter(|it| it.variable == *name).find_map(|it| match it.role {
                Role::Script | Role::DistantScript | Role::Definition => Some(Role::Script),
                Role::Target => Some(Role::Variable(Access::Query)),
                role @ (Role::Expression | Role::Parameters | Role::Body) => Some(role),
                _ => None,
            })
        };
        let names = Parameters::names(formals.literal()?)?;
        Some(names.iter().map(|name| role_of(name).unwrap_or(Role::Value)).collect())
    }
}

impl<'s> Visitor<'s> for (Survey, Walk<'s>) {
    type Context = ();

    fn walk(&mut self) -> &mut Walk<'s> {
        &mut self.1
    }

    fn command(&mut self, words: &[Word], (): &()) {
        let (survey, Walk { source, depth: ..DEPTH }) = self else { return };
        if let [.., keyword, name, formals, body] = words
            && let (Some(keyword), Some(name)) = (keyword.command_name(), name.literal())
            && (keyword == "method" || keyword == "proc" && words.len() == 4)
        {
            let (roles, body) = (survey.body(source, formals, body), body.content(source));
            if keyword == "proc" {
                let tail = name::tail(name);
                survey.shadowed = survey.shadowed | Inlined::named(tail).unwrap_or_default();
                survey.parameters.extend(roles.map(|roles| (tail.to_owned(), roles)));
            } else if let Some(roles) = roles.filter(|all| all.iter().any(|it| *it != Role::Value))
            {
                survey.methods.insert(name.to_owned(), roles);
            }
            return self.text(body, &());
        }
        let (args, roles) = match signature::called(words) {
            Some((row, args)) => (args, row.roles_of(args)),
            None => (&words[1..], survey.callee(words).unwrap_or_default()),
        };
        words.iter().for_each(|word| self.parts(&word.parts, &()));
        args.iter().zip(roles).for_each(|(word, role)| self.code(word, role, &()));
    }
}
