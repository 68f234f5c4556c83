//! Code given as words, and the commands that run it in another frame.

use super::super::finding::{Check, Finding};
use super::super::program::*;
use super::super::survey::{self, Meaning};
use super::Outliner;
use super::word::{Arg, extent};
use crate::level::{self, Level};
use crate::signature::Signature;
use crate::tree::Span;

impl Outliner<'_> {
    /// Outlines a word that runs in the current frame.
    pub(super) fn code(&mut self, arg: &Arg<'_>, form: Form) {
        match (form, arg.content, &arg.list) {
            (Form::Script, Some(content), _) => self.text(content),
            (Form::Script, _, Some(words)) if words.is_empty() => {}
            (Form::Script, _, Some(words)) => self.nested(arg.at, |this| _ = this.invoke(words)),
            (Form::Expression, Some(_), _) => _ = self.expr(std::slice::from_ref(arg)),
            // These build one command.
            (Form::Script, ..)
                if ["[linsert ", "[concat "]
                    .iter()
                    .any(|it| arg.at.of(self.source).starts_with(it)) =>
            {
                self.program.catches_computed_code |= self.site.policy.handled;
                self.unresolved(&[
                    arg.clone(),
                    Arg::literal(arg.at, &arg.at.of(self.source)[1..], None),
                ]);
            }
            _ => {
                self.program.catches_computed_code |= self.site.policy.handled;
                self.emit(Action::Run { code: arg.computed, form });
            }
        }
    }

    pub(super) fn body(&mut self, arg: &Arg<'_>) -> BlockId {
        self.block(|this| this.code(arg, Form::Script))
    }

    /// Outlines words that are joined into a script.
    pub(super) fn concatenated(&mut self, args: &[Arg<'_>]) {
        let is_plain = |text: &str| {
            let is_special = |c: char| c.is_whitespace() || "$[]{}\"\\;#".contains(c);
            !text.is_empty() && !text.contains(is_special)
        };
        let mut words = Vec::new();
        for arg in args {
            match &arg.list {
                _ if args.len() == 1 => return self.code(arg, Form::Script),
                Some(elements) => words.extend(elements.iter().cloned()),
                None if arg.text.is_some_and(is_plain) => words.push(arg.clone()),
                None => {
                    self.program.catches_computed_code |= self.site.policy.handled;
                    return self.joined_call(args);
                }
            }
        }
        self.nested(extent(args), |this| _ = this.invoke(&words));
    }

    pub(super) fn uplevel(&mut self, row: &Signature, words: &[Arg<'_>]) {
        let first = &words[1];
        if let (Some(text), [_, _, _, ..]) = (first.text, words)
            && text.strip_prefix('-').is_some_and(|count| count.parse::<u32>().is_ok_and(|n| n > 0))
            && matches!(self.commands.resolve(text, None), Meaning::Missing)
        {
            self.report(negative_level(text, first.at));
            return self.opaque();
        }
        let has_level = match first.text {
            Some(text) => Level::parse(text).is_some() || level::looks_like_level(text),
            None if words.len() == 2 || first.list.is_some() => false,
            None if first.ends.0.starts_with('#') => true,
            // It may be the script's first word, and then the rest are not code.
            None => {
                self.note_names(&words[2..]);
                return self.guess(|this| {
                    let (level, body) = (
                        this.implied_level("1", first.at),
                        this.block(|this| this.unknown(&words[1..])),
                    );
                    this.site.policy.handle(false);
                    this.emit(Action::Climb { level, body });
                });
            }
        };
        let (level, script) = match has_level {
            true => (self.placed(first), &words[2..]),
            false => (self.implied_level("1", words[0].at), &words[1..]),
        };
        let body = self.block(|this| {
            match first.text.and_then(Level::parse) {
                Some(Level::Relative(0)) => {}
                Some(Level::Absolute(0)) => this.site.namespace = Some("".into()),
                _ => this.site.namespace = None,
            }
            (this.site.in_method, this.site.is_jump_stray) = (false, false);
            match script {
                [] if first.text.and_then(Level::parse).is_none() => {}
                [] => this.report(this.wrong_count(words, row.wrong_args(), 1)),
                _ => this.concatenated(script),
            }
        });
        self.emit(Action::Climb { level, body });
    }

    pub(super) fn namespace_eval(&mut self, args: &[Arg<'_>]) {
        let path = args[0].text.and_then(|name| survey::path(name, self.site.namespace.as_deref()));
        let namespace = path.as_deref().map(|path| self.program.symbols.intern(path));
        let body = self.block(|this| {
            this.site.namespace = path.map(Into::into);
            this.concatenated(&args[1..]);
        });
        self.emit(Action::Descend { namespace, body });
    }

    /// The command is found from here, but runs in the caller's frame once this one has gone.
    pub(super) fn tailcall(&mut self, words: &[Arg<'_>]) {
        let kind = self.program.units[self.site.unit.index()].kind;
        if matches!(words.get(1).and_then(|word| word.text), Some("return" | "break" | "continue"))
        {
            self.emit(Action::Divert);
        } else if words.len() > 1 && kind == UnitKind::Procedure && !self.site.policy.handled {
            self.invoke_at("1", words[0].at, &words[1..]);
        } else {
            self.opaque();
        }
        self.emit(Action::Leave(Exit::Return));
    }

    /// A coroutine's frames stand directly on level 0, whoever starts it.
    pub(super) fn coroutine(&mut self, words: &[Arg<'_>]) {
        self.invoke_at("#0", words[0].at, &words[2..]);
        // `yieldto` runs a command in the frame that resumed it.
        self.guess(|this| this.substitutes());
    }

    /// A file that is in sight probably runs as it stands.
    pub(super) fn source(&mut self, command: &Arg<'_>, path: &Arg<'_>) {
        let Some(file) = self.commands.loads.file_at(path.at) else { return self.opaque() };
        let unit = UnitId((self.commands.procs.len() + file) as u32);
        self.guess(|this| this.call(unit, std::slice::from_ref(command), Vec::new()));
    }

    pub(super) fn invoke_at(&mut self, level: &str, at: Span, words: &[Arg<'_>]) {
        let level = self.implied_level(level, at);
        let body = self.block(|this| {
            this.site.is_jump_stray = false;
            this.nested(at, |this| _ = this.invoke(words));
        });
        self.emit(Action::Climb { level, body });
    }
}

fn negative_level(level: &str, at: Span) -> Finding {
    Finding::error(Check::BadLevel, at, format!("invalid command name \"{level}\""))
        .because("a negative number is no level, so it becomes the first word of the script")
        .help("levels count upwards: the caller is `1`")
}
