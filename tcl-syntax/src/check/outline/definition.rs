//! Bodies that run in frames of their own: procs and lambdas.

use super::super::finding::{Check, Finding};
use super::super::program::*;
use super::super::survey;
use super::Outliner;
use super::word::Arg;
use crate::parameters::Parameters;
use crate::tree::Span;
use crate::{literal, name};

impl Outliner<'_> {
    pub(super) fn new_unit(&mut self, kind: UnitKind, name: &str) -> UnitId {
        self.program.units.push(Unit::new(kind, name));
        UnitId(self.program.units.len() as u32 - 1)
    }

    /// Outlines the body of `unit`, which no `catch` around its definition protects.
    pub(super) fn fill_unit(
        &mut self,
        unit: UnitId,
        namespace: Option<&str>,
        build: impl FnOnce(&mut Self),
    ) {
        let body = self.block(|this| {
            (this.site.unit, this.site.namespace) = (unit, namespace.map(Into::into));
            (this.site.policy.handled, this.site.in_method, this.site.in_loop) =
                (false, false, false);
            this.site.is_jump_stray =
                matches!(this.unit().kind, UnitKind::Top | UnitKind::Procedure);
            build(this);
        });
        let namespace = namespace.map(|path| self.program.symbols.intern(path));
        let unit = &mut self.program.units[unit.index()];
        (unit.body, unit.namespace) = (Some(body), namespace);
    }

    /// Gives `unit` its parameters and the place of its body, if both are literal and valid.
    pub(super) fn declare(
        &mut self,
        unit: UnitId,
        parameters: &Arg<'_>,
        body: &Arg<'_>,
    ) -> Option<Span> {
        let items = parameters.content.and_then(|list| literal::items(self.source, list).ok());
        let at = |index: usize| {
            items.as_ref().and_then(|all| all.get(index)).map_or(parameters.at, |it| it.span)
        };
        let refuse = |(why, index): (_, Option<_>)| {
            self.report(bad_parameter(why, index.map_or(parameters.at, at)))
        };
        let mut parameters = Parameters::parse(parameters.text?).map_err(refuse).ok()?;
        parameters.list.iter_mut().enumerate().for_each(|(index, it)| it.at = at(index));
        let unit = &mut self.program.units[unit.index()];
        (unit.parameters, unit.text) = (Some(parameters), body.at);
        body.content
    }

    pub(super) fn proc(&mut self, args: &[Arg<'_>]) {
        let commands = self.commands;
        self.need_namespace(&args[0], "create procedure");
        let (unit, namespace) = match commands.proc_at(args[0].at) {
            Some(index) => (UnitId(index as u32 + 1), commands.namespace_of(index)),
            None => (self.new_unit(UnitKind::Procedure, name::tail(args[0].ends.1)), None),
        };
        if let Some(body) = self.declare(unit, &args[1], &args[2]) {
            self.fill_unit(unit, namespace, |this| this.text(body));
        }
    }

    pub(super) fn apply(&mut self, words: &[Arg<'_>]) {
        if words[1].content.is_none() {
            self.program.catches_computed_code |= self.site.policy.handled;
            return self.unresolved(words);
        }
        let Some(unit) = self.lambda(&words[1]) else { return };
        let Some(parameters) = self.program.units[unit.index()].parameters.clone() else { return };
        let words = &[&words[..1], &words[2..]].concat();
        if self.fits(&parameters, words, || "apply lambdaExpr".into(), None) {
            let arguments = self.arguments(&parameters, words);
            self.call(unit, words, arguments);
        }
    }

    /// Outlines a word that is given to `apply` later, by a proc or from a variable.
    pub(super) fn passed_lambda(&mut self, lambda: &Arg<'_>) {
        self.block(|this| {
            this.site.policy.is_guess = true;
            if !this.site.policy.handled && lambda.ends.0.contains('{') {
                this.lambda(lambda);
            }
        });
    }

    fn lambda(&mut self, lambda: &Arg<'_>) -> Option<UnitId> {
        let (text, content) = (lambda.text?, lambda.content?);
        let items = literal::items(self.source, content).unwrap_or_default();
        let parts: Vec<_> =
            items.iter().map(|i| Arg::literal(i.span, &i.text, i.content)).collect();
        let (parameters, body, namespace) = match &parts[..] {
            [parameters, body] => (parameters, body, ""),
            [parameters, body, namespace] => (parameters, body, namespace.ends.0),
            _ => {
                let message = format!("can't interpret \"{text}\" as a lambda expression");
                let finding = Finding::error(Check::Syntax, lambda.at, message)
                    .because("a lambda is a list of two or three elements")
                    .help("write `{parameters body}` or `{parameters body namespace}`");
                self.report(finding);
                return None;
            }
        };
        let unit = self.new_unit(UnitKind::Procedure, "");
        if let Some(body) = self.declare(unit, parameters, body) {
            let namespace = survey::path(namespace, Some(""));
            self.fill_unit(unit, namespace.as_deref(), |this| this.text(body));
        }
        Some(unit)
    }
}

fn bad_parameter(message: String, at: Span) -> Finding {
    match message.ends_with("is an array element") {
        true => Finding::error(Check::ElementName, at, message)
            .because("a parameter is always a scalar")
            .help("use a plain name; to reach an array, pass its name and link it with `upvar`"),
        false => Finding::error(Check::Syntax, at, message)
            .because("this is not a valid parameter list")
            .help("write each parameter as `name` or `{name default}`"),
    }
}
