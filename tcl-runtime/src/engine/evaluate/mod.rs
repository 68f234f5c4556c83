//! The evaluator: runs the lowered form of text that exists only at run time.
//!
//! Each case here has its twin in the macro's `emit`, and both call the same methods of [`Run`].

mod control;
mod expr;
mod words;

use std::cell::Cell;

use smallvec::SmallVec;
use tcl_syntax::lower::{Block, Change, LinkKind, Local, Node, Place, Statement};
use tcl_syntax::stack;

use crate::engine::run::{Bound, NO_SITE, Raised, Run, Step};
use crate::value::Value;

/// One run of a unit.
struct Evaluator<'r> {
    run: Run<'r>,
    /// Why the node that is failing gave no value.
    stop: Cell<Stop>,
    site: Cell<usize>,
    /// The value of a `return` that is on its way.
    returned: Cell<Value>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    /// An exception from this site, which is [`NO_SITE`] until it has left its command.
    Raised(usize),
    Return,
    Break,
    Continue,
}

/// What a stop is unless something has said otherwise.
const FRESH: Stop = Stop::Raised(NO_SITE);

/// Runs the body of a unit.
#[inline(never)]
pub(crate) fn unit(run: &Run, body: &Node) -> Step {
    let evaluator = Evaluator {
        run: *run,
        stop: Cell::new(FRESH),
        site: Cell::new(NO_SITE),
        returned: Cell::default(),
    };
    evaluator.ended(evaluator.value(body)).or_else(|site| run.fail(site))
}

