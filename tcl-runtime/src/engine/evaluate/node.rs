//! Each kind of node, as a closure or by way of the module for its part of the language.

use tcl_syntax::lower::{Block, Kind, Node, Place, Statement};

use super::integer::{Program, Writer};
use super::{Builder, Evaluator, Operand, Stop, Want};
use crate::engine::run::Step;
use crate::value::Value;

/// A command in a block.
struct Line {
    command: Operand,
    /// Its site, if the built-ins must be checked before it.
    guard: Option<usize>,
    /// What may do the work of this many commands, from this one on.
    program: Option<Box<(Program, usize)>>,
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
        let (mut lines, mut covered) = (Vec::with_capacity(count), 0);
        for (at, Statement { site, guarded, node, .. }) in block.statements.iter().enumerate() {
            let want = if at + 1 == count { want } else { Want::Nothing };
            // Outside a proc, variables have cells, which no program sets.
            let may_start =
                at >= covered && at + 1 < count && matches!(self.unit.kind, Kind::Body(_));
            let program =
                may_start.then(|| Writer::new(self.unit).commands(&block.statements[at..]));
            let program =
                program.flatten().inspect(|(_, taken)| covered = at + taken).map(Box::new);
            let command = self.at(*site, |this| this.operand(node, want));
            lines.push(Line { command, guard: guarded.then_some(*site), program });
        }
        match lines.pop_if(|_| count == 1) {
            Some(Line { command, guard: None, .. }) => command,
            Some(Line { command, guard: Some(site), .. }) => {
                Operand::closure(Box::new(move |it| {
                    if it.run.is_stale() { it.resume(site, end) } else { command.value(it) }
                }))
            }
            None if covered == 0 => {
                Operand::closure(Box::new(move |it| it.lines::<false>(&lines, end)))
            }
            None => Operand::closure(Box::new(move |it| it.lines::<true>(&lines, end))),
        }
    }
}

impl Evaluator<'_> {
    #[cold]
    #[inline(never)]
    fn resume(&self, site: usize, end: usize) -> Step {
        self.run.resume(site, end).map_err(|_| self.blame(site))
    }

    /// Runs the commands of a block whose text runs up to `end`.
    #[inline(always)]
    fn lines<const HAS_PROGRAMS: bool>(&self, lines: &[Line], end: usize) -> Step {
        let (mut result, mut lines) = (Value::EMPTY, lines.iter());
        while let Some(line) = lines.next() {
            // The last result may hold a list that this command is about to change.
            drop(result);
            if let Some(site) = line.guard
                && self.run.is_stale()
            {
                return self.resume(site, end);
            }
            result = match line.program.as_deref().filter(|_| HAS_PROGRAMS) {
                Some((program, count)) if let Some(int) = program.run(self) => {
                    lines.nth(count - 2);
                    int.into()
                }
                _ => line.command.value(self)?,
            };
        }
        Ok(result)
    }
}
