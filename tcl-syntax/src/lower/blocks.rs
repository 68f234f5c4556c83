//! Literal words that will be run as code: proc bodies, lambdas, and the blocks that are passed to
//! `uplevel`, `namespace eval` or a control structure written in Tcl.
//!
//! Such a word stays a string, and carries its lowered form along as a cache.

use super::control::element_content;
use super::survey::parameter_names;
use super::{Callee, Inlined, Literal, Lowerer, Node, Request, Unit, literals};
use crate::signature::Role;
use crate::tree::{Quoting, Span, Word};
use crate::{list, name, parse};

/// Blocks within blocks are lowered ahead to this depth. Deeper ones are left to the evaluator.
const DEPTH: usize = 24;

impl<'s> Lowerer<'s> {
    /// Lowers the arguments of a call, and any blocks among them.
    pub(super) fn arguments(&mut self, callee: &Callee, args: &[Word]) -> Vec<Node> {
        let Some(survey) = self.request.survey else { return self.words(args) };
        let mut roles = match (callee, args.len()) {
            (Callee::Builtin(row), _) => row.roles(&literals(args)),
            (Callee::Named("method"), 3) => vec![Role::Value, Role::Parameters, Role::Body],
            (Callee::Named("constructor"), 2) => vec![Role::Parameters, Role::Body],
            (Callee::Named("destructor"), 1) => vec![Role::Body],
            (Callee::Named(tail), _) => survey.roles(tail).to_vec(),
            (Callee::Unknown, _) => Vec::new(),
        };
        roles.resize(args.len(), Role::Value);
        let is_proc = matches!(callee, Callee::Builtin(row) if row.name == "proc");
        let name = args.first().and_then(Word::literal).filter(|_| is_proc);
        let mut parameters = Some(Vec::new());
        let lower = |(word, role): (&Word, Role)| {
            if role == Role::Parameters {
                parameters = word.literal().and_then(parameter_names);
            }
            self.code(word, role, parameters.as_deref(), name).unwrap_or_else(|| self.value(word))
        };
        args.iter().zip(roles).map(lower).collect()
    }

    /// Lowers a word that is data, unless it has every look of a lambda.
    pub(super) fn value(&mut self, word: &Word) -> Node {
        let may_be_lambda = word.quoting == Quoting::Braced
            && self.request.survey.is_some_and(|survey| survey.applies)
            && self.content(word).is_some_and(|span| self.looks_like_lambda(span));
        let lambda = may_be_lambda.then(|| self.code(word, Role::Lambda, None, None));
        lambda.flatten().unwrap_or_else(|| self.word(word))
    }

    fn code(
        &mut self,
        word: &Word,
        role: Role,
        parameters: Option<&[String]>,
        name: Option<&str>,
    ) -> Option<Node> {
        let span = self.content(word).filter(|_| self.request.depth < DEPTH)?;
        let unit = match role {
            Role::Script | Role::DistantScript | Role::Definition => super::script(self.part_at(span)),
            Role::Expression => super::expression(self.part_at(span)).ok()?,
            Role::Body => super::procedure(self.part_at(span), parameters?),
            Role::Lambda => {
                let (parameters, body) = self.lambda(span)?;
                super::procedure(self.part_at(body), &parameters)
            }
            _ => return None,
        };
        if matches!(role, Role::Script | Role::Expression) {
            self.lend_slots(&unit);
        }
        let (unit, name) = (Box::new(unit), name.map(str::to_owned));
        self.unit.literals.push(Literal::Code { span, unit, name });
        Some(Node::Literal(self.unit.literals.len() - 1))
    }

    fn part_at(&self, span: Span) -> Request<'s> {
        Request { span, origin: span.start, depth: self.request.depth + 1, ..self.request }
    }

    /// A block that comes back to run in this frame finds its variables faster in slots.
    fn lend_slots(&mut self, block: &Unit) {
        self.borrowed.extend(block.variables.iter().filter(|it| name::is_simple(it)).cloned());
    }

    /// The parameters of the lambda at `span`, and where its body stands.
    fn lambda(&self, span: Span) -> Option<(Vec<String>, Span)> {
        let source = self.request.source;
        let elements: Vec<_> = list::elements(source, span).take(4).collect::<Result<_, _>>().ok()?;
        let ([formals, body] | [formals, body, _]) = elements.as_slice() else { return None };
        let parameters = parameter_names(&parse::braced_value(&formals.value))?;
        let body = element_content(source, body).filter(|_| body.quoting == Quoting::Braced)?;
        Some((parameters, body))
    }

    fn looks_like_lambda(&self, span: Span) -> bool {
        self.lambda(span).is_some_and(|(_, body)| {
            let script = parse::script(self.request.source, body);
            let mut names = script.commands.iter().filter_map(|command| command.words[0].literal());
            script.error.is_none() && names.any(|name| Inlined::named(name).is_some())
        })
    }
}
