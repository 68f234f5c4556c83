//! The evaluator: runs the lowered form of text that exists only at run time.
//!
//! Each case here has its twin in the macro's `emit`, and both call the same methods of [`Run`].

mod control;

use smallvec::SmallVec;
use tcl_syntax::lower::{Argument, Block, Change, Node, Place};
use tcl_syntax::stack;
use tcl_syntax::tree::BinaryOp;

use crate::exception::{Exception, Outcome};
use crate::run::{NO_SITE, Raised, Run, operators};
use crate::value::Value;

/// Why a node gave no value.
enum Stop {
    /// An exception, whose site is [`NO_SITE`] until it has left its command.
    Raised(Raised),
    Return(Value),
    Break,
    Continue,
}

type Step<T = Value> = Result<T, Stop>;

type Words = SmallVec<[Value; 6]>;

impl From<Exception> for Stop {
    fn from(exception: Exception) -> Stop {
        Stop::Raised((exception, NO_SITE))
    }
}

/// Runs the body of a unit.
pub(crate) fn unit(run: &Run, body: &Node) -> Outcome {
    ended(value(run, body)).map_err(|raised| run.log(raised))
}

/// How a whole body ended. Lowering makes no `Break` or `Continue` that could get this far.
fn ended(step: Step) -> Result<Value, Raised> {
    match step {
        Ok(value) | Err(Stop::Return(value)) => Ok(value),
        Err(Stop::Raised(raised)) => Err(raised),
        Err(Stop::Break | Stop::Continue) => Ok(Value::EMPTY),
    }
}

/// Evaluates a node. The commonest leaves need no call.
#[inline]
fn value(run: &Run, node: &Node) -> Step {
    match node {
        Node::Int(int) => Ok((*int).into()),
        Node::Literal(number) => Ok(run.literal(*number)),
        Node::Get(Place { variable, key: None }) => Ok(run.get(*variable)?),
        _ => stack::guard(|| compound(run, node)),
    }
}

fn compound(run: &Run, node: &Node) -> Step {
    Ok(match node {
        Node::Block(block) => return self::block(run, block),
        Node::Chain(first, rest) => return chain(run, first, rest),
        Node::If(branches, otherwise) => return control::branch(run, branches, otherwise),
        Node::Loop(it) => return control::repeat(run, it),
        Node::Each(it) => return control::each(run, it),
        Node::Switch(it) => return control::switch(run, it),
        Node::Catch(body, receivers) => return control::catch(run, body, *receivers),
        Node::Try(it) => return control::attempt(run, it),
        Node::Call(number, words) => return call(run, *number, words),
        Node::Return(result) => return Err(Stop::Return(value(run, result)?)),
        Node::Break => return Err(Stop::Break),
        Node::Continue => return Err(Stop::Continue),

        Node::Empty => Value::EMPTY,
        Node::Int(int) => (*int).into(),
        Node::Double(double) => (*double).into(),
        Node::Literal(number) => run.literal(*number),
        Node::Invalid(message, code) => run.invalid(*message, *code)?,
        Node::Concat(parts) => with_values(run, parts, operators::concat)?,

        Node::Get(place) => match key(run, place)? {
            Some(key) => run.get_element(place.variable, key)?,
            None => run.get(place.variable)?,
        },
        Node::Set(place, new) => match key(run, place)? {
            Some(key) => run.set_element(place.variable, key, value(run, new)?)?,
            None => run.set(place.variable, value(run, new)?)?,
        },
        Node::Change(Change::Incr, Place { variable, key: None }, amount) => {
            run.incr(*variable, value(run, &amount[0])?)?
        }
        Node::Change(how, place, args) => {
            let key = key(run, place)?;
            with_values(run, args, |args| run.change(*how, place.variable, key, args))?
        }
        Node::Exists(place) => run.exists(place.variable, key(run, place)?).into(),
        Node::Assign(list, locals) => run.assign(value(run, list)?, locals)?,
        Node::Link(kind, links) => {
            let mut targets = Words::new();
            for (target, _) in links {
                targets.push(value(run, target)?);
            }
            for (target, (_, local)) in targets.into_iter().zip(links) {
                run.link(*kind, target, *local)?;
            }
            Value::EMPTY
        }

        Node::Unary(op, operand) => operators::unary(*op, value(run, operand)?)?,
        Node::And(_) | Node::Or(_) => truth(run, node)?.into(),
        Node::Normalise(operand) => operators::normalise(value(run, operand)?)?,
        Node::Function(number, args) => with_values(run, args, |it| run.function(*number, it))?,
        Node::Builtin { builtin, args, .. } => {
            with_values(run, args, |args| run.builtin(*builtin, args))?
        }
    })
}

fn block(run: &Run, block: &Block) -> Step {
    let mut result = Value::EMPTY;
    for statement in &block.statements {
        // Holding the last result would make the next command copy what it changes.
        drop(result);
        let site = statement.site;
        if statement.guarded && run.is_stale() {
            return run.resume(site, block.end).map_err(|it| Stop::Raised((it, site)));
        }
        result = match value(run, &statement.node) {
            Err(Stop::Raised((exception, NO_SITE))) => return Err(Stop::Raised((exception, site))),
            other => other?,
        };
    }
    Ok(result)
}

#[inline]
fn key(run: &Run, place: &Place) -> Step<Option<Value>> {
    place.key.as_ref().map(|key| value(run, key)).transpose()
}

fn chain(run: &Run, first: &Node, rest: &[(BinaryOp, Node)]) -> Step {
    let mut left = value(run, first)?;
    for (op, right) in rest {
        left = operators::binary(*op, left, value(run, right)?)?;
    }
    Ok(left)
}

/// Evaluates a condition.
fn truth(run: &Run, node: &Node) -> Step<bool> {
    let (operands, decisive) = match node {
        Node::And(operands) => (operands, false),
        Node::Or(operands) => (operands, true),
        _ => return Ok(operators::truth(value(run, node)?)?),
    };
    for operand in operands {
        if stack::guard(|| truth(run, operand))? == decisive {
            return Ok(decisive);
        }
    }
    Ok(!decisive)
}

#[inline(never)]
fn with_values(run: &Run, nodes: &[Node], work: impl FnOnce(&[Value]) -> Outcome) -> Step {
    Ok(match nodes {
        [a] => work(&[value(run, a)?])?,
        [a, b] => work(&[value(run, a)?, value(run, b)?])?,
        _ => {
            let mut values = Words::new();
            for node in nodes {
                values.push(value(run, node)?);
            }
            work(&values)?
        }
    })
}

#[inline(never)]
fn call(run: &Run, number: usize, arguments: &[Argument]) -> Step {
    if arguments.iter().any(|argument| argument.expand) {
        let mut words = Vec::with_capacity(arguments.len() + 4);
        for Argument { node, expand } in arguments {
            match expand {
                true => operators::expand(&mut words, value(run, node)?)?,
                false => words.push(value(run, node)?),
            }
        }
        return Ok(run.invoke(&words)?);
    }
    let mut words = Words::new();
    for argument in arguments {
        words.push(value(run, &argument.node)?);
    }
    Ok(match arguments[0].node {
        Node::Literal(_) => run.call(number, &words)?,
        _ => run.invoke(&words)?,
    })
}
