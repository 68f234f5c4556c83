//! Arithmetic, and runs of commands that only store it, as a flat program over small integers.
//!
//! A program works in registers, and sets its variables only once all has gone well. So where an
//! operand or a result is anything else it has done nothing, and the closures take over.

mod write;

use std::cell::{Cell, RefCell};

use tcl_syntax::lower::Local;
pub(super) use write::Writer;

use super::Evaluator;
use crate::engine::run::attempt::{self, as_integer, known_item};
use crate::engine::variable::Held;
use crate::value::Value;

/// Register 0 stays zero, and each instruction writes the next.
type Register = u8;
/// The most times that a program which keeps failing is passed over before it is tried again.
const LONGEST_REST: u8 = 63;

// A program runs no Tcl, so no two run at once.
thread_local!(static REGISTERS: RefCell<[i64; 256]> = const { RefCell::new([0; _]) });

/// Instructions, and the variables that take their results.
#[derive(Default)]
pub(crate) struct Program {
    instructions: Vec<Instruction>,
    stores: Vec<(Local, Register)>,
    result: Register,
    /// How often it is yet to be passed over, and how often it will be if it then fails.
    rest: Cell<(u8, u8)>,
}

/// It gives `(left op (right | constant)) & mask`. One of `right` and `constant` is zero.
#[derive(Clone, Copy)]
struct Instruction {
    op: Op,
    to: Register,
    left: Register,
    right: Register,
    /// Whether what it loads must have its usual spelling, because it is stored as it stands.
    is_exact: bool,
    constant: i64,
    mask: i64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Op {
    /// Loads the variable whose number is the constant.
    Load,
    /// Loads its item at the index `left`.
    Item,
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Shl,
    Shr,
    And,
    Or,
    Xor,
    /// These give only the low bits.
    LowAdd,
    LowSub,
    LowMul,
    LowShl,
}

impl Program {
    /// The result, unless it has done nothing.
    #[inline(always)]
    pub(super) fn run(&self, it: &Evaluator) -> Option<i64> {
        let (rest, next) = self.rest.get();
        if rest > 0 {
            self.rest.set((rest - 1, next));
            return None;
        }
        let run = |registers: &RefCell<_>| self.execute(it, &mut *registers.try_borrow_mut().ok()?);
        let result = REGISTERS.try_with(run).ok().flatten();
        self.rest.set(if result.is_some() {
            (0, 0)
        } else {
            (next, (2 * next + 1).min(LONGEST_REST))
        });
        result
    }

    #[inline(never)]
    fn execute(&self, it: &Evaluator, registers: &mut [i64; 256]) -> Option<i64> {
        // A variable that has no cell has no trace and no other name.
        if it.run.is_stale() || !self.stores.iter().all(|store| it.bind(store.0).0.has_no_cell()) {
            return None;
        }
        for Instruction { op, to, left, right, is_exact, constant, mask } in &self.instructions {
            let (a, b) = (registers[usize::from(*left)], registers[usize::from(*right)] | constant);
            let integer =
                |value: &Value| if *is_exact { value.small_int() } else { as_integer(value) };
            let slot = || it.bind(Local(b as usize)).0;
            registers[usize::from(*to)] = mask
                & match op {
                    Op::Load => slot().int().or_else(|| slot().read(integer)?)?,
                    Op::Item => slot().read(|list| integer(known_item(list, a)?))??,
                    Op::Add => a.checked_add(b)?,
                    Op::Sub => a.checked_sub(b)?,
                    Op::Mul => a.checked_mul(b)?,
                    Op::Div => attempt::checked_div(a, b)?,
                    Op::Rem => attempt::checked_rem(a, b)?,
                    Op::Shl => attempt::checked_shl(a, b)?,
                    Op::Shr => attempt::checked_shr(a, b)?,
                    Op::And => a & b,
                    Op::Or => a | b,
                    Op::Xor => a ^ b,
                    Op::LowAdd => a.wrapping_add(b),
                    Op::LowSub => a.wrapping_sub(b),
                    Op::LowMul => a.wrapping_mul(b),
                    Op::LowShl => attempt::wrapping_shl(a, b)?,
                };
        }
        for (variable, register) in &self.stores {
            let (slot, value) = (it.bind(*variable).0, registers[usize::from(*register)].into());
            match slot.is_bare() {
                true => slot.fill(Held::Value(value)),
                false => drop(slot.replace(Held::Value(value))),
            }
        }
        Some(registers[usize::from(self.result)])
    }
}
