//! Each kind of node, as a call on `Run` or by way of the module for its part of the language.

use proc_macro2::TokenStream;
use quote::quote;
use tcl_syntax::lower::{Node, Primitive};

use super::function::Function;
use super::operand::{Form, Operand};
use super::statement::Want;
use super::{number, variant};

impl Function<'_> {
    /// Adds the statements that evaluate a node. If its value is not wanted, it may give any.
    pub(super) fn node(&mut self, node: &Node, want: Want) -> Operand {
        match node {
            Node::Empty => Operand::empty(),
            Node::Int(int) => Operand::int(*int),
            Node::Double(double) => Operand::double(*double),
            Node::Literal(literal) => self.literal(*literal),
            Node::Block(block) => self.statements(&block.statements, block.end, want),
            Node::Get(place) => self.get(place, want),
            Node::Primitive(it @ (Primitive::Lindex | Primitive::LindexTwice), args)
                if want == Want::Value =>
            {
                self.attempting_item(node, |this| this.primitive(*it, args, want))
            }
            Node::Primitive(primitive, args) => self.primitive(*primitive, args, want),
            // What the others give borrows nothing, so their temporaries can go at once.
            _ => self.enclosed(|this| this.compound(node, want)),
        }
    }

    fn compound(&mut self, node: &Node, want: Want) -> Operand {
        let step = match node {
            Node::Empty | Node::Int(_) | Node::Double(_) | Node::Literal(_) => {
                return self.node(node, want);
            }
            Node::Block(_) | Node::Get(_) | Node::Primitive(..) => return self.node(node, want),
            Node::Invalid(message, code) => {
                let (message, code, run) = (number(*message), number(*code), self.tables());
                quote!(#run.invalid(#message, #code))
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

            Node::Set(place, value) => return self.set(place, value, want),
            Node::Change(how, place, args) => return self.change(*how, place, args, want),
            Node::Unset(place, complains) => self.unset(place, *complains),
            Node::Assign(list, locals) => return self.lassign(list, locals, want),
            Node::Splice(how, args, target) => self.splice(*how, args, *target),
            Node::Link(links) => return self.link(links),
            Node::Computed(it) => self.computed(it),

            Node::If(branches, otherwise) => {
                return self.branch(branches, otherwise, Form::of(self.types.of(node)), want);
            }
            Node::Loop(it) => return self.repeat(it),
            Node::Each(it) => return self.each(it, want),
            Node::Switch(it) => return self.switch(it, want),
            Node::Catch(body, receivers) => return self.catch(body, *receivers, want),
            Node::Try(it) => self.try_command(it),
            Node::Open(it) => return self.open(it, want),
            Node::Return(result) => {
                let result = self.node(result, Want::Value).owned();
                return self.jump(self.leave(result));
            }
            Node::Break | Node::Continue => {
                let targets = &self.targets;
                let label = if let Node::Break = node { &targets.exit } else { &targets.turn };
                return self.jump(quote!(break #label;));
            }

            Node::Exists(_) | Node::And(_) | Node::Or(_) => {
                return Form::Boolean.holding(self.truth(node));
            }
            Node::Unary(op, operand) => return self.unary(*op, operand),
            Node::Chain(first, rest) => return self.attempting(node, |it| it.chain(first, rest)),
            Node::Normalise(operand) => return self.normalise(operand, want),
            Node::Function(function, args) => self.math_function(*function, args),

            Node::Builtin { builtin, args, sees_frames } => {
                self.builtin(*builtin, args, *sees_frames)
            }
            Node::Call(call) if self.is_sealed() => self.direct_call(call),
            Node::Call(call) => self.call(call),
        };
        self.perform(step, Form::Owned, want)
    }

    /// The run, for something that needs its unit's constants or names.
    pub(super) fn tables(&mut self) -> TokenStream {
        self.uses_tables = true;
        quote!(run)
    }

    fn literal(&mut self, literal: usize) -> Operand {
        let mut letters = self.compiled.unit.text(literal).unwrap_or_default().chars();
        if let (Some(letter), None) = (letters.next(), letters.next()) {
            return Form::Owned.holding(quote!(letter(#letter)));
        }
        let (run, literal) = (self.tables(), number(literal));
        Form::Lasting.holding(quote!(#run.literal(#literal)))
    }

    fn jump(&mut self, jump: TokenStream) -> Operand {
        self.push(jump);
        Operand::empty()
    }
}
