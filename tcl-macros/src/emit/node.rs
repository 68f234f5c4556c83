//! Each kind of node, as a call on `Run` or by way of the module for its part of the language.

use proc_macro2::{Literal as Token, TokenStream};
use quote::quote;
use tcl_syntax::lower::Node;

use super::function::{Function, Want};
use super::{double, number, variant};

impl Function<'_> {
    /// Adds the statements that evaluate a node. If its value is wanted, gives an expression for
    /// it that has no effects and may be used once.
    pub(super) fn node(&mut self, node: &Node, want: Want) -> TokenStream {
        let step = match node {
            Node::Empty => return want.keep(quote!(empty())),
            Node::Int(int) => {
                let int = Token::i64_unsuffixed(*int);
                return want.keep(quote!(int(#int)));
            }
            Node::Double(value) => {
                let value = double(*value);
                return want.keep(quote!(double(#value)));
            }
            Node::Literal(literal) => return want.keep(self.literal(*literal)),
            Node::Block(block) => return self.statements(&block.statements, block.end, want),
            Node::Invalid(message, code) => {
                let (message, code) = (number(*message), number(*code));
                quote!(run.invalid(#message, #code))
            }
            Node::Concat(parts) => {
                let parts = self.values(parts);
                quote!(run.concat(#parts))
            }
            Node::Offset(op, parts) => {
                let (op, base, amount) =
                    (variant(op), self.value(&parts[0]), self.value(&parts[1]));
                quote!(run.offset(BinaryOp::#op, #base, #amount))
            }

            Node::Get(place) => self.get(place),
            Node::Set(place, value) => self.set(place, value, want),
            Node::Change(how, place, args) => self.change(*how, place, args, want),
            Node::Unset(place, complains) => self.unset(place, *complains),
            Node::Assign(list, locals) => return self.lassign(list, locals, want),
            Node::Splice(how, args, target) => self.splice(*how, args, *target),
            Node::Link(kind, links) => return self.link(*kind, links, want),

            Node::If(branches, otherwise) => return self.branch(branches, otherwise, want),
            Node::Loop(it) => return self.repeat(it, want),
            Node::Each(it) => return self.each(it, want),
            Node::Switch(it) => return self.switch(it, want),
            Node::Catch(body, receivers) => return self.catch(body, *receivers, want),
            Node::Try(it) => self.try_command(it),
            Node::Open(it) => return self.open(it, want),
            Node::Return(result) => {
                let result = self.value(result);
                return self.jump(quote!(return Ok(#result);), want);
            }
            Node::Break | Node::Continue => {
                let targets = &self.targets;
                let label = if let Node::Break = node { &targets.exit } else { &targets.turn };
                return self.jump(quote!(break #label;), want);
            }

            Node::Exists(_) | Node::And(_) | Node::Or(_) => {
                let holds = self.truth(node);
                return want.keep(quote!(boolean(#holds)));
            }
            Node::Unary(op, operand) => {
                let (op, operand) = (variant(op), self.value(operand));
                quote!(run.unary(UnaryOp::#op, #operand))
            }
            Node::Chain(first, rest) => return want.keep(self.chain(first, rest)),
            Node::Normalise(operand) => {
                let operand = self.value(operand);
                quote!(run.normalise(#operand))
            }
            Node::Function(function, args) => {
                let (function, args) = (number(*function), self.values(args));
                quote!(run.function(#function, #args))
            }

            Node::Builtin { builtin, args, .. }
                if self.compiled.unit.builtins[*builtin] == "list" =>
            {
                return self.list(args, want);
            }
            Node::Builtin { builtin, args, .. } => self.builtin(*builtin, args),
            Node::Call(call, words) => self.call(*call, words),
        };
        self.perform(step, want)
    }

    fn literal(&self, literal: usize) -> TokenStream {
        let mut letters = self.compiled.unit.text(literal).unwrap_or_default().chars();
        let literal = number(literal);
        match (letters.next(), letters.next()) {
            (Some(letter), None) => quote!(letter(#letter)),
            _ => quote!(run.literal(#literal)),
        }
    }

    fn jump(&mut self, jump: TokenStream, want: Want) -> TokenStream {
        self.push(jump);
        want.keep(quote!(empty()))
    }
}
