//! The subcommands of `dict` whose bodies are part of the proc that they stand in.
//!
//! Outside a proc, tclsh's stack trace treats such a body as a script of its own, as the command
//! does.

use super::{EachKind, Lowerer, Node, Open, Opening};
use crate::tree::Word;

impl Lowerer<'_> {
    pub(super) fn open(&mut self, how: Opening, args: &[Word]) -> Option<Node> {
        let (body, args) = args.split_last().filter(|_| self.is_procedure())?;
        let body = self.content(body)?;
        // The holder and the variables of `dict update` are found by name, soonest in slots.
        let step = if how == Opening::Update { 2 } else { args.len() };
        let names = args.iter().step_by(step).filter_map(Word::literal);
        for name in names.filter(|it| crate::name::is_simple(it)) {
            self.local(name);
        }
        let args = self.words(args);
        Some(Node::Open(Box::new(Open {
            how,
            args,
            body: self.watched(body, self.context.origin),
        })))
    }

    pub(super) fn dict_map(&mut self, args: &[Word]) -> Option<Node> {
        self.is_procedure().then(|| self.each(EachKind::DictMap, args))?
    }
}
