//! Each kind of node, as a closure or by way of the module for its part of the language.

use tcl_syntax::lower::{Block, Node, Place};

use super::{Builder, Operand, Stop, Want};
use crate::value::Value;

/// A command in a block.
struct Line {
    command: Operand,
    /// Its site, if the built-ins must be checked before it.
    guard: Option<usize>,
}

impl Builder<'_> {
    /// If the value is not wanted, the operand may give any.
    pub(super) fn node(&mut self, node: &Node, want: Want) -> Operand {
        match node {
            Node::Empty => Operand::EMPTY,
            Node::Int(int) => Operand::constant((*int).into()),
            Node::Double(double) => Operand::constant((*double).into()),
            Node::Literal(number) => Operand::constant(self.literals[*number].clone()),
            Node::Block(block) => self.block(block, want),
            &Node::Invalid(message, code) => self.action(move |it| it.run.invalid(message, code)),
            Node::Concat(parts) => {
                let parts = self.values(parts);
                self.action_on(parts, |it, parts| it.run.concat(parts))
            }
            Node::Offset(op, parts) => {
                let (op, base, amount) = (*op, self.value(&parts[0]), self.value(&parts[1]));
                self.action(move |it| it.run.offset(op, base.value(it)?, amount.value(it)?))
            }

            Node::Get(Place { variable, key: None }) => Operand::variable(*variable, self.site),
            Node::Get(place) => self.get_element(place),
            Node::Set(place, value) => self.set(place, value, want),
            Node::Change(how, place, args) => self.change(*how, place, args, want),
            Node::Unset(place, complains) => self.unset(place, *complains),
            Node::Assign(list, locals) => self.lassign(list, locals, want),
            Node::Splice(how, args, target) => self.splice(*how, args, *target),
            Node::Link(links) => self.link(links),
            Node::Computed(it) => self.computed(it),

            Node::If(branches, otherwise) => self.branch(branches, otherwise, want),
            Node::Loop(it) => self.repeat(it),
            Node::Each(it) => self.each(it),
            Node::Switch(it) => self.switch(it, want),
            Node::Catch(body, receivers) => self.catch(body, *receivers),
            Node::Try(it) => self.try_command(it),
            Node::Open(it) => self.open(it),
            Node::Return(result) => {
                let result = self.value(result);
                Operand::closure(Box::new(move |it| {
                    it.returned.set(result.value(it)?);
                    it.jump(Stop::Return)
                }))
            }
            Node::Break => Operand::closure(Box::new(|it| it.jump(Stop::Break))),
            Node::Continue => Operand::closure(Box::new(|it| it.jump(Stop::Continue))),

            Node::Exists(_) | Node::And(_) | Node::Or(_) => self.boolean(node),
            Node::Unary(op, operand) => {
                let (op, operand) = (*op, self.value(operand));
                self.action(move |it| it.run.unary(op, operand.value(it)?))
            }
            Node::Chain(first, rest) => self.chain(first, rest),
            Node::Normalise(operand) => {
                let operand = self.value(operand);
                self.action(move |it| it.run.normalise(operand.value(it)?))
            }
            Node::Function(number, args) => self.function(*number, args),

            Node::Primitive(primitive, args) => self.primitive(*primitive, args),
            Node::Builtin { builtin, args, sees_frames } => {
                self.builtin(*builtin, args, *sees_frames)
            }
            Node::Call(call) => self.call(call),
        }
    }

    fn block(&mut self, block: &Block, want: Want) -> Operand {
        let (count, end) = (block.statements.len(), block.end);
        let mut lines = Vec::with_capacity(count);
        for statement in &block.statements {
            let want = if lines.len() + 1 == count { want } else { Want::Nothing };
            let command = self.at(statement.site, |this| this.operand(&statement.node, want));
            lines.push(Line { command, guard: statement.guarded.then_some(statement.site) });
        }
        match lines.pop_if(|last| count == 1 && last.guard.is_none()) {
            Some(only) => only.command,
            None => Operand::closure(Box::new(move |it| {
                let mut result = Value::EMPTY;
                for line in &lines {
                    // The last result may hold a list that this command is about to change.
                    drop(result);
                    if let Some(site) = line.guard
                        && it.run.is_stale()
                    {
                        return it.run.resume(site, end).map_err(|_| it.blame(site));
                    }
                    result = line.command.value(it)?;
                }
                Ok(result)
            })),
        }
    }
}
