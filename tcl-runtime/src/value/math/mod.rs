//! The operators of `expr`.
//!
//! An operand is an integer of any size or a double. Integers stay exact ([`integer`]), and one
//! double makes the operation floating-point. Comparisons fall back on strings ([`compare`]).

mod compare;
mod constant;
mod integer;
pub(crate) mod small;

pub(crate) use compare::{compare_numbers, test};
pub(crate) use constant::constant;
pub(crate) use integer::conversion_work;
use tcl_syntax::number;
use tcl_syntax::tree::{BinaryOp, UnaryOp};

use crate::value::{Exception, Numeric, Outcome, Value, error};

/// `left op right`.
pub(crate) fn binary(op: BinaryOp, left: &Value, right: &Value) -> Outcome {
    use BinaryOp::*;
    let (a, b) = match op {
        Lt | Gt | Le | Ge | Eq | Ne | StrEq | StrNe | In | NotIn => {
            return test(op, left, right).map(Value::from);
        }
        Pow | Mul | Div | Add | Sub => (operand(left, op.symbol())?, operand(right, op.symbol())?),
        Rem | Shl | Shr | BitAnd | BitXor | BitOr => {
            (integer_operand(left, op.symbol())?, integer_operand(right, op.symbol())?)
        }
    };
    if let (Numeric::Int(a), Numeric::Int(b)) = (a, b)
        && let Some(result) = integer::small(op, a, b)
    {
        return Ok(result.into());
    }
    if let Some(result) = integer::wide(op, a, b) {
        return Ok(i64::try_from(result)
            .map_or_else(|_| num_bigint::BigInt::from(result).into(), Value::from));
    }
    if !(a.is_double() || b.is_double())
        && let (Some(a), Some(b)) = (a.to_big(), b.to_big())
    {
        return integer::big(op, &a, &b).map(Value::from);
    }
    let (a, b) = (a.to_double(), b.to_double());
    double(match op {
        Add => a + b,
        Sub => a - b,
        Mul => a * b,
        Div => a / b,
        _ if a == 0.0 && b < 0.0 => return Err(zero_to_negative_power()),
        _ => a.powf(b),
    })
}

/// `op value`.
pub(crate) fn unary(op: UnaryOp, value: &Value) -> Outcome {
    let symbol = op.symbol();
    Ok(match op {
        UnaryOp::Not => (!value.boolean().map_err(|_| bad_operand(value, symbol))?).into(),
        UnaryOp::Plus => operand(value, symbol)?.to_value(),
        UnaryOp::Minus => negate(operand(value, symbol)?),
        UnaryOp::BitNot => match integer_operand(value, symbol)? {
            Numeric::Big(big) => (!big).into(),
            _ => (!value.int()?).into(),
        },
    })
}

/// The number with the other sign.
pub(crate) fn negate(number: Numeric<'_>) -> Value {
    match number {
        Numeric::Int(i64::MIN) => (-num_bigint::BigInt::from(i64::MIN)).into(),
        Numeric::Int(int) => (-int).into(),
        Numeric::Big(big) => (-big).into(),
        Numeric::Double(double) => (-double).into(),
    }
}

/// Whether `value` is true, as `if`, `&&` and `?:` judge it.
#[inline]
pub(crate) fn condition(value: &Value) -> Outcome<bool> {
    value.boolean()
}

/// The result of an expression that is only `value`: a number takes its usual spelling.
#[inline]
pub(crate) fn normalise(value: Value) -> Outcome {
    match value.number() {
        None => Ok(value),
        Some(Numeric::Double(result)) => double(result),
        Some(number) => Ok(number.to_value()),
    }
}

/// What `incr` makes of `value`.
pub(crate) fn increment(value: &Value, amount: &Value) -> Outcome {
    let bad_amount = || amount.not_a_small_integer().with_context("(reading increment)");
    match (value.number(), amount.number()) {
        (None, _) | (Some(Numeric::Double(_)), Some(_)) => Err(value.not_a_small_integer()),
        (_, None | Some(Numeric::Double(_))) => Err(bad_amount()),
        _ => binary(BinaryOp::Add, value, amount),
    }
}

/// The result of a floating-point operation, which may be infinite but not NaN.
#[inline]
pub(crate) fn double(result: f64) -> Outcome {
    if result.is_nan() { Err(domain_error()) } else { Ok(result.into()) }
}

/// The error for an operation that has no result.
#[cold]
pub(crate) fn domain_error() -> Exception {
    arithmetic_error("DOMAIN", "domain error: argument not in valid range")
}

#[cold]
fn zero_to_negative_power() -> Exception {
    arithmetic_error("DOMAIN", "exponentiation of zero by negative power")
}

#[cold]
fn arithmetic_error(kind: &str, message: &str) -> Exception {
    Exception::error(message).with_code(["ARITH", kind, message])
}

#[inline]
fn operand<'v>(value: &'v Value, symbol: &str) -> Outcome<Numeric<'v>> {
    match value.number() {
        Some(Numeric::Double(double)) if double.is_nan() => Err(bad_operand(value, symbol)),
        Some(number) => Ok(number),
        None => Err(bad_operand(value, symbol)),
    }
}

#[inline]
fn integer_operand<'v>(value: &'v Value, symbol: &str) -> Outcome<Numeric<'v>> {
    match value.number() {
        None | Some(Numeric::Double(_)) => Err(bad_operand(value, symbol)),
        Some(integer) => Ok(integer),
    }
}

#[cold]
fn bad_operand(value: &Value, symbol: &str) -> Exception {
    let what = match value.number() {
        Some(number) if number.to_double().is_nan() => "non-numeric floating-point value",
        Some(_) => "floating-point value",
        None if value.is_empty() => "empty string",
        None if number::is_bad_octal(&value.text()) => "invalid octal number",
        None => "non-numeric string",
    };
    error!("can't use {what} as operand of \"{symbol}\"").with_code(["ARITH", "DOMAIN", what])
}
