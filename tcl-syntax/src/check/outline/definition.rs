//! Bodies that run in frames of their own: procs, lambdas, event scripts and trace callbacks.

use super::super::finding::{Check, Checks, Finding};
use super::super::program::*;
use super::super::survey;
use super::Outliner;
use super::word::Arg;
use crate::parameters::Parameters;
use crate::tree::{Span, Word};
use crate::{list, literal, name, parse};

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
            (this.site.policy.handled, this.site.in_method) = (false, false);
            build(this);
        });
        self.program.units[unit.index()].body = Some(body);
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
        let (unit, namespace) = match commands.proc_at(args[0].at) {
            Some(index) => (UnitId(index as u32 + 1), commands.namespace_of(index)),
            None => (self.new_unit(UnitKind::Procedure, name::tail(args[0].ends.1)), None),
        };
        if let Some(body) = self.declare(unit, &args[1], &args[2]) {
            self.fill_unit(unit, namespace, |this| this.text(body));
        }
    }

    pub(super) fn apply(&mut self, words: &[Arg<'_>]) {
        let lambda = &words[1];
        let (Some(text), Some(content)) = (lambda.text, lambda.content) else {
            self.program.catches_computed_code |= self.site.policy.handled;
            return self.opaque();
        };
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
                return self.report(finding);
            }
        };
        let unit = self.new_unit(UnitKind::Procedure, "");
        if let Some(body) = self.declare(unit, parameters, body) {
            let namespace = survey::path(namespace, Some(""));
            self.fill_unit(unit, namespace.as_deref(), |this| this.text(body));
        }
        let Some(parameters) = self.program.units[unit.index()].parameters.clone() else { return };
        if self.fits(&parameters, &words[1..], || "apply lambdaExpr".into(), None) {
            let arguments = self.arguments(&parameters, &words[1..]);
            self.call(unit, words[0].at, arguments);
        }
    }

    /// Outlines a script that runs later, at level 0.
    pub(super) fn event(&mut self, script: &[Arg<'_>]) {
        if script.is_empty() {
            return;
        }
        let script: Vec<_> = script.iter().map(detached).collect();
        let unit = self.new_unit(UnitKind::Event, "");
        self.fill_unit(unit, Some(""), |this| this.concatenated(&script));
    }

    pub(super) fn trace(&mut self, command: &str, args: &[Arg<'_>]) {
        if command.ends_with("variable") {
            self.access(&args[0], Use::Watch(events(command, args[1].text)), Operand::UNKNOWN);
        }
        self.program.traces = self.program.traces.max(Traces::Outlined);
        // A package is taken to leave the program's variables alone.
        if self.sources.is_dependency(args[2].at) {
            return;
        }
        let (callback, at) = (detached(&args[2]), args[2].at);
        let appended =
            [0, 1, 2].map(|index| Arg::computed(at, Operand::Known(Value::Parameter(index))));
        let unit = self.new_unit(UnitKind::Callback, "");
        self.fill_unit(unit, None, |this| {
            // It is outlined for its effects. How many arguments it will get is not certain.
            this.site.policy.allowed = Checks::ALL;
            let level = this.implied_level("1", at);
            let body = this.block(|this| this.nested(at, |this| this.callback(callback, appended)));
            this.emit(Action::Climb { level, body });
        });
    }

    fn callback(&mut self, prefix: Arg<'_>, appended: [Arg<'_>; 3]) {
        if let Some(mut words) = prefix.list {
            words.extend(appended);
            self.invoke(&words);
            return;
        }
        let Some(content) = prefix.content else { return self.opaque() };
        let script = parse::script(self.source, content);
        for command in &script.commands {
            let evaluate = |word| self.evaluate(word as &Word<'_>);
            let mut words: Vec<_> = command.words.iter().map(evaluate).collect();
            if command.span.end == content.end {
                words.extend(appended);
                self.invoke(&words);
                return;
            }
            self.invoke(&words);
        }
        // A last comment swallows the arguments. Otherwise they make a command of their own.
        if !content.of(self.source).trim_end_matches(' ').ends_with('#') {
            self.opaque();
        }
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

/// A word as it is seen from another unit, where this one's registers mean nothing.
fn detached<'w>(arg: &Arg<'w>) -> Arg<'w> {
    let list =
        crate::stack::guard(|| arg.list.as_ref().map(|all| all.iter().map(detached).collect()));
    Arg { computed: Operand::UNKNOWN, list, ..*arg }
}

fn events(command: &str, operations: Option<&str>) -> Events {
    let operations = operations.unwrap_or("");
    let has = |word: &str| match command {
        "trace variable" => operations.contains(&word[..1]),
        _ => list::split(operations).is_ok_and(|all| all.iter().any(|one| one == word)),
    };
    let all = [("read", Events::READ), ("write", Events::WRITE), ("unset", Events::UNSET)];
    Events(all.iter().filter(|(word, _)| has(word)).map(|(_, events)| events.0).sum())
}
