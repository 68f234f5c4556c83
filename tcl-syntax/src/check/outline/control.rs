//! Loops, handlers and the commands that leave them.

use super::super::finding::{Check, Finding};
use super::super::program::*;
use super::Outliner;
use super::word::Arg;
use crate::list;
use crate::signature::clauses;

/// How many lines after a `catch` are searched for what is done with its error.
const HANDLER_LINES: usize = 8;

impl Outliner<'_> {
    /// `while`, or `for` after its start.
    pub(super) fn looping(&mut self, test: &Arg<'_>, body: &Arg<'_>, next: Option<&Arg<'_>>) {
        let test = self.test(test);
        if matches!(test, Condition::Known(false)) {
            return;
        }
        let body = self.turn(|this| this.code(body, Form::Script));
        let next = self.turn(|this| _ = next.map(|next| this.code(next, Form::Script)));
        self.emit(Action::Loop { start: Start::Test, test, body, next });
    }

    /// A block that a loop repeats.
    fn turn(&mut self, build: impl FnOnce(&mut Self)) -> BlockId {
        self.block(|this| {
            (this.site.in_loop, this.site.is_jump_stray) = (true, false);
            build(this);
        })
    }

    /// `break` or `continue`.
    pub(super) fn jump(&mut self, exit: Exit, word: &Arg<'_>) {
        if self.site.is_jump_stray {
            let name = crate::name::tail(word.ends.0);
            let finding = Finding::likely(Check::StrayJump, word.at, format!("invoked \"{name}\" outside of a loop"))
                .because("no loop in this body is around it, and `switch` is none")
                .help(format!("remove it or write `return`; to act on the caller's loop, write `return -code {name}`"));
            self.report(finding);
        }
        self.emit(Action::Leave(exit));
    }

    /// A loop that runs for as long as there are values.
    fn iterate(&mut self, start: Start, build: impl FnOnce(&mut Self)) {
        let (body, next) = (self.turn(build), self.block(|_| {}));
        self.emit(Action::Loop { start, test: Condition::Unknown, body, next });
    }

    /// Sets the variables that `names` lists, in a body that starts as `start` says.
    fn bind(&mut self, names: &Arg<'_>, start: Start) {
        self.name(names);
        let Some(Ok(list)) = names.text.map(list::split) else { return self.write_any(names.at) };
        self.program.loop_variables.insert(names.at);
        for name in &list {
            let name = Arg::literal(names.at, name, None);
            match start {
                Start::Body => self.access(&name, Use::Receive, Operand::UNKNOWN),
                Start::Test => self.occasional_write(&name),
            }
        }
    }

    pub(super) fn foreach(&mut self, command: &str, args: &[Arg<'_>]) {
        let (pairs, body) = (args[..args.len() - 1].chunks(2), &args[args.len() - 1]);
        if let Some(empty) = pairs.clone().find(|pair| length(&pair[0]) == Some(0)) {
            let finding =
                Finding::error(Check::Syntax, empty[0].at, format!("{command} varlist is empty"))
                    .because("each list of values needs a variable to take them")
                    .help("name at least one");
            return self.report(finding);
        }
        let has_values = pairs.clone().any(|pair| length(&pair[1]).is_some_and(|count| count > 0));
        let start = if has_values { Start::Body } else { Start::Test };
        self.iterate(start, |this| {
            pairs.for_each(|pair| this.bind(&pair[0], start));
            this.code(body, Form::Script);
        });
    }

    pub(super) fn dict_loop(&mut self, names: &Arg<'_>, body: &Arg<'_>) {
        if length(names).is_some_and(|count| count != 2) {
            let finding =
                Finding::error(Check::Syntax, names.at, "must have exactly two variable names")
                    .because("one takes each key and one its value")
                    .help("write `{key value}`");
            return self.report(finding);
        }
        self.iterate(Start::Test, |this| {
            this.bind(names, Start::Test);
            this.code(body, Form::Script);
        });
    }

    /// `dict with` and `dict update`.
    pub(super) fn dict_body(&mut self, command: &str, args: &[Arg<'_>]) {
        self.access(&args[0], Use::Modify, Operand::UNKNOWN);
        if command == "dict with" {
            self.write_any(args[0].at);
        } else {
            for name in args.iter().skip(2).step_by(2) {
                self.access(name, Use::MayReplace, Operand::UNKNOWN);
            }
        }
        self.code(&args[args.len() - 1], Form::Script);
        self.access(&args[0], Use::MayWrite, Operand::UNKNOWN);
    }

    /// Unlike a loop, `time` passes on `break` and `continue`.
    pub(super) fn time(&mut self, body: &Arg<'_>) {
        self.iterate(Start::Test, |this| this.code(body, Form::Script));
        self.emit(Action::Divert);
    }

    pub(super) fn catch(&mut self, args: &[Arg<'_>]) {
        let body = self.block(|this| {
            let rest = &this.source[args[args.len() - 1].at.end..];
            let after =
                rest[..rest.floor_char_boundary(HANDLER_LINES * 100)].lines().take(HANDLER_LINES);
            let names = || args[1..].iter().filter_map(|it| it.text).chain(["::errorInfo"]);
            let mut uses =
                after.filter(|line| names().any(|name| line.contains(&format!("${name}"))));
            this.site.policy.handle(uses.any(reports));
            this.site.is_jump_stray = false;
            this.code(&args[0], Form::Script);
        });
        let handlers = vec![self.block(|_| {})];
        self.emit(Action::Try { body, handlers, stops: Stops::Everything });
        args[1..].iter().for_each(|name| self.access(name, Use::Receive, Operand::UNKNOWN));
    }

    /// `try`.
    pub(super) fn attempt(&mut self, words: &[Arg<'_>]) {
        let args = &words[1..];
        let clauses::Try { handlers, finally, fault } =
            clauses::attempt(args.len(), |at| args[at].text);
        if let Some(fault) = fault {
            if args[fault.at].text.is_some() {
                let finding = Finding::error(Check::Arity, args[fault.at].at, fault.message)
                    .because("`try` reads all its clauses before it runs")
                    .help("write `on code variables script`, `trap pattern variables script` or `finally script`");
                self.report(finding);
            }
            return self.opaque();
        }
        let handlers: Vec<_> = handlers.into_iter().map(|at| &args[at..at + 4]).collect();
        let cleanup = finally.map(|at| (self.body(&args[at]), args[at].text));
        // A cleanup that leaves throws away the error that it interrupts.
        let discards = cleanup.is_some_and(|(_, text)| {
            text.is_none_or(|text| ["return", "break", "continue"].iter().any(|w| text.contains(w)))
        });
        let attempt = |this: &mut Self| {
            let body = this.block(|this| {
                let mut takers = handlers.iter().filter(|clause| takes_errors(clause)).peekable();
                if takers.peek().is_some() {
                    this.site.policy.handle(takers.all(|clause| reports(clause[3].ends.0)));
                }
                this.site.is_jump_stray &= handlers.is_empty();
                this.code(&words[1], Form::Script);
            });
            let handlers = this.handlers(&handlers);
            this.emit(Action::Try { body, handlers, stops: Stops::Something });
        };
        let Some((cleanup, _)) = cleanup else { return attempt(self) };
        let body = self.block(|this| {
            if discards {
                this.site.policy.handle(false);
            }
            attempt(this);
        });
        self.emit(Action::Finally { body, cleanup });
    }

    fn handlers(&mut self, clauses: &[&[Arg<'_>]]) -> Vec<BlockId> {
        let chains = clauses.split_inclusive(|clause| clause[3].text != Some("-"));
        let handler = |chain: &[&[Arg<'_>]]| {
            self.block(|this| {
                match chain {
                    [clause] => this.bind(&clause[2], Start::Test),
                    _ => this.write_any(chain[0][2].at),
                }
                this.code(&chain[chain.len() - 1][3], Form::Script);
            })
        };
        chains.map(handler).collect()
    }

    /// `return`.
    pub(super) fn leave(&mut self, args: &[Arg<'_>]) {
        let (mut exit, mut diverts) = (Exit::Return, false);
        for option in args.chunks_exact(2) {
            match (option[0].text, option[1].text) {
                (Some("-code"), Some("ok" | "0")) => exit = Exit::Return,
                (Some("-code"), Some("error" | "1")) => exit = Exit::Error,
                (Some("-code"), _) => (exit, diverts) = (Exit::Return, true),
                (Some("-level"), Some("1")) => {}
                (Some("-level"), Some(level)) if level.parse().is_ok_and(|n: u32| n > 1) => {
                    diverts = true
                }
                // With `-level 0` it does not leave at all.
                (Some("-level" | "-options") | None, _) => return self.emit(Action::Divert),
                _ => {}
            }
        }
        if diverts {
            self.emit(Action::Divert);
        }
        self.emit(Action::Leave(exit));
    }
}

/// The number of elements in a word, if that is known.
fn length(arg: &Arg<'_>) -> Option<usize> {
    match &arg.list {
        Some(words) => words.iter().all(|word| !word.expand).then_some(words.len()),
        None => list::split(arg.text?).ok().map(|elements| elements.len()),
    }
}

/// Whether the code of a handler passes its error on, or tells somebody of it.
fn reports(code: &str) -> bool {
    let mut words = code.split(|it: char| it.is_whitespace() || "{[;:".contains(it));
    words.any(|word| {
        matches!(
            word,
            "error" | "throw" | "-code" | "-options" | "stderr" | "bgerror" | "log" | "exit"
        )
    })
}

fn takes_errors(clause: &[Arg<'_>]) -> bool {
    let is_other = matches!(clause[1].text, Some("ok" | "return" | "break" | "continue"));
    !(is_other && clause[0].text == Some("on"))
}
