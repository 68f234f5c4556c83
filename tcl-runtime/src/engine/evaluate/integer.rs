//! Arithmetic on nothing but variables and constants, as a flat program over small integers.
//!
//! Such an expression has no effects. So where an operand or a result is anything else, the program
//! gives nothing, and the expression's closures work it out.

use tcl_syntax::lower::{Local, Node, Place};
use tcl_syntax::tree::{BinaryOp, UnaryOp};

use super::Evaluator;
use crate::value::math::small::{self, Number};

/// How many results may wait, and how many operands a program may have.
const DEPTH: usize = 8;
const LONGEST: usize = 128;

/// Steps that each change one integer, the result so far.
#[derive(Default)]
pub(super) struct Program {
    instructions: Vec<Instruction>,
    /// How many chains have been looked into, which bounds the recursion.
    chains: usize,
}

#[derive(Clone, Copy)]
struct Instruction {
    /// `None` puts the result so far aside, and starts another.
    op: Option<BinaryOp>,
    operand: Source,
}

#[derive(Clone, Copy)]
enum Source {
    Constant(i64),
    Variable(Local),
    /// The result so far is the right operand, and the last one put aside is the left.
    Waiting,
}

impl Program {
    /// The program for as much of a chain as can have one, and how many of its steps that is.
    pub(super) fn of(first: &Node, rest: &[(BinaryOp, Node)]) -> Option<(Program, usize)> {
        let (mut program, mut taken) = (Program::default(), 0);
        program.start(first, 1)?;
        for (op, right) in rest {
            let length = program.instructions.len();
            if program.apply(*op, right, 1).is_none() {
                program.instructions.truncate(length);
                break;
            }
            taken += 1;
        }
        // One operator is as quick in a closure.
        (taken > 0 && program.instructions.len() > 2).then_some((program, taken))
    }

    fn start(&mut self, node: &Node, depth: usize) -> Option<()> {
        self.chains += 1;
        match node {
            _ if depth >= DEPTH || self.chains > LONGEST => None,
            Node::Chain(first, rest) => {
                self.start(first, depth)?;
                rest.iter().try_for_each(|(op, right)| self.apply(*op, right, depth))
            }
            Node::Unary(UnaryOp::BitNot, operand) => {
                self.start(operand, depth)?;
                self.apply(BinaryOp::BitXor, &Node::Int(-1), depth)
            }
            _ => self.add(None, Source::of(node)?),
        }
    }

    fn apply(&mut self, op: BinaryOp, right: &Node, depth: usize) -> Option<()> {
        let operand =
            Source::of(right).or_else(|| self.start(right, depth + 1).map(|()| Source::Waiting));
        self.add(Some(op), operand.filter(|_| !op.is_test())?)
    }

    fn add(&mut self, op: Option<BinaryOp>, operand: Source) -> Option<()> {
        (self.instructions.len() < LONGEST)
            .then(|| self.instructions.push(Instruction { op, operand }))
    }

    #[inline(always)]
    pub(super) fn run(&self, it: &Evaluator) -> Option<i64> {
        let (mut result, mut waiting, mut count) = (0, [0; DEPTH], 0usize);
        for Instruction { op, operand } in &self.instructions {
            let right = match *operand {
                Source::Constant(int) => int,
                Source::Variable(local) => {
                    let slot = it.bind(local).0;
                    slot.int().or_else(|| shared_int(it, local))?
                }
                Source::Waiting => {
                    count -= 1;
                    std::mem::replace(&mut result, waiting[count % DEPTH])
                }
            };
            result = match *op {
                Some(op) => small::integers(op, result, right)?,
                None => {
                    (waiting[count % DEPTH], count) = (result, count + 1);
                    right
                }
            };
        }
        Some(result)
    }
}

impl Source {
    fn of(node: &Node) -> Option<Source> {
        match node {
            Node::Int(int) => Some(Source::Constant(*int)),
            Node::Get(Place { variable, key: None }) => Some(Source::Variable(*variable)),
            _ => None,
        }
    }
}

/// The integer of a variable that has a cell, or that spells it in some other way.
#[inline(never)]
fn shared_int(it: &Evaluator, local: Local) -> Option<i64> {
    match it.bind(local).0.read(|value| value.known_number())?? {
        Number::Int(int) => Some(int),
        Number::Double(_) => None,
    }
}
