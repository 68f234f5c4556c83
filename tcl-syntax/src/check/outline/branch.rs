//! `if` and `switch`.

use super::super::finding::{Check, Finding};
use super::super::program::*;
use super::super::survey::{Excuse, outcome};
use super::Outliner;
use super::word::Arg;
use crate::literal;
use crate::signature::clauses::{self, Fault};
use crate::signature::{Role, Signature};
use crate::tree::{BinaryOp, Span};

const ONE_LINE: &str = "keep each opening brace on the line of the word before it";
const AFTER_A_BODY: &str = "after a body comes `elseif`, `else` or one last body";
const ONE_WORD: &str = "write `elseif` as one word, and start the next command on a new line";

impl Outliner<'_> {
    pub(super) fn conditional(&mut self, words: &[Arg<'_>]) {
        let (args, last) = (&words[1..], &words[words.len() - 1]);
        let is = |at: usize, keyword: &str| args[at].text == Some(keyword);
        let (arms, fault) =
            clauses::conditional(args.len(), is, || last.text.unwrap_or_default().into());
        if let Some(Fault { message, at, .. }) = fault {
            let word = args.get(at).unwrap_or(last);
            let finding = Finding::error(Check::Arity, word.at, message);
            // A computed word may be a keyword.
            match arms.last().and_then(|arm| args.get(arm.1..)) {
                _ if at == args.len() && last.text.is_none() => {}
                _ if at == args.len() => {
                    self.report(finding.because("the command ends here").help(ONE_LINE))
                }
                Some([body, next, ..]) if body.text.and(next.text).is_none() => {}
                _ => self.report(finding.because(AFTER_A_BODY).help(ONE_WORD)),
            }
            return self.opaque();
        }
        // Portable code asks which Tcl it runs in, and has branches that are never taken here.
        let (mut branches, outer) = (Vec::new(), self.site.policy.excused);
        let (mut excuse, mut after, mut is_settled) = (Excuse::default(), outer, false);
        for (test, body) in arms {
            let (test, body) = (test.map(|at| &args[at]), &args[body]);
            excuse = excuse
                .and(self.commands.guards.excuse(test.map_or("", |it| it.at.of(self.source))));
            self.site.policy.excused = outer.and(excuse.within);
            let condition = test.map_or(Condition::Known(true), |test| self.test(test));
            if matches!(condition, Condition::Known(false)) {
                continue;
            }
            let (block, is_last) = (self.body(body), matches!(condition, Condition::Known(true)));
            if excuse != Excuse::default() {
                // If Tcl 8.6 may leave here, then what follows is for some other Tcl.
                let is_taken = test.and_then(|test| outcome(self.source, test.content?));
                let last = self.program.blocks[block.0 as usize].last().map(|it| &it.action);
                if matches!(last, Some(Action::Leave(_))) && !is_settled && is_taken != Some(false)
                {
                    after = after.and(excuse.after);
                }
                is_settled |= is_taken == Some(true);
            }
            branches.push((condition, block));
            if is_last {
                break;
            }
        }
        self.site.policy.excused = outer;
        self.emit(Action::Branch(branches));
        self.site.policy.excused = after;
    }

    pub(super) fn switch(&mut self, row: &Signature, words: &[Arg<'_>]) {
        let args = &words[1..];
        let roles = row.roles(&args.iter().map(|arg| arg.text).collect::<Vec<_>>());
        if roles.contains(&Role::Unknown) {
            return self.unresolved(words);
        }
        for (arg, _) in
            args.iter().zip(&roles).filter(|(_, role)| matches!(role, Role::Variable(_)))
        {
            self.access(arg, Use::MayWrite, Operand::UNKNOWN);
        }
        let mut at = 0;
        while at + 2 < args.len()
            && let Some(option) = args[at].text.filter(|word| word.starts_with('-'))
        {
            at += if matches!(roles[at + 1], Role::Variable(_)) { 2 } else { 1 };
            if option == "--" {
                break;
            }
        }
        let (options, [subject, cases @ ..]) = args.split_at(at) else { return self.opaque() };
        let is_exact = options.iter().all(|option| matches!(option.text, Some("-exact" | "--")));
        let (outer, excuse) =
            (self.site.policy.excused, self.commands.guards.excuse(subject.at.of(self.source)));
        self.site.policy.excused = outer.and(excuse.within);
        let subject = if is_exact { self.operand(subject) } else { Operand::UNKNOWN };
        match cases {
            [] => self.opaque(),
            [Arg { content: Some(list), at, .. }] => self.listed_cases(subject, *list, *at),
            [_] => self.opaque(),
            _ => self.cases(subject, cases),
        }
        self.site.policy.excused = outer;
    }

    fn listed_cases(&mut self, subject: Operand, list: Span, at: Span) {
        match literal::items(self.source, list) {
            Err(error) => {
                let start = list.start + error.at;
                self.bad_cases(Span { start, end: start + 1 }, &error.message);
            }
            Ok(items) if items.is_empty() => self.bad_cases(
                at,
                "wrong # args: should be \"switch ?-option ...? string {?pattern body ...? ?default body?}\"",
            ),
            Ok(items) => {
                let comment = items.iter().step_by(2).find(|pattern| pattern.text.starts_with('#'));
                match comment {
                    Some(comment) if items.len() % 2 == 1 => self.bad_cases(
                        comment.span,
                        "extra switch pattern with no body, this may be due to a comment incorrectly \
                         placed outside of a switch body - see the \"switch\" documentation",
                    ),
                    _ => {
                        let cases = items.iter().map(|i| Arg::literal(i.span, &i.text, i.content));
                        self.cases(subject, &cases.collect::<Vec<_>>());
                    }
                }
            }
        }
    }

    fn cases(&mut self, subject: Operand, cases: &[Arg<'_>]) {
        let last = &cases[cases.len() - 1];
        if cases.len() % 2 == 1 {
            return self.bad_cases(last.at, "extra switch pattern with no body");
        }
        if let (Some("-"), Some(pattern)) = (last.text, cases[cases.len() - 2].text) {
            return self
                .bad_cases(last.at, &format!("no body specified for pattern \"{pattern}\""));
        }
        let (mut branches, mut patterns) = (Vec::new(), Vec::new());
        for (index, case) in cases.chunks(2).enumerate() {
            let is_last = index + 1 == cases.len() / 2;
            patterns.push(match case[0].text {
                Some("default") if is_last => Condition::Known(true),
                Some(pattern) => {
                    Condition::Compare(BinaryOp::StrEq, subject, self.constant(pattern))
                }
                None => Condition::Unknown,
            });
            if case[1].text == Some("-") {
                continue;
            }
            // The words of a misplaced comment pair up as patterns and bodies that never match.
            let follows_comment = case[1].content == Some(case[1].at)
                && cases[..=2 * index].iter().rev().take(40).any(|w| w.ends.0.starts_with('#'));
            let body = self.block(|this| match follows_comment {
                true => this.opaque(),
                false => this.code(&case[1], Form::Script),
            });
            branches.push((Condition::Any(std::mem::take(&mut patterns)), body));
        }
        self.emit(Action::Branch(branches));
    }

    fn bad_cases(&mut self, at: Span, message: &str) {
        let finding = Finding::error(Check::Syntax, at, message)
            .because("the cases of `switch` are a list of patterns and bodies, not a script")
            .help("give each pattern one body, and put comments inside the bodies");
        self.report(finding);
        self.opaque();
    }
}