impl Evaluator<'_> {
    /// How a whole body ended. Lowering makes no `Break` or `Continue` that could get this far.
    #[inline(always)]
    fn ended(&self, step: Step) -> Result<Value, usize> {
        step.or_else(|_| match self.stop.replace(FRESH) {
            Stop::Raised(site) => Err(site),
            _ => Ok(self.returned.take()),
        })
    }

    fn jump(&self, stop: Stop) -> Step {
        self.stop.set(stop);
        Err(Raised(()))
    }

    /// Evaluates a node. The commonest leaves need no call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&self, node: &Node) -> Step {
        match node {
            Node::Int(int) => Ok((*int).into()),
            Node::Get(Place { variable, key: None }) => self.run.get(self.run.bind(*variable)),
            _ => self.compound(node),
        }
    }

    /// Chooses the method for a node. Each is a jump, so that this needs no frame of its own.
    #[inline(never)]
    fn compound(&self, node: &Node) -> Step {
        match node {
            _ if stack::is_low() => self.on_more_stack(node),
            Node::Block(block) => self.block(block),
            Node::Chain(first, rest) => self.chain(first, rest),
            Node::Literal(number) => Ok(self.run.literal(*number)),
            Node::Double(double) => Ok((*double).into()),
            Node::Empty => Ok(Value::EMPTY),
            Node::Set(Place { variable, key: None }, new) => self.set(*variable, new),
            Node::Change(Change::Incr, Place { variable, key: None }, amount) => {
                self.incr(*variable, &amount[0])
            }
            Node::Change(how, place, args) => self.change(*how, place, args),
            Node::If(branches, otherwise) => self.branch(branches, otherwise),
            Node::Call(call, words) => self.call(*call, words),
            Node::Builtin { builtin, args, .. } => self.builtin(*builtin, args),
            Node::Link(kind, links) => self.link(*kind, links),
            _ => self.rarer(node),
        }
    }

    #[cold]
    #[inline(never)]
    fn on_more_stack(&self, node: &Node) -> Step {
        stack::guard(|| self.compound(node))
    }

    #[inline(never)]
    fn rarer(&self, node: &Node) -> Step {
        let run = &self.run;
        match node {
            Node::Return(result) => {
                self.returned.set(self.value(result)?);
                self.jump(Stop::Return)
            }
            Node::Break => self.jump(Stop::Break),
            Node::Continue => self.jump(Stop::Continue),
            Node::Loop(it) => self.repeat(it),
            Node::Each(it) => self.each(it),
            Node::Switch(it) => self.switch(it),
            Node::Catch(body, receivers) => self.catch(body, *receivers),
            Node::Try(it) => self.attempt(it),
            Node::Open(it) => self.open(it),
            Node::Invalid(message, code) => run.invalid(*message, *code),

            Node::Concat(parts) => self.with_values(parts, &|parts| run.concat(parts)),
            Node::Offset(op, parts) => {
                run.offset(*op, self.value(&parts[0])?, self.value(&parts[1])?)
            }
            Node::Get(place) => self.with_key(place, &|array, key| run.get_element(array, key)),
            Node::Set(place, new) => {
                self.with_key(place, &|array, key| run.set_element(array, key, self.value(new)?))
            }
            Node::Exists(Place { variable, key: None }) => {
                Ok(run.exists(run.bind(*variable)).into())
            }
            Node::Exists(place) => {
                self.with_key(place, &|array, key| Ok(run.has_element(array, key).into()))
            }
            Node::Unset(place, complains) => {
                self.with_key(place, &|variable, key| run.unset(variable, key, *complains))
            }
            Node::Assign(list, locals) => {
                let list = self.value(list)?;
                let items = run.items(&list)?;
                self.assign(locals, items, 0).map(|()| run.leftover(items, locals.len()))
            }
            Node::Splice(how, args, target) => {
                let list = Cell::new(self.value(&args[0])?);
                let target = target.map(|local| run.bind(local));
                self.with_values(&args[1..], &|args| run.splice(*how, list.take(), args, target))
            }

            Node::Unary(op, operand) => run.unary(*op, self.value(operand)?),
            Node::And(_) | Node::Or(_) => self.truth(node).map(Value::from),
            Node::Normalise(operand) => run.normalise(self.value(operand)?),
            Node::Function(number, args) => {
                self.with_values(args, &|args| run.function(*number, args))
            }
            _ => unreachable!("`value` and `compound` evaluate the other nodes"),
        }
    }

    #[inline(never)]
    fn block(&self, block: &Block) -> Step {
        let Some((last, others)) = block.statements.split_last() else { return Ok(Value::EMPTY) };
        for statement in others {
            if statement.guarded && self.run.is_stale() {
                return self.resume(statement, block);
            }
            self.statement(statement)?;
        }
        if last.guarded && self.run.is_stale() {
            self.resume(last, block)
        } else {
            self.statement(last)
        }
    }

    #[inline(always)]
    fn statement(&self, statement: &Statement) -> Step {
        let outer = self.site.replace(statement.site);
        let step = self.value(&statement.node);
        self.site.set(outer);
        step.inspect_err(|_| self.blame(statement))
    }

    #[cold]
    fn resume(&self, statement: &Statement, block: &Block) -> Step {
        self.run.resume(statement.site, block.end).inspect_err(|_| self.blame(statement))
    }

    fn blame(&self, statement: &Statement) {
        if self.stop.get() == FRESH {
            self.stop.set(Stop::Raised(statement.site));
        }
    }

    #[inline(never)]
    fn set(&self, variable: Local, new: &Node) -> Step {
        self.run.set(self.run.bind(variable), self.value(new)?)
    }

    #[inline(never)]
    fn incr(&self, variable: Local, amount: &Node) -> Step {
        self.run.incr(self.run.bind(variable), self.value(amount)?)
    }

    #[inline(never)]
    fn change(&self, how: Change, place: &Place, args: &[Node]) -> Step {
        let run = &self.run;
        if place.key.is_none() {
            return self.with_values(args, &|args| run.change(how, run.bind(place.variable), args));
        }
        self.with_key(place, &|array, key| {
            self.with_values(args, &|args| run.change_element(how, array, key, args))
        })
    }

    fn with_key(&self, place: &Place, work: &dyn Fn(Bound, &[Value]) -> Step) -> Step {
        self.with_values(place.key_parts(), &|key| work(self.run.bind(place.variable), key))
    }

    fn assign(&self, locals: &[Local], items: &[Value], start: usize) -> Step<()> {
        let mut targets = locals.iter().zip(start..);
        targets.try_for_each(|(local, at)| self.run.assign(self.run.bind(*local), items, at))
    }

    #[inline(never)]
    fn link(&self, kind: LinkKind, links: &[(Node, Local)]) -> Step {
        let run = &self.run;
        if let [(target, local)] = links {
            return run.link(kind, self.value(target)?, run.bind(*local)).map(|()| Value::EMPTY);
        }
        let mut targets = SmallVec::<[Value; 4]>::new();
        for (target, _) in links {
            targets.push(self.value(target)?);
        }
        for (target, (_, local)) in targets.into_iter().zip(links) {
            run.link(kind, target, run.bind(*local))?;
        }
        Ok(Value::EMPTY)
    }
}
