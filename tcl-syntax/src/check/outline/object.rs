//! TclOO: methods are procs whose frames start with their class's variables linked.

use super::super::finding::{Check, Finding};
use super::super::program::*;
use super::Outliner;
use super::usage::wrong_count;
use super::word::{Arg, extent};
use crate::tree::Span;
use crate::{name, parse};

/// The variables that a method sees without asking, if they are all known.
type Declared<'c> = Option<&'c [String]>;

impl<'s> Outliner<'s> {
    fn declared(&self, class: &Arg<'_>) -> Declared<'s> {
        class.text.and_then(|class| self.commands.declared_variables(class))
    }

    /// `oo::class`.
    pub(super) fn class(&mut self, words: &[Arg<'_>]) {
        match (words[1].text, &words[2..]) {
            (Some("create"), [_]) | (Some("new"), []) => {}
            (Some("create"), [class, script]) => self.definitions(script, self.declared(class)),
            (Some("new"), [script]) => self.definitions(script, None),
            _ => self.opaque(),
        }
    }

    /// `oo::define` and `oo::objdefine`.
    pub(super) fn define(&mut self, command: &str, args: &[Arg<'_>]) {
        let declared = self.declared(&args[0]).filter(|_| command == "oo::define");
        match &args[1..] {
            [script] => self.definitions(script, declared),
            words => self.definition(words, declared, command),
        }
    }

    fn definitions(&mut self, script: &Arg<'_>, declared: Declared<'_>) {
        let Some(content) = script.content else { return self.opaque() };
        let script = parse::script(self.source, content);
        let mut rest = content;
        self.nested(content, |this| {
            for command in &script.commands {
                // Substitutions here happen in a frame that is not followed.
                let words = command.words.iter().map(|word| match word.literal() {
                    Some(text) => Arg::literal(word.span, text, word.content(this.source)),
                    None => {
                        Arg { expand: word.expand, ..Arg::computed(word.span, Operand::UNKNOWN) }
                    }
                });
                let words: Vec<_> = words.collect();
                this.annotated(rest, |this| this.definition(&words, declared, ""));
                rest.start = command.span.end;
            }
            if let Some(error) = &script.error {
                this.annotated(rest, |this| this.syntax_error(error, "script"));
            }
        });
    }

    /// One command of a definition, in a script or as the last words of `host`.
    fn definition(&mut self, words: &[Arg<'_>], declared: Declared<'_>, host: &str) {
        if words.iter().any(|word| word.text.is_none()) {
            self.opaque();
        }
        let usage = match (words[0].text.unwrap_or(""), &words[1..]) {
            _ if words.iter().any(|word| word.expand) => return,
            ("method", [name, parameters, body]) => {
                return self.method(name.text.unwrap_or(""), parameters, body, declared);
            }
            (name @ "constructor", [parameters, body]) => {
                return self.method(name, parameters, body, declared);
            }
            (name @ "destructor", [body]) => {
                return self.method(name, &Arg::literal(body.at, "", None), body, declared);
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
            _ => return self.opaque(),
        };
        // After a host command, tclsh's usage repeats that command's words.
        if host.is_empty() {
            let message = format!("wrong # args: should be \"{usage}\"");
            self.report(wrong_count(extent(words), message, words.len() - 1));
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

    fn method(&mut self, name: &str, parameters: &Arg<'_>, body: &Arg<'_>, declared: Declared<'_>) {
        let unit = self.new_unit(UnitKind::Procedure, name);
        self.program.units[unit.index()].is_method = true;
        let Some(content) = self.declare(unit, parameters, body) else { return };
        self.fill_unit(unit, None, |this| {
            this.site.in_method = true;
            match declared {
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
            (Some("self"), _) | (Some("my"), Some("varname")) => {}
            (Some("my"), Some("variable")) => {
                for name in &words[2..] {
                    if !self.defines_element(name) {
                        let local = self.operand(name);
                        self.instance_link(LinkKind::Variable, local, name.at);
                    }
                }
            }
            (Some("my" | "next" | "nextto"), _) => self.unresolved(words),
            _ => return false,
        }
        true
    }
}
