//! Arithmetic on nothing but variables and constants, as a flat program over small integers.
//!
//! Such an expression has no effects. So where an operand or a result is anything else, the program
//! gives nothing, and the expression's closures work it out.

use std::mem;

use tcl_syntax::lower::{Local, Node, Place};
use tcl_syntax::tree::{BinaryOp, UnaryOp};

use super::Evaluator;
use crate::value::math::small::{self, Number};

/// Register 0 stays zero. Variables take the next ones, and results that must wait the last ones.
const REGISTERS: usize = 16;
const MOST_WAITING: usize = 7;
/// How many operands a program may have, which also bounds the recursion that writes it.
const MOST_OPERANDS: usize = 128;

/// Instructions that each change one integer, the result so far.
#[derive(Default)]
pub(super) struct Program {
    variables: Vec<Local>,
    instructions: Vec<Instruction>,
    operands: usize,
}

/// Its operand is the sum of a register and a constant, one of which is zero.
#[derive(Clone, Copy)]
struct Instruction {
    action: Action,
    register: u8,
    constant: i64,
}

#[derive(Clone, Copy)]
enum Action {
    /// Replaces the result so far.
    Load,
    /// Exchanges it with the register.
    Swap,
    Apply(BinaryOp),
}

impl Program {
    /// The program for as much of a chain as can have one, and how many of its steps that is.
    pub(super) fn of(first: &Node, rest: &[(BinaryOp, Node)]) -> Option<(Program, usize)> {
        let (mut program, mut taken) = (Program::default(), 0);
        program.start(first, 0)?;
        for (op, right) in rest {
            let (variables, instructions) = (program.variables.len(), program.instructions.len());
            if program.apply(*op, right, 0).is_none() {
                program.variables.truncate(variables);
                program.instructions.truncate(instructions);
                break;
            }
            taken += 1;
        }
        // One operator is as quick in a closure.
        (taken > 0 && program.instructions.len() > 2).then_some((program, taken))
    }

    fn start(&mut self, node: &Node, waiting: usize) -> Option<()> {
        self.operands += 1;
        match node {
            _ if self.operands > MOST_OPERANDS => None,
            Node::Chain(first, rest) => {
                self.start(first, waiting)?;
                rest.iter().try_for_each(|(op, right)| self.apply(*op, right, waiting))
            }
            Node::Unary(UnaryOp::BitNot, operand) => {
                self.start(operand, waiting)?;
                self.apply(BinaryOp::BitXor, &Node::Int(-1), waiting)
            }
            _ => self.leaf(Action::Load, node),
        }
    }

    fn apply(&mut self, op: BinaryOp, right: &Node, waiting: usize) -> Option<()> {
        use BinaryOp::{Add, BitAnd, BitOr, BitXor, Mul};
        (!op.is_test() && waiting < MOST_WAITING).then_some(())?;
        if self.leaf(Action::Apply(op), right).is_some() {
            return Some(());
        }
        let register = REGISTERS - 1 - waiting;
        self.add(Action::Swap, register, 0);
        self.start(right, waiting + 1)?;
        if !matches!(op, Add | Mul | BitAnd | BitOr | BitXor) {
            self.add(Action::Swap, register, 0);
        }
        self.add(Action::Apply(op), register, 0);
        Some(())
    }

    fn leaf(&mut self, action: Action, node: &Node) -> Option<()> {
        match node {
            Node::Int(int) => self.add(action, 0, *int),
            Node::Chain(first, rest)
                if let (Node::Int(left), [(op, Node::Int(right))]) = (&**first, &rest[..])
                    && !op.is_test() =>
            {
                self.add(action, 0, small::integers(*op, *left, *right)?);
            }
            Node::Get(Place { variable, key: None }) => {
                let known = self.variables.iter().position(|it| it == variable);
                let place = known.unwrap_or(self.variables.len());
                (1 + place < REGISTERS - MOST_WAITING).then_some(())?;
                self.variables.extend(known.is_none().then_some(*variable));
                self.add(action, 1 + place, 0);
            }
            _ => return None,
        }
        Some(())
    }

    fn add(&mut self, action: Action, register: usize, constant: i64) {
        self.instructions.push(Instruction { action, register: register as u8, constant });
    }

    #[inline(always)]
    pub(super) fn run(&self, it: &Evaluator) -> Option<i64> {
        let (mut result, mut registers) = (0, [0; REGISTERS]);
        for (register, local) in registers[1..].iter_mut().zip(&self.variables) {
            *register = it.bind(*local).0.int().or_else(|| shared_int(it, *local))?;
        }
        for Instruction { action, register, constant } in &self.instructions {
            let register = &mut registers[usize::from(*register) % REGISTERS];
            let operand = *register | constant;
            result = match action {
                Action::Load => operand,
                Action::Swap => mem::replace(register, result),
                Action::Apply(op) => small::integers(*op, result, operand)?,
            };
        }
        Some(result)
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
