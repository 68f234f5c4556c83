//! Branches, loops and jumps.

use std::borrow::Cow;

use super::{Context, Each, EachKind, Loop, Lowerer, Matching, Node, Switch, Within};
use crate::signature::clauses;
use crate::tree::{Expr, Span, Word};
use crate::{list, literal, stack};

/// A pattern of `switch` and its body, which is `None` for `-`.
type Case = (String, Option<Span>);

impl Lowerer<'_> {
    pub(super) fn if_command(&mut self, args: &[Word]) -> Option<Node> {
        let is = |at: usize, keyword: &str| args[at].literal() == Some(keyword);
        let (mut arms, None) = clauses::conditional(args.len(), is, String::new) else {
            return None;
        };
        let otherwise = match arms.pop_if(|arm| arm.0.is_none()) {
            Some((_, body)) => Some(self.content(&args[body])?),
            None => None,
        };
        let read = |(test, body): (Option<usize>, usize)| {
            Some((self.parse_expr(&args[test?])?, self.content(&args[body])?))
        };
        let clauses: Vec<_> = arms.into_iter().map(read).collect::<Option<_>>()?;
        let branches = clauses.iter().map(|(test, body)| (self.expr(test), self.body(*body)));
        let branches = branches.collect();
        Some(Node::If(branches, Box::new(otherwise.map_or(Node::Empty, |body| self.body(body)))))
    }

    pub(super) fn while_command(&mut self, args: &[Word]) -> Option<Node> {
        let (condition, body) = (self.parse_expr(&args[0])?, self.content(&args[1])?);
        Some(self.conditional_loop(Span::default(), &condition, Span::default(), body))
    }

    pub(super) fn for_command(&mut self, args: &[Word]) -> Option<Node> {
        let [start, condition, next, body] = args else { return None };
        let (start, next, body) = (self.content(start)?, self.content(next)?, self.content(body)?);
        let condition = self.parse_expr(condition)?;
        Some(self.conditional_loop(start, &condition, next, body))
    }

    fn conditional_loop(&mut self, start: Span, condition: &Expr, next: Span, body: Span) -> Node {
        let start = self.body(start);
        let in_body = Context { can_break: true, can_continue: true, ..self.context };
        let body = self.in_context(in_body, |this| this.body(body));
        let in_next = Context { can_continue: false, ..in_body };
        let next = self.in_context(in_next, |this| this.body(next));
        // Last, as in tclsh, because `info locals` shows the order of the variables.
        let in_condition = Context { can_break: false, can_continue: false, ..self.context };
        let condition = self.in_context(in_condition, |this| this.expr(condition));
        Node::Loop(Box::new(Loop { start, condition, body, next }))
    }

    pub(super) fn each(&mut self, kind: EachKind, args: &[Word]) -> Option<Node> {
        let (body, pairs) = args.split_last()?;
        let body = self.content(body)?;
        let mut variables = Vec::new();
        for pair in pairs.chunks(2) {
            let names = list::split(pair[0].literal()?).ok()?;
            if names.is_empty() || kind.is_over_entries() && names.len() != 2 {
                return None;
            }
            variables.push(self.whole_variables(&names)?);
        }
        let lists = pairs.chunks(2).map(|pair| self.word(&pair[1]));
        let lists = variables.into_iter().zip(lists).collect();
        let mut context = Context { can_break: true, can_continue: true, ..self.context };
        if !self.is_procedure() {
            // Outside a proc, tclsh's stack trace treats the body as a script of its own.
            context = Context {
                origin: body.start,
                within: Some((Within::Loop(kind), context.site)),
                ..context
            };
        }
        let body = self.in_context(context, |this| this.body(body));
        Some(Node::Each(Box::new(Each { kind, lists, body })))
    }

    pub(super) fn switch(&mut self, args: &[Word]) -> Option<Node> {
        let (matching, rest) = switch_options(args)?;
        let (subject, cases) = rest.split_first()?;
        let cases = self.cases(cases)?;
        let (last_pattern, last_body) = cases.last()?;
        let has_default = last_body.map(|_| last_pattern == "default")?;
        let subject = self.word(subject);
        // With other options, tclsh's stack trace treats an arm as a script of its own.
        let options = &args[..args.len() - rest.len()];
        let is_apart = args.len() > 2 && options.last().and_then(Word::literal) != Some("--");
        let (mut arms, mut patterns) = (Vec::new(), Vec::new());
        let mut first_pattern = None;
        for (pattern, body) in &cases {
            let pattern = self.text(pattern);
            patterns.push((pattern, arms.len()));
            let shown = *first_pattern.get_or_insert(pattern);
            if let Some(body) = body {
                let within = Some((Within::Arm(shown), self.context.site));
                let apart = Context { origin: body.start, within, ..self.context };
                let context = if is_apart { apart } else { self.context };
                arms.push(self.in_context(context, |this| this.body(*body)));
                first_pattern = None;
            }
        }
        let default = arms.pop_if(|_| has_default).unwrap_or(Node::Empty);
        patterns.retain(|(_, arm)| *arm < arms.len());
        let number = self.unit.switches;
        self.unit.switches += 1;
        Some(Node::Switch(Box::new(Switch { subject, matching, number, patterns, arms, default })))
    }

    /// The patterns and bodies of `switch`, whether they are one list or separate words.
    fn cases(&self, words: &[Word]) -> Option<Vec<Case>> {
        let source = self.request.source;
        let items: Vec<(String, Option<Span>)> = match words {
            [cases] => {
                let values = list::split(cases.literal()?).ok()?;
                let spans = literal::items(source, self.content(cases)?).ok()?;
                if spans.len() != values.len() {
                    return None;
                }
                values
                    .into_iter()
                    .map(Cow::into_owned)
                    .zip(spans.iter().map(|it| it.content))
                    .collect()
            }
            _ => {
                let item = |word: &Word| Some((word.literal()?.to_owned(), self.content(word)));
                words.iter().map(item).collect::<Option<_>>()?
            }
        };
        let case = |pair: &[(String, Option<Span>)]| match pair {
            [(pattern, _), (body, _)] if body == "-" => Some((pattern.clone(), None)),
            [(pattern, _), (_, span)] => Some((pattern.clone(), Some((*span)?))),
            _ => None,
        };
        items.chunks(2).map(case).collect()
    }

    pub(super) fn return_command(&mut self, args: &[Word]) -> Option<Node> {
        match args {
            [] | [_] if self.context.can_return => {
                let value = args.first().map_or(Node::Empty, |value| self.value(value));
                Some(Node::Return(Box::new(value)))
            }
            _ => None,
        }
    }
}

