//! Literal words that will be run as code: proc bodies, lambdas, and the blocks that are passed to
//! `uplevel`, `namespace eval` or a control structure written in Tcl.
//!
//! Such a word stays a string, and carries its lowered form along as a cache.

use super::word::Named;
use super::{Callee, Heading, Inlined, Literal, Lowerer, Node, Request, Unit};
use crate::parameters::Parameters;
use crate::signature::Role;
use crate::tree::{Quoting, Span, Word};
use crate::{list, name, parse};

/// Blocks within blocks are lowered ahead to this depth. Deeper ones are left to the evaluator.
const DEPTH: usize = 24;

/// The roles of the arguments of a command that has the look of a TclOO definition with code in it.
fn definition_roles(command: &str, args: &[Word]) -> Option<Vec<Role>> {
    match (command, args) {
        ("method" | "classmethod", [_, _, _]) => {
            Some(vec![Role::Value, Role::Parameters, Role::Body])
        }
        ("constructor", [_, _]) => Some(vec![Role::Parameters, Role::Body]),
        ("destructor", [_]) => Some(vec![Role::Body]),
        ("self", [only]) if only.quoting == Quoting::Braced => Some(vec![Role::Definition]),
        ("self", [first, _, _, _]) if first.literal() == Some("method") => {
            Some(vec![Role::Value, Role::Value, Role::Parameters, Role::Body])
        }
        _ => None,
    }
}

impl<'s> Lowerer<'s> {
    /// Lowers the arguments of a call, and any blocks among them.
    pub(super) fn arguments(&mut self, callee: &Callee, args: &[Word]) -> Vec<Node> {
        let Some(survey) = self.request.survey else {
            if let (Callee::Builtin(row), true) = (callee, self.is_procedure()) {
                self.lend_named(args, &row.roles_of(args));
            }
            return self.words(args);
        };
        let mut roles = match callee {
            Callee::Builtin(row) => row.roles_of(args),
            Callee::Named(tail) => {
                definition_roles(tail, args).unwrap_or_else(|| survey.roles(tail, args))
            }
            // Here the words start with the command's own.
            Callee::Unknown => {
                [vec![Role::Value], survey.roles("", args.get(1..).unwrap_or_default())].concat()
            }
        };
        if let Callee::Builtin(row) = callee
            && matches!(row.name, "oo::define" | "oo::objdefine")
            && let [_, first, rest @ ..] = args
            && let Some(inner) = first.literal().and_then(|first| definition_roles(first, rest))
        {
            roles = [vec![Role::Value; 2], inner].concat();
        }
        // A metaclass is called just as `oo::class` is.
        if let [.., verb, _, last] = args
            && verb.literal() == Some("create")
            && self.content(last).is_some_and(|span| self.looks_like_definitions(span))
        {
            roles.resize(args.len() - 1, Role::Value);
            roles.push(Role::Definition);
        }
        roles.resize(args.len(), Role::Value);
        if self.is_procedure() {
            self.lend_named(args, &roles);
        }
        let is_proc = matches!(callee, Callee::Builtin(row) if row.name == "proc");
        let name = args.first().and_then(Word::literal).filter(|_| is_proc);
        let mut parameters = Some(Parameters { list: Vec::new() });
        let lower = |(word, role): (&Word, Role)| {
            if role == Role::Parameters {
                parameters = word.literal().and_then(|text| Parameters::parse(text).ok());
            }
            self.code(word, role, parameters.as_ref(), name).unwrap_or_else(|| self.value(word))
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
        parameters: Option<&Parameters>,
        name: Option<&str>,
    ) -> Option<Node> {
        let span = self.content(word).filter(|_| self.request.depth < DEPTH)?;
        let unit = match role {
            Role::Script | Role::DistantScript => super::script(self.part_at(span)),
            Role::Definition => super::script(self.definitions_at(span)),
            Role::Expression => super::expression(self.part_at(span)).ok()?,
            Role::Body => {
                let names: Vec<_> = parameters?.list.iter().map(|it| &it.name).collect();
                super::procedure(self.body_at(span), &names)
            }
            Role::Lambda => {
                let (parameters, body) = self.lambda(span)?;
                super::procedure(self.body_at(body), &parameters)
            }
            _ => return None,
        };
        if matches!(role, Role::Script | Role::Expression) {
            self.lend_slots(&unit);
        }
        let heading = name.zip(parameters);
        let heading =
            heading.map(|(name, it)| Heading { name: name.into(), parameters: it.clone() });
        self.unit.literals.push(Literal::Code { span, unit: Box::new(unit), heading });
        Some(Node::Literal(self.unit.literals.len() - 1))
    }

    fn part_at(&self, span: Span) -> Request<'s> {
        Request { span, origin: span.start, depth: self.request.depth + 1, ..self.request }
    }

    /// Among definitions, `variable` is not the built-in.
    fn definitions_at(&self, span: Span) -> Request<'s> {
        let replaced = self.request.replaced | Inlined::named("variable").unwrap_or_default();
        Request { replaced, ..self.part_at(span) }
    }

    /// A body runs elsewhere than the definitions that it may stand among.
    fn body_at(&self, span: Span) -> Request<'s> {
        let replaced = self.request.survey.map_or(self.request.replaced, |it| it.shadowed);
        Request { replaced, ..self.part_at(span) }
    }

    /// A block that comes back to run in this frame finds its variables faster in slots.
    fn lend_slots(&mut self, block: &Unit) {
        self.borrowed.extend(block.variables.iter().filter(|it| name::is_simple(it)).cloned());
    }

    /// So does a command that is given their names.
    fn lend_named(&mut self, args: &[Word], roles: &[Role]) {
        let named = args.iter().zip(roles).filter(|(_, role)| matches!(role, Role::Variable(_)));
        let names = named.filter_map(|(word, _)| Some(Named::of(word)?.base));
        let names = names.filter(|it| name::is_simple(it));
        self.borrowed.extend(names.map(str::to_owned));
    }

    /// The parameters of the lambda at `span`, and where its body stands.
    fn lambda(&self, span: Span) -> Option<(Vec<String>, Span)> {
        let source = self.request.source;
        let elements: Vec<_> =
            list::elements(source, span).take(4).collect::<Result<_, _>>().ok()?;
        let ([formals, body] | [formals, body, _]) = elements.as_slice() else { return None };
        let parameters = Parameters::names(&parse::braced_value(&formals.value))?;
        let inside = Span { start: body.span.start + 1, end: body.span.end - 1 };
        (body.quoting == Quoting::Braced).then_some((parameters, inside))
    }

    fn looks_like_definitions(&self, span: Span) -> bool {
        let script = parse::script(self.request.source, span);
        script.commands.iter().any(|command| {
            let name = command.words[0].literal();
            name.and_then(|name| definition_roles(name, &command.words[1..])).is_some()
        })
    }

    fn looks_like_lambda(&self, span: Span) -> bool {
        self.lambda(span).is_some_and(|(_, body)| {
            let script = parse::script(self.request.source, body);
            let mut names = script.commands.iter().filter_map(|command| command.words[0].literal());
            script.error.is_none()
                && names.any(|name| name == "apply" || Inlined::named(name).is_some())
        })
    }
}
