//! `catch` and `try`.

use super::{Context, Handler, Lowerer, Node, Receivers, Try};
use crate::list;
use crate::signature::clauses;
use crate::tree::{Span, Word};

/// The completion codes that have names, in the order of their numbers.
const STATUSES: [&str; 5] = ["ok", "error", "return", "break", "continue"];

impl Lowerer<'_> {
    pub(super) fn catch(&mut self, args: &[Word]) -> Option<Node> {
        let body = self.content(&args[0])?;
        let names: Vec<_> = args[1..].iter().map(Word::literal).collect::<Option<_>>()?;
        let receivers = self.receivers(&names)?;
        // Outside a proc, tclsh counts lines from the start of a body that has variables.
        let is_apart = !self.is_procedure() && !names.is_empty();
        let origin = if is_apart { body.start } else { self.context.origin };
        Some(Node::Catch(Box::new(self.watched(body, origin)), receivers))
    }

    pub(super) fn try_command(&mut self, args: &[Word]) -> Option<Node> {
        let body = self.content(&args[0])?;
        let clauses::Try { handlers, finally, fault } =
            clauses::attempt(args.len(), |at| args[at].literal());
        if fault.is_some() || !self.is_procedure() && !handlers.is_empty() {
            return None;
        }
        let finally = finally.map_or(Some(None), |at| self.content(&args[at]).map(Some))?;
        let clauses = handlers.into_iter().map(|at| self.clause(&args[at..at + 4]));
        let clauses: Vec<_> = clauses.collect::<Option<_>>()?;
        let origin = self.context.origin;
        let body = self.watched(body, origin);
        let handlers = clauses
            .into_iter()
            .map(|(handler, script)| Handler { body: self.watched(script, origin), ..handler })
            .collect();
        let finally = finally.map(|script| self.watched(script, origin));
        Some(Node::Try(Box::new(Try { body, handlers, finally })))
    }

    /// A handler without its body, and where that body stands.
    fn clause(&mut self, words: &[Word]) -> Option<(Handler, Span)> {
        let [keyword, condition, variables, script] = words else { return None };
        let condition = condition.literal()?;
        let (status, prefix) = match keyword.literal()? {
            "on" => (STATUSES.iter().position(|name| *name == condition)?, None),
            "trap" => (1, list::split(condition).ok().map(|_| Some(self.text(condition)))?),
            _ => return None,
        };
        let span = self.content(script).filter(|_| script.literal() != Some("-"))?;
        let receivers = self.receivers(&list::split(variables.literal()?).ok()?)?;
        Some((
            Handler { status: status.try_into().ok()?, prefix, receivers, body: Node::Empty },
            span,
        ))
    }

    fn receivers(&mut self, names: &[impl AsRef<str>]) -> Option<Receivers> {
        let locals = self.whole_variables(names)?;
        Some(Receivers { result: locals.first().copied(), options: locals.get(1).copied() })
    }

    /// A script whose jumps must be seen on their way out, and so are exceptions.
    pub(super) fn watched(&mut self, body: Span, origin: usize) -> Node {
        let (can_break, can_continue, can_return) = (false, false, false);
        let site = self.context.site;
        let context = Context { can_break, can_continue, can_return, origin, within: None, site };
        self.in_context(context, |this| this.body(body))
    }
}
