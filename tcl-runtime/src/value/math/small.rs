//! Arithmetic that stays within an `i64` or an `f64`.
//!
//! Each function gives `None` for anything else: an overflow, an error, or an operand that must be
//! seen as a string. The caller then starts again with the general operators.

use tcl_syntax::tree::{BinaryOp, UnaryOp};

use crate::value::{Repr, Value};

/// A number in its usual spelling, which is not NaN.
#[derive(Clone, Copy)]
pub enum Number {
    /// An integer.
    Int(i64),
    /// The bits of a double. As an integer they let a number travel in two registers.
    Double(u64),
}

/// Every integer of at most this size is a double too.
const EXACT: u64 = 1 << 53;

/// `a op b`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn integers(op: BinaryOp, a: i64, b: i64) -> Option<i64> {
    match op {
        BinaryOp::Lt => Some((a < b).into()),
        BinaryOp::Gt => Some((a > b).into()),
        BinaryOp::Le => Some((a <= b).into()),
        BinaryOp::Ge => Some((a >= b).into()),
        BinaryOp::Eq | BinaryOp::StrEq => Some((a == b).into()),
        BinaryOp::Ne | BinaryOp::StrNe => Some((a != b).into()),
        BinaryOp::In | BinaryOp::NotIn => None,
        _ => super::integer::small(op, a, b),
    }
}

impl Number {
    /// A double that is not NaN.
    #[inline]
    pub fn real(double: f64) -> Number {
        Number::Double(double.to_bits())
    }

    /// `self op other`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn binary(self, op: BinaryOp, other: Number) -> Option<Number> {
        if let (Number::Int(a), Number::Int(b)) = (self, other) {
            return integers(op, a, b).map(Number::Int);
        }
        let (a, b) = (self.double(), other.double());
        let test =
            |holds: bool| (self.is_exact() && other.is_exact()).then_some(Number::from(holds));
        match op {
            BinaryOp::Add => Number::checked(a + b),
            BinaryOp::Sub => Number::checked(a - b),
            BinaryOp::Mul => Number::checked(a * b),
            BinaryOp::Div => Number::checked(a / b),
            BinaryOp::Pow if a != 0.0 => Number::checked(a.powf(b)),
            BinaryOp::Lt => test(a < b),
            BinaryOp::Gt => test(a > b),
            BinaryOp::Le => test(a <= b),
            BinaryOp::Ge => test(a >= b),
            BinaryOp::Eq => test(a == b),
            BinaryOp::Ne => test(a != b),
            _ => None,
        }
    }

    /// `op self`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unary(self, op: UnaryOp) -> Option<Number> {
        match (op, self) {
            (UnaryOp::Plus, _) => Some(self),
            (UnaryOp::Not, _) => Some((!self.is_true()).into()),
            (UnaryOp::Minus, Number::Int(int)) => int.checked_neg().map(Number::Int),
            (UnaryOp::Minus, Number::Double(bits)) => Some(Number::real(-f64::from_bits(bits))),
            (UnaryOp::BitNot, Number::Int(int)) => Some(Number::Int(!int)),
            (UnaryOp::BitNot, Number::Double(_)) => None,
        }
    }

    /// Whether it is not zero.
    #[inline]
    pub fn is_true(self) -> bool {
        match self {
            Number::Int(int) => int != 0,
            Number::Double(bits) => f64::from_bits(bits) != 0.0,
        }
    }

    #[inline]
    fn checked(double: f64) -> Option<Number> {
        (!double.is_nan()).then_some(Number::real(double))
    }

    #[inline]
    fn double(self) -> f64 {
        match self {
            Number::Int(int) => int as f64,
            Number::Double(bits) => f64::from_bits(bits),
        }
    }

    #[inline]
    fn is_exact(self) -> bool {
        !matches!(self, Number::Int(int) if int.unsigned_abs() > EXACT)
    }
}

impl From<bool> for Number {
    #[inline]
    fn from(holds: bool) -> Number {
        Number::Int(holds.into())
    }
}

#[doc(hidden)]
impl From<Number> for Value {
    #[inline]
    fn from(number: Number) -> Value {
        match number {
            Number::Int(int) => Value(Repr::Int(int)),
            Number::Double(bits) => Value(Repr::Double(bits)),
        }
    }
}

impl Value {
    /// The number that is held inline, if one is.
    #[inline]
    pub(crate) fn small_number(&self) -> Option<Number> {
        match self.0 {
            Repr::Int(int) => Some(Number::Int(int)),
            Repr::Double(bits) => Number::checked(f64::from_bits(bits)),
            _ => None,
        }
    }
}
