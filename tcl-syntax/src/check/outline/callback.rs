//! Scripts and commands that Tcl calls back: for events, traces and comparisons.

use super::super::finding::{Check, Checks};
use super::super::program::*;
use super::Outliner;
use super::word::Arg;
use crate::signature::{Role, Signature};
use crate::tree::Word;
use crate::{list, parse};

impl Outliner<'_> {
    /// Outlines a script that runs later, at level 0.
    pub(super) fn event(&mut self, script: &[Arg<'_>]) {
        if script.is_empty() {
            return;
        }
        let script: Vec<_> = script.iter().map(detached).collect();
        self.event_unit(|this| this.concatenated(&script));
    }

    fn event_unit(&mut self, build: impl FnOnce(&mut Self)) {
        let unit = self.new_unit(UnitKind::Event, "");
        self.program.units[unit.index()].scheduler = Some(self.site.unit);
        self.fill_unit(unit, Some(""), build);
    }

    /// Outlines a command that is called later, at level 0, with `count` more arguments.
    pub(super) fn later(&mut self, prefix: &Arg<'_>, count: usize) {
        let appended = vec![Arg::computed(prefix.at, Operand::UNKNOWN); count];
        self.event_unit(|this| this.guess(|this| this.callback(detached(prefix), appended)));
    }

    /// `namespace code`, whose script may be run at any level and with more words.
    pub(super) fn scoped(&mut self, script: &Arg<'_>) {
        let (namespace, at) = (self.site.namespace.clone(), script.at);
        let path = namespace.as_deref().map(|path| self.program.symbols.intern(path));
        let appended = vec![Arg { expand: true, ..Arg::computed(at, Operand::UNKNOWN) }];
        self.event_unit(|this| {
            this.site.namespace = namespace;
            this.site.policy.allowed = this.site.policy.allowed.and(Checks::only(Check::BadLevel));
            this.guess(|this| {
                let body = this.block(|this| {
                    this.nested(at, |this| this.callback(detached(script), appended))
                });
                this.emit(Action::Descend { namespace: path, body });
            });
        });
    }

    /// The comparison of `lsort -command` is called from the current frame.
    pub(super) fn lsort(&mut self, row: &Signature, args: &[Arg<'_>]) {
        let roles = row.roles(&args.iter().map(|arg| arg.text).collect::<Vec<_>>());
        match args.iter().zip(roles).find(|(_, role)| *role != Role::Value) {
            Some((prefix, Role::Callback)) if prefix.content.is_some() || prefix.list.is_some() => {
                let appended = vec![Arg::computed(prefix.at, Operand::UNKNOWN); 2];
                self.guess(|this| {
                    this.nested(prefix.at, |this| this.callback(prefix.clone(), appended))
                });
            }
            Some(_) => self.guess(|this| this.unknown(&[])),
            None => {}
        }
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
        let mut appended: Vec<_> =
            (0..3).map(|it| Arg::computed(at, Operand::Known(Value::Parameter(it)))).collect();
        // How many arguments a trace of execution passes depends on the operation.
        if command.ends_with("execution") {
            appended.iter_mut().for_each(|it| it.expand = true);
            appended.truncate(1);
        }
        let unit = self.new_unit(UnitKind::Callback, "");
        if args[0].ends.0.starts_with("::") {
            self.program.units[unit.index()].scheduler = Some(self.site.unit);
        }
        self.fill_unit(unit, None, |this| {
            // It may never fire.
            this.site.policy.is_guess = true;
            let level = this.implied_level("1", at);
            let body = this.block(|this| this.nested(at, |this| this.callback(callback, appended)));
            this.emit(Action::Climb { level, body });
        });
    }

    fn callback(&mut self, prefix: Arg<'_>, appended: Vec<Arg<'_>>) {
        if let Some(mut words) = prefix.list {
            words.extend(appended);
            self.invoke(&words);
            return;
        }
        let Some(content) = prefix.content else { return self.unresolved(&[]) };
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
