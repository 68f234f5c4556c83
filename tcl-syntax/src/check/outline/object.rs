//! TclOO: methods are procs whose frames start with their class's variables linked.

use super::super::finding::{Check, Finding};
use super::super::program::*;
use super::Outliner;
use super::word::Arg;
use crate::tree::{Span, Word};
use crate::{name, parse};

impl Outliner<'_> {
    fn class_of(&self, name: &Arg<'_>) -> Option<usize> {
        self.commands.classes.named(name.text?)
    }

    /// `oo::class`.
    pub(super) fn class(&mut self, words: &[Arg<'_>]) {
        match (words[1].text, &words[2..]) {
            (Some("create"), [_]) | (Some("new"), []) => {}
            (Some("create"), [class, script]) => self.definitions(script, self.class_of(class)),
            (Some("new"), [script]) => self.definitions(script, None),
            _ => self.opaque(),
        }
    }

    /// `oo::define` and `oo::objdefine`.
    pub(super) fn define(&mut self, command: &str, args: &[Arg<'_>]) {
        let class = self.class_of(&args[0]).filter(|_| command == "oo::define");
        match &args[1..] {
            [script] => self.definitions(script, class),
            words => self.definition(words, class, command),
        }
    }

    fn definitions(&mut self, script: &Arg<'_>, class: Option<usize>) {
        let Some(content) = script.content else { return self.opaque() };
        let script = parse::script(self.source, content);
        let mut rest = content;
        self.nested(content, |this| {
            for command in &script.commands {
                let words = command.words.iter().map(|word| match word.literal() {
                    Some(text) => Arg::literal(word.span, text, word.content(this.source)),
                    None => {
                        Arg { expand: word.expand, ..Arg::computed(word.span, Operand::UNKNOWN) }
                    }
                });
                let words: Vec<_> = words.collect();
                this.substitute_elsewhere(&command.words);
                this.annotated(rest, |this| this.definition(&words, class, ""));
                rest.start = command.span.end;
            }
            if let Some(error) = &script.error {
                this.annotated(rest, |this| this.syntax_error(error, "script"));
            }
        });
    }

    /// The substitutions of a definition happen in a namespace of its own.
    fn substitute_elsewhere(&mut self, words: &[Word<'_>]) {
        if words.iter().any(|word| word.literal().is_none()) {
            self.guess(|this| {
                this.site.namespace = None;
                let body = this.block(|this| words.iter().for_each(|word| _ = this.evaluate(word)));
                this.emit(Action::Descend { namespace: None, body });
            });
        }
    }

    /// One command of a definition, in a script or as the last words of `host`.
    fn definition(&mut self, words: &[Arg<'_>], class: Option<usize>, host: &str) {
        if words.iter().any(|word| word.text.is_none()) && !host.is_empty() {
            self.unresolved(&[]);
        }
        let usage = match (words[0].text.unwrap_or(""), &words[1..]) {
            _ if words.iter().any(|word| word.expand) => return,
            ("method", [name, parameters, body]) => {
                return self.method(name.text.unwrap_or(""), parameters, body, class);
            }
            (name @ "constructor", [parameters, body]) => {
                return self.method(name, parameters, body, class);
            }
            (name @ "destructor", [body]) => {
                return self.method(name, &Arg::literal(body.at, "", None), body, class);
            }
            ("self", [script]) => return self.definitions(script, None),
            ("self", rest @ [_, ..]) => {
                return self.nested(rest[0].at, |this| this.definition(rest, None, "self"));
            }
            ("variable", names) => return names.iter().for_each(|name| self.declaration(name)),
            ("method", _) => "method name args body",
            ("constructor", _) => "constructor arguments body",
            ("destructor", _) => "destructor body",
            ("superclass" | "mixin" | "export" | "unexport" | "filter" | "forward", _) => return,
            _ => return self.unresolved(words),
        };
        // After a host command, tclsh's usage repeats that command's words.
        if host.is_empty() {
            let message = format!("wrong # args: should be \"{usage}\"");
            self.report(self.wrong_count(words, message, words.len() - 1));
        }
    }

    fn declaration(&mut self, name: &Arg<'_>) {
        if let Some(text) = name.text.filter(|text| name::split_element(text).is_some()) {
            let message = format!(
                "invalid declared variable name \"{text}\": must not refer to an array element"
            );
            let finding = Finding::error(Check::ElementName, name.at, message)
                .because("a class declares whole variables")
                .help("declare the array");
            self.report(finding);
        }
    }

    fn method(&mut self, name: &str, parameters: &Arg<'_>, body: &Arg<'_>, class: Option<usize>) {
        let surveyed = self.commands.proc_at(parameters.at).map(|index| UnitId(index as u32 + 1));
        let unit = surveyed.unwrap_or_else(|| self.new_unit(UnitKind::Procedure, name));
        let method = &mut self.program.units[unit.index()];
        (method.is_method, method.class) = (true, class);
        let Some(content) = self.declare(unit, parameters, body) else { return };
        self.fill_unit(unit, None, |this| {
            this.site.in_method = true;
            match class.and_then(|class| this.commands.classes.variables(class)) {
                Some(names) => {
                    for name in names {
                        let local = this.constant(name);
                        this.instance_link(LinkKind::Declared, local, body.at);
                    }
                }
                None => this.instance_link(LinkKind::Declared, Operand::UNKNOWN, body.at),
            }
            this.text(content);
        });
    }

    fn instance_link(&mut self, kind: LinkKind, local: Operand, at: Span) {
        let (target, local) = (Placed { value: Operand::UNKNOWN, at }, Placed { value: local, at });
        self.emit(Action::Link { kind, target, local });
    }

    /// Outlines `words` if they call one of the commands that only methods have.
    pub(super) fn is_oo(&mut self, words: &[Arg<'_>]) -> bool {
        match (words[0].text, words.get(1).and_then(|word| word.text)) {
            (Some("self"), _) => {}
            (Some("my"), Some("varname")) => _ = self.names(&words[2..]),
            (Some("my"), Some("variable")) => {
                for name in &words[2..] {
                    if !self.defines_element(name) {
                        self.name(name);
                        let local = self.operand(name);
                        self.instance_link(LinkKind::Variable, local, name.at);
                    }
                }
            }
            (Some(command @ ("my" | "next" | "nextto")), _) => {
                self.note_names(words);
                self.guess(|this| {
                    if command == "my" { this.send_to_self(words) } else { this.next(words) }
                });
            }
            _ => return false,
        }
        true
    }
}
