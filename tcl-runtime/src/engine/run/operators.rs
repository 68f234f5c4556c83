//! Constants and operators, with the commonest cases inline.
//!
//! Numbers are taken by value, so that code which has seen two integers has nothing left to drop.

use std::hint::cold_path;
use std::mem;

use tcl_syntax::lower::Quick;
use tcl_syntax::tree::{BinaryOp, UnaryOp};

use super::attempt::{as_real, checked_div, checked_pow, checked_rem, checked_shl, checked_shr};
use super::{Run, Step};
use crate::value::math::small::Number;
use crate::value::{Repr, Value, math};

/// The empty string.
#[inline(always)]
pub fn empty() -> Value {
    Value::EMPTY
}

/// An integer.
#[inline(always)]
pub fn int(int: i64) -> Value {
    Value(Repr::Int(int))
}

/// A double.
#[inline(always)]
pub fn double(double: f64) -> Value {
    Value(Repr::Double(double.to_bits()))
}

/// One character.
#[inline]
pub fn letter(letter: char) -> Value {
    letter.into()
}

/// Any text.
pub fn text(text: &str) -> Value {
    text.into()
}

/// 1 or 0.
#[inline(always)]
pub fn boolean(holds: bool) -> Value {
    int(holds as i64)
}

/// A copy of a value that is likely to be a number.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn operand(value: &Value) -> Value {
    match value.0 {
        Repr::Int(small) => int(small),
        _ => value.clone(),
    }
}

/// A value that can only be a small integer.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn known_int(value: Value) -> i64 {
    debug_assert!(value.small_int().is_some(), "{value} was inferred to be a small integer");
    mem::ManuallyDrop::new(value).small_int().unwrap_or_default()
}

/// A value that can only be a double.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn known_double(value: Value) -> f64 {
    debug_assert!(matches!(value.0, Repr::Double(_)), "{value} was inferred to be a double");
    as_real(&mem::ManuallyDrop::new(value)).unwrap_or_default()
}

/// Writes a method for each operator. Two small integers, and for some two doubles, are dealt with
/// inline. Other small numbers take one call, and the rest go to [`math`].
macro_rules! arithmetic {
    ($($op:ident: $name:ident, $other:ident, $spelt:ident, |$a:ident, $b:ident| $ints:expr $(, $doubles:expr)?;)*) => {
        impl Run<'_> {$(
            #[doc = concat!("The operator [`BinaryOp::", stringify!($op), "`].")]
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $name(&self, left: Value, right: Value) -> Step {
                if let (&Repr::Int($a), &Repr::Int($b)) = (&left.0, &right.0)
                    && let Some(result) = $ints
                {
                    mem::forget((left, right));
                    return Ok(int(result));
                }
                $(if let (&Repr::Double($a), &Repr::Double($b)) = (&left.0, &right.0) {
                    let ($a, $b) = (f64::from_bits($a), f64::from_bits($b));
                    let result: f64 = $doubles;
                    if !result.is_nan() {
                        mem::forget((left, right));
                        return Ok(double(result));
                    }
                })?
                cold_path();
                self.$other(left, right)
            }

            /// The same, where the operands are not likely to be two small integers.
            #[inline(never)]
            pub fn $other(&self, left: Value, right: Value) -> Step {
                if let (Some(a), Some(b)) = (left.small_number(), right.small_number())
                    && let Some(result) = a.binary(BinaryOp::$op, b)
                {
                    mem::forget((left, right));
                    return Ok(result.into());
                }
                self.$spelt(left, right)
            }

            #[inline(never)]
            fn $spelt(&self, left: Value, right: Value) -> Step {
                match small(BinaryOp::$op, &left, &right) {
                    Some(result) => Ok(result.into()),
                    None => self.binary(BinaryOp::$op, left, right),
                }
            }
        )*}
    };
}

arithmetic! {
    Add: add, add_others, add_spelt, |a, b| a.checked_add(b), a + b;
    Sub: sub, sub_others, sub_spelt, |a, b| a.checked_sub(b), a - b;
    Mul: mul, mul_others, mul_spelt, |a, b| a.checked_mul(b), a * b;
    Div: div, div_others, div_spelt, |a, b| checked_div(a, b);
    Rem: rem, rem_others, rem_spelt, |a, b| checked_rem(a, b);
    Pow: pow, pow_others, pow_spelt, |a, b| checked_pow(a, b);
    Shl: shl, shl_others, shl_spelt, |a, b| checked_shl(a, b);
    Shr: shr, shr_others, shr_spelt, |a, b| checked_shr(a, b);
    BitAnd: bit_and, bit_and_others, bit_and_spelt, |a, b| Some(a & b);
    BitOr: bit_or, bit_or_others, bit_or_spelt, |a, b| Some(a | b);
    BitXor: bit_xor, bit_xor_others, bit_xor_spelt, |a, b| Some(a ^ b);
}

