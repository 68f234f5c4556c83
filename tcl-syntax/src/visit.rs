//! A walk over the tree that follows the roles of words into the code that they hold.

use crate::signature::Role;
use crate::tree::{Expr, Part, Script, Span, Variable, Word};
use crate::{literal, parse, stack};

/// The source that a visitor walks, and how many scripts deep it is.
pub struct Walk<'s> {
    /// The whole source.
    pub source: &'s str,
    /// The walk goes no deeper than the nesting limit.
    pub depth: usize,
}

/// Visits commands and variables. Its `command` chooses which words to go into.
pub trait Visitor<'s> {
    /// What the visitor knows of the commands around the current one.
    type Context;

    /// Where the visitor keeps its walk.
    fn walk(&mut self) -> &mut Walk<'s>;

    /// Visits a command, whose substitutions have not been visited.
    fn command(&mut self, words: &[Word], context: &Self::Context);

    /// Visits a `$` substitution.
    fn variable(&mut self, _: &Variable) {}

    /// Visits the script that stands at `span`, if there is one.
    fn text(&mut self, span: Option<Span>, context: &Self::Context) {
        let Walk { source, depth } = *self.walk();
        if let Some(span) = span.filter(|_| depth < parse::nesting_limit()) {
            self.script(&parse::script(source, span), context);
        }
    }

    /// Visits each command.
    fn script(&mut self, script: &Script, context: &Self::Context) {
        self.walk().depth += 1;
        stack::guard(|| script.commands.iter().for_each(|it| self.command(&it.words, context)));
        self.walk().depth -= 1;
    }

    /// Visits the substitutions of a word.
    fn parts(&mut self, parts: &[Part], context: &Self::Context) {
        for part in parts {
            match part {
                Part::Text(_) => {}
                Part::Script(script) => self.script(script, context),
                Part::Variable(variable) => {
                    self.variable(variable);
                    stack::guard(|| self.parts(variable.index.as_deref().unwrap_or(&[]), context));
                }
            }
        }
    }

    /// Visits the scripts or the expression that a literal word holds in its `role`.
    fn code(&mut self, word: &Word, role: Role, context: &Self::Context) {
        let source = self.walk().source;
        match (role, word.content(source)) {
            (Role::Script | Role::DistantScript | Role::Definition, at) => self.text(at, context),
            (Role::Expression, Some(at)) => {
                parse::expr(source, at).iter().for_each(|expr| self.expr(expr, context));
            }
            (Role::Cases, Some(at)) => {
                let items = literal::items(source, at).unwrap_or_default();
                items.iter().skip(1).step_by(2).for_each(|body| self.text(body.content, context));
            }
            _ => {}
        }
    }

    /// Visits the substitutions of an expression.
    fn expr(&mut self, expr: &Expr, context: &Self::Context) {
        let operands: Vec<&Expr> = match expr {
            Expr::Constant(_) => return,
            Expr::Word(word) => return self.parts(&word.parts, context),
            Expr::Unary(_, operand) => vec![operand],
            Expr::Chain(first, rest) => {
                [&**first].into_iter().chain(rest.iter().map(|it| &it.1)).collect()
            }
            Expr::And(all) | Expr::Or(all) | Expr::Function { args: all, .. } => {
                all.iter().collect()
            }
            Expr::Choice(all) => all.iter().collect(),
        };
        stack::guard(|| operands.into_iter().for_each(|operand| self.expr(operand, context)));
    }
}
