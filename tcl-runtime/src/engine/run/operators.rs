//! Constants and operators, with the commonest cases inline.
//!
//! Operands are taken by value, so that code which has seen two integers has nothing left to drop.

use std::mem;

use tcl_syntax::tree::{BinaryOp, UnaryOp};

use super::{Run, Step};
use crate::value::math::small::Number;
use crate::value::math::{self};
use crate::value::{Repr, Value};

/// The empty string.
#[inline]
pub fn empty() -> Value {
    Value::EMPTY
}

/// An integer.
#[inline]
pub fn int(int: i64) -> Value {
    Value(Repr::Int(int))
}

/// A double.
#[inline]
pub fn double(double: f64) -> Value {
    double.into()
}

/// One character.
#[inline]
pub fn letter(letter: char) -> Value {
    letter.into()
}

/// 1 or 0.
#[inline]
pub fn boolean(holds: bool) -> Value {
    int(holds.into())
}

/// A list.
#[inline]
pub fn list(items: Vec<Value>) -> Value {
    Value::from_list(items)
}

/// `list`.
#[inline]
pub fn list_of(items: &[Value]) -> Value {
    Value::from_slice(items)
}

/// `left op right`, if both are small integers and so is the result.
#[cfg_attr(not(debug_assertions), inline(always))]
fn integers(op: BinaryOp, left: &Value, right: &Value) -> Option<i64> {
    let (Repr::Int(a), Repr::Int(b)) = (&left.0, &right.0) else { return None };
    math::small::integers(op, *a, *b)
}

/// `left op right`, if both are doubles and it is a sum, a difference or a product.
#[cfg_attr(not(debug_assertions), inline(always))]
fn doubles(op: BinaryOp, left: &Value, right: &Value) -> Option<f64> {
    let (Repr::Double(a), Repr::Double(b)) = (&left.0, &right.0) else { return None };
    let (a, b) = (f64::from_bits(*a), f64::from_bits(*b));
    let result = match op {
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a - b,
        BinaryOp::Mul => a * b,
        _ => return None,
    };
    (!result.is_nan()).then_some(result)
}

/// Writes a copy of a method for each operator, which then need not ask which it is.
macro_rules! specialised {
    ($general:ident -> $result:ty; $($name:ident: $op:ident),*) => {$(
        #[inline(never)]
        fn $name(&self, left: Value, right: Value) -> Step<$result> {
            self.$general(BinaryOp::$op, left, right)
        }
    )*};
}

impl Run<'_> {
    /// `left op right`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn binary(&self, op: BinaryOp, left: Value, right: Value) -> Step {
        if let Some(result) = integers(op, &left, &right) {
            mem::forget((left, right));
            return Ok(result.into());
        }
        if let Some(result) = doubles(op, &left, &right) {
            mem::forget((left, right));
            return Ok(result.into());
        }
        match op {
            BinaryOp::Add => self.add(left, right),
            BinaryOp::Sub => self.subtract(left, right),
            BinaryOp::Mul => self.multiply(left, right),
            BinaryOp::Div => self.divide(left, right),
            _ => self.any_binary(op, left, right),
        }
    }

    specialised!(arithmetic -> Value; add: Add, subtract: Sub, multiply: Mul, divide: Div);

    #[inline(always)]
    fn arithmetic(&self, op: BinaryOp, left: Value, right: Value) -> Step {
        if let (Some(a), Some(b)) = (left.known_number(), right.known_number())
            && let Some(result) = a.binary(op, b)
        {
            return Ok(result.into());
        }
        self.any_binary(op, left, right)
    }

    #[inline(never)]
    fn any_binary(&self, op: BinaryOp, left: Value, right: Value) -> Step {
        self.step(math::binary(op, &left, &right))
    }

    /// Whether `left op right` holds, for an operator that is a test.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn test(&self, op: BinaryOp, left: Value, right: Value) -> Step<bool> {
        if let Some(result) = integers(op, &left, &right) {
            mem::forget((left, right));
            return Ok(result != 0);
        }
        match op {
            BinaryOp::StrEq => Ok(same(left, right)),
            BinaryOp::StrNe => Ok(!same(left, right)),
            BinaryOp::Lt => self.less(left, right),
            BinaryOp::Gt => self.greater(left, right),
            BinaryOp::Le => self.at_most(left, right),
            BinaryOp::Ge => self.at_least(left, right),
            BinaryOp::Eq => self.equal(left, right),
            BinaryOp::Ne => self.unequal(left, right),
            _ => self.any_test(op, left, right),
        }
    }

    specialised!(compare -> bool; less: Lt, greater: Gt, at_most: Le, at_least: Ge, equal: Eq, unequal: Ne);

    #[inline(always)]
    fn compare(&self, op: BinaryOp, left: Value, right: Value) -> Step<bool> {
        let Some(a) = left.known_number() else { return self.any_test(op, left, right) };
        let holds = match (op, &right.0) {
            (BinaryOp::Eq | BinaryOp::Ne, Repr::Empty) => Some(op == BinaryOp::Ne),
            _ => right.known_number().and_then(|b| a.binary(op, b)).map(Number::is_true),
        };
        holds.map_or_else(|| self.any_test(op, left, right), Ok)
    }

    #[inline(never)]
    fn any_test(&self, op: BinaryOp, left: Value, right: Value) -> Step<bool> {
        self.step(math::test(op, &left, &right))
    }

    /// `op operand`.
    #[inline(never)]
    pub fn unary(&self, op: UnaryOp, operand: Value) -> Step {
        match operand.small_number().and_then(|number| number.unary(op)) {
            Some(result) => Ok(result.into()),
            None => self.step(math::unary(op, &operand)),
        }
    }

    /// Whether a value is true.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn truth(&self, value: Value) -> Step<bool> {
        let Repr::Int(int) = value.0 else { return self.any_truth(value) };
        mem::forget(value);
        Ok(int != 0)
    }

    #[inline(never)]
    fn any_truth(&self, value: Value) -> Step<bool> {
        self.step(math::condition(&value))
    }

    /// The value of an expression that is one operand.
    #[inline(never)]
    pub fn normalise(&self, value: Value) -> Step {
        if value.small_number().is_some() { Ok(value) } else { self.step(math::normalise(value)) }
    }
}

#[inline(never)]
fn same(left: Value, right: Value) -> bool {
    left == right
}