/// Turns each `return` that ends a proc's body anyway into its value.
pub(super) fn drop_final_returns(node: &mut Node) {
    let visit = |node: &mut Node| stack::guard(|| drop_final_returns(node));
    match node {
        Node::Return(value) => *node = std::mem::replace(value, Node::Empty),
        Node::Block(block) => {
            block.statements.last_mut().into_iter().for_each(|it| visit(&mut it.node))
        }
        Node::If(branches, last) => {
            branches.iter_mut().map(|(_, body)| body).chain([&mut **last]).for_each(visit);
        }
        Node::Switch(it) => it.arms.iter_mut().chain([&mut it.default]).for_each(visit),
        _ => {}
    }
}

/// Reads the options of `switch`, if they are all known now and are ones that can be inlined.
fn switch_options<'a, 's>(mut args: &'a [Word<'s>]) -> Option<(Matching, &'a [Word<'s>])> {
    let mut matching = None;
    // The last two words are never options, whatever they look like.
    while args.len() > 2 {
        let chosen = match args[0].literal()? {
            "-exact" => Matching::Exact,
            "-glob" => Matching::Glob,
            "-regexp" => Matching::Regexp,
            "--" => {
                args = &args[1..];
                break;
            }
            other if other.starts_with('-') => return None,
            _ => break,
        };
        if matching.replace(chosen).is_some() {
            return None;
        }
        args = &args[1..];
    }
    Some((matching.unwrap_or(Matching::Exact), args))
}