/// The same for the operators that compare numbers.
macro_rules! comparisons {
    ($($op:ident: $name:ident, $other:ident, $symbol:tt;)*) => {
        impl Run<'_> {$(
            #[doc = concat!("Whether `left ", stringify!($symbol), " right`.")]
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $name(&self, left: Value, right: Value) -> Step<bool> {
                if let (&Repr::Int(a), &Repr::Int(b)) = (&left.0, &right.0) {
                    mem::forget((left, right));
                    return Ok(a $symbol b);
                }
                cold_path();
                self.$other(left, right)
            }

            /// The same, where the operands are not likely to be two small integers.
            #[inline(never)]
            pub fn $other(&self, left: Value, right: Value) -> Step<bool> {
                match small(BinaryOp::$op, &left, &right) {
                    Some(result) => Ok(result.is_true()),
                    None => self.test(BinaryOp::$op, &left, &right),
                }
            }
        )*}
    };
}

comparisons! {
    Lt: lt, lt_others, <;
    Gt: gt, gt_others, >;
    Le: le, le_others, <=;
    Ge: ge, ge_others, >=;
    Eq: eq, eq_others, ==;
    Ne: ne, ne_others, !=;
}

#[inline(always)]
fn small(op: BinaryOp, left: &Value, right: &Value) -> Option<Number> {
    left.known_number()?.binary(op, right.known_number()?)
}

impl Run<'_> {
    /// `left op right`, for any operator and operands.
    #[inline(never)]
    pub(crate) fn binary(&self, op: BinaryOp, left: Value, right: Value) -> Step {
        self.step(math::binary(op, &left, &right))
    }

    /// `left op right`, where one of the two is a double.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn real(&self, op: BinaryOp, left: Value, right: Value) -> Step<f64> {
        let result = match (op, as_real(&left), as_real(&right)) {
            (BinaryOp::Add, Some(a), Some(b)) => a + b,
            (BinaryOp::Sub, Some(a), Some(b)) => a - b,
            (BinaryOp::Mul, Some(a), Some(b)) => a * b,
            (BinaryOp::Div, Some(a), Some(b)) => a / b,
            _ => f64::NAN,
        };
        if result.is_nan() {
            return self.real_others(op, left, right);
        }
        mem::forget((left, right));
        Ok(result)
    }

    #[cold]
    #[inline(never)]
    fn real_others(&self, op: BinaryOp, left: Value, right: Value) -> Step<f64> {
        let result = small(op, &left, &right).map(Value::from);
        result.map_or_else(|| self.binary(op, left, right), Ok).map(known_double)
    }

    /// Whether `left op right` holds, for any operator that is a test.
    #[inline(never)]
    pub fn test(&self, op: BinaryOp, left: &Value, right: &Value) -> Step<bool> {
        self.step(math::test(op, left, right))
    }

    /// Whether `left eq right`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn same(&self, left: &Value, right: &Value) -> Step<bool> {
        match (&left.0, &right.0) {
            (Repr::Double(_), Repr::Empty) => Ok(false),
            (Repr::Object(_) | Repr::Double(_), _) | (_, Repr::Object(_) | Repr::Double(_)) => {
                self.same_text(left, right)
            }
            _ => Ok(left.is_identical(right)),
        }
    }

    #[inline(never)]
    fn same_text(&self, left: &Value, right: &Value) -> Step<bool> {
        match (left.pure_bytes(), right.pure_bytes()) {
            (Some(left), Some(right)) => Ok(left == right),
            _ => self.step(left.try_eq(right)),
        }
    }

    /// `op operand`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unary(&self, op: UnaryOp, operand: Value) -> Step {
        let Some(result) = operand.small_number().and_then(|number| number.unary(op)) else {
            return self.any_unary(op, operand);
        };
        mem::forget(operand);
        Ok(result.into())
    }

    #[inline(never)]
    fn any_unary(&self, op: UnaryOp, operand: Value) -> Step {
        self.step(math::unary(op, &operand))
    }

    /// Calls a math function of one argument. It hands back one that is for [`Run::function`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn quick(&self, function: Quick, arg: Value) -> Result<Value, Value> {
        let Some(result) = self.quick_result(function, &arg) else { return Err(arg) };
        mem::forget(arg);
        Ok(result)
    }

    #[inline(always)]
    pub(crate) fn quick_result(&self, function: Quick, arg: &Value) -> Option<Value> {
        match (function, arg.small_number()?) {
            _ if self.is_stale() => None,
            (Quick::Abs, Number::Int(arg)) => arg.checked_abs().map(int),
            (Quick::Abs, Number::Double(bits)) => Some(double(f64::from_bits(bits).abs())),
            (Quick::Double, _) => as_real(arg).map(double),
            (Quick::Int, Number::Int(arg)) => Some(int(arg)),
            (Quick::Int, _) => as_real(arg).filter(|it| it.abs() < 9e18).map(|it| int(it as i64)),
            (Quick::Sqrt, _) => as_real(arg).map(|it| double(it.sqrt())),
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn normalise(&self, value: Value) -> Step {
        if value.small_int().is_some() { Ok(value) } else { self.normalise_other(value) }
    }

    #[inline(never)]
    fn normalise_other(&self, value: Value) -> Step {
        if value.small_number().is_some() { Ok(value) } else { self.step(math::normalise(value)) }
    }
}
